import { afterAll, expect, test } from "bun:test";
import { type MockRequest, mockProvider, type Reply } from "../support/provider-mocks.ts";
import { clientOf, makeToken, serve, teamBox } from "../support/server.ts";
import { inTerminal, KEYS, SANE } from "../support/terminal.ts";

const box = await teamBox();
afterAll(() => box[Symbol.asyncDispose]());

const QUESTION = "what did the team pick for login?";
const ANSWER = "The tomatoes were planted in April [home/garden.md].";
const CALLS: Reply = {
  calls: [
    ["search", { query: "rhubarb\u001b[2J" }],
    ["search", { query: "tomatoes", collections: ["home"] }],
    ["read", { reference: "home/garden.md" }],
    ["list", {}],
  ],
};
const model = ({ results }: MockRequest): Reply => (results.length === 0 ? CALLS : ANSWER);

test("steps go to stderr as they happen, and stand in --explain and --json", async () => {
  using mock = mockProvider(model);
  const env = mock.env.anthropic;
  const { stdout, stderr } = await box.run(["ask", "--explain", QUESTION], { env });
  expect(stderr).toMatch(/Searching: rhubarb.*Reading: home\/garden\.md\nListing notes\n/s);
  expect(stdout + stderr).not.toContain("\u001b");
  expect(stdout).toStartWith(ANSWER);
  expect(stdout).toMatch(/Steps.*1\. Searching: rhubarb.* → source \d.*Reading: home\/garden\.md → nothing new/s);
  const { steps, sources } = await box.json(["ask", "--research", QUESTION], { env });
  expect(sources[steps[0].sources[0]].path).toBe("garden.md");
  expect(mock.requests.at(-1)!.system).toContain("short plan");
});

test("-c and a token's collections bind the model's calls", async () => {
  using mock = mockProvider(model);
  await box.run(["ask", "-c", "work", QUESTION], { env: mock.env.anthropic });
  await using server = await serve(box, mock.env.anthropic);
  const client = clientOf(server.url, await makeToken(box, "team", "-c", "work"));
  const events = await (await client.send("POST", "/v1/ask", { question: QUESTION, research: true })).text();
  expect(events).toContain("event: step\ndata: ");
  const call = { name: "ask", arguments: { question: QUESTION, research: true } };
  const headers = { accept: "application/json, text/event-stream", "content-type": "application/json" };
  const { result } = await client.json(
    "POST",
    "/mcp",
    { jsonrpc: "2.0", id: 1, method: "tools/call", params: call },
    { headers },
  );
  expect(result.structuredContent.steps).toHaveLength(4);
  const told = mock.requests.flatMap(({ results }) => results);
  expect(told).toHaveLength(12);
  expect(told.join()).not.toMatch(/planted|Garden|salary/);
});

test("/research shows its steps in a chat, and Ctrl+C ends it between rounds", async () => {
  using mock = mockProvider(CALLS, { hold: true });
  await using screen = inTerminal(box, ["chat", "-c", "work", "-m", "anthropic"], { env: mock.env.anthropic });
  await screen.waitFor("❯");
  screen.type(`/research ${QUESTION}${KEYS.enter}`);
  await screen.waitFor("Listing notes");
  screen.type(KEYS.ctrlC);
  await screen.waitFor("Cancelled");
  screen.type(`/quit${KEYS.enter}`);
  expect([await screen.exited(), screen.state()]).toEqual([0, SANE]);
  expect(mock.requests[0]!.system).toContain("short plan");
});
