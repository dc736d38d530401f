/** The timeline over HTTP and MCP and in a remote model's hands, where a token's collections and privacy bind it. */
import { afterAll, expect, test } from "bun:test";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { makeToken, serve, teamBox } from "../support/server.ts";

const NOTES = {
  "work/2024-03-01.md": "- Review the pelican budget\n- The pelican door has password: zq81hGkLm4x",
  "work/2024-03-05.md": "private:: true\n\n- Review the pelican budget\n- The pelican is a quokka",
  "work/2024-03-08.md": "- The pelican was dropped",
  "work/idea.md": "private:: true\n\nA pelican, one day.",
};
const HIDDEN = /quokka|2024-03-05|wombat/;
const WITHHELD = new RegExp(`zq81|${HIDDEN.source}`);
const long = (at: number) =>
  `## 2023-01-${10 + at}\n\n${`- Walrus ${at} ${"swam on and on, ".repeat(20)}\n`.repeat(9)}`;

const box = await teamBox({
  ...NOTES,
  "work/log.md": Array.from({ length: 12 }, (_, at) =>
    long(at).replace(/Walrus/g, (name, place) => `${name} n${place}`),
  ).join("\n"),
  "home/2024-03-02.md": "The pelican met a wombat.",
});
const token = await makeToken(box, "ada", "-c", "work");
const server = await serve(box, {});
const get = (query: string) => server.as(token).json("GET", `/v1/timeline?${query}`);
const client = new Client({ name: "test", version: "1" });
const requestInit = { headers: { authorization: `Bearer ${token}` } };
await client.connect(new StreamableHTTPClientTransport(new URL(`${server.url}/mcp`), { requestInit }));
await client.listTools();
const call = async (name: string, input: Record<string, unknown>) => {
  const { content } = await client.callTool({ name, arguments: input });
  return JSON.parse((content as { text: string }[])[0]!.text);
};
afterAll(async () => {
  await client.close();
  await server.stop();
  await box[Symbol.asyncDispose]();
});

test("the route filters and pages", async () => {
  expect(await get("subject=pelican&limit=1&lines=1")).toMatchObject({
    entries: [{ date: "2024-03-01", moreLines: 1 }],
    next: "1",
  });
  expect(await get("subject=pelican&after=1")).toMatchObject({ entries: [{ date: "2024-03-08" }], next: null });
  expect((await get("since=2024-03-02")).entries).toMatchObject([{ path: "2024-03-08.md" }]);
  expect((await get("collection=home")).error.code).toBe("unknown-collection");
  expect((await get("lines=0")).error.code).toBe("usage");
});

test("the tool's pages are small, and leave no entry out", async () => {
  const dates: string[] = [];
  for (let offset = 0; offset !== null; ) {
    const page = await call("timeline", { subject: "walrus", lines: 9, offset });
    expect(JSON.stringify(page).length).toBeLessThan(4000);
    dates.push(...page.notes.map(({ date }: { date: string }) => date));
    offset = page.nextOffset ?? null;
  }
  expect(dates).toEqual(Array.from({ length: 12 }, (_, at) => `2023-01-${10 + at}`));
});

test.each([undefined, "", "*"])("a search with dates and %j for words lists that period", async (query) => {
  const { notes } = await call("search", { query, since: "2024-03", until: "2024-03" });
  expect(notes).toMatchObject([{ note: "work/2024-03-01.md" }, { lines: "1|The pelican was dropped" }]);
  expect(await call("get", { reference: notes[1].note })).toMatchObject({ path: "2024-03-08.md" });
  expect((await call("search", { query })).error.code).toBe("usage");
});

test("a client learns nothing of a private note or another collection, and an agent no secret", async () => {
  // A person with a token reads notes as they are written.
  for (const result of [await get("subject=pelican"), await get("since=2024&lines=9")]) {
    expect(result).toMatchObject({ entries: [{ date: "2024-03-01" }, { date: "2024-03-08" }], undated: 0 });
    expect(JSON.stringify(result)).not.toMatch(HIDDEN);
  }
  for (const result of [await call("timeline", { subject: "pelican" }), await call("search", { since: "2024" })]) {
    expect(JSON.stringify(result)).toContain("REDACTED");
    expect(JSON.stringify(result)).not.toMatch(WITHHELD);
  }
  const absent = await call("timeline", { subject: "xylophone" });
  for (const subject of ["quokka", "zq81hGkLm4x", "wombat"])
    expect(await call("timeline", { subject })).toEqual(
      JSON.parse(JSON.stringify(absent).replaceAll("xylophone", subject)),
    );
  expect(await get("subject=quokko")).not.toHaveProperty("corrected");
});

test("nor does a remote model", async () => {
  using mock = mockProvider(
    {
      calls: [
        ["timeline", { subject: "pelican" }],
        ["search", { since: "2024" }],
      ],
    },
    "Done.",
  );
  await using notes = await library({ ...OTHER_NOTES, ...NOTES }, { env: mock.env.anthropic });
  await notes.ask("what ate the lettuce?");
  expect(mock.requests[1]!.results).toEqual(Array(2).fill(expect.stringContaining("REDACTED")));
  expect(JSON.stringify(mock.requests)).not.toMatch(WITHHELD);
});
