import { expect, test } from "bun:test";
import { copyFileSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { callRunningHost } from "../../src/ipc/client.ts";
import { hostSocket } from "../../src/ipc/protocol.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { embeddingService } from "../support/embedding-service.ts";
import { indexed, NOTES } from "../support/few-notes.ts";
import { eventually } from "../support/models.ts";
import { mockClaude, mockProvider } from "../support/provider-mocks.ts";
import { BINARY } from "../support/sandbox.ts";

const MORE = {
  "salary.md": "---\nprivate: true\n---\n# Salary\n\nThe Apollo lead is paid 91,000 euros from the budget.\n",
  "router.md": "# Router\n\nThe router stands in the hall.\n\npassword: Tr0ub4dor-9x7Qk\n",
  "2025-03-01.md": "We planned to paint the shed red.\n\n- [ ] buy paint\n",
  "2025-03-04.md": "We decided to paint the shed green instead.\n",
};
const BY_HOST = "debug: The host searched for this question.\n";

async function hosted() {
  const box = await indexed({ ...NOTES, ...MORE });
  const host = Bun.spawn([BINARY, "host"], { env: box.env });
  await eventually(async () => (await box.json(["host", "status"])).running);
  /** Asks both ways, and gives the one result. */
  async function both(args: string[], env: Record<string, string> = {}) {
    const run = async (BRAIN_SEARCH_IN_HOST: string) => {
      const all = await box.run(["ask", "--verbose", "--json", ...args], { env: { ...env, BRAIN_SEARCH_IN_HOST } });
      return { ...all, isHosted: all.stderr.includes(BY_HOST), stderr: all.stderr.replace(/^debug: .*\n/gm, "") };
    };
    const [there, here] = [await run("1"), await run("0")];
    expect([there.isHosted, here]).toEqual([there.code === 0, { ...there, isHosted: false }]);
    return { ...JSON.parse(there.stdout), stderr: there.stderr };
  }
  return { box, host, both, [Symbol.asyncDispose]: () => box[Symbol.asyncDispose]() };
}

test("a question of any kind has the same answer with the host as without it", async () => {
  await using user = await hosted();
  const { box, both } = user;
  expect((await both(["What is the budget of Hermes?", "--explain"])).answer).toContain("9,000 euros");
  expect((await both(["What did we decide about the shed?"])).answer).toContain("green");
  expect((await both(["What are my open tasks?"])).answer).toContain("buy paint");
  expect((await both(["How do volcanoes erupt?"])).status).toBe("not-found");
  expect((await both(["thanks"])).plan.kind).toBe("small-talk");
  expect((await both(["budget", "--since", "someday"])).error.code).toBe("usage");
  await box.run(["ask", "What does the Apollo project move?"]);
  expect((await both(["--continue", "--no-history", "And its budget?"])).answer).toContain("40,000 euros");
  box.write({ "hermes.md": "# Hermes\n\nHermes has a budget of 12,000 euros.\n" });
  expect((await both(["What is the budget of Hermes?"])).answer).toContain("12,000 euros");
});

test("a provider is sent the same either way, and so no private note or secret unasked", async () => {
  await using user = await hosted();
  using mock = mockProvider("It is so [apollo.md].");
  const sent = async (...args: string[]) => {
    await user.both(args, mock.env.anthropic);
    const [there, here, ...more] = mock.requests.splice(0).map(({ text }) => text);
    expect([there, more]).toEqual([here, []]);
    return there;
  };
  const [budget, router] = ["What is the Apollo budget?", "What is the router password?"];
  expect((await sent(budget))!.match(/\d+,000/g)).toContain("40,000");
  expect(await sent(budget)).not.toContain("91,000");
  expect(await sent(budget, "--include-private")).toContain("91,000");
  expect(await sent(router)).toMatch(/password: REDACTED/);
  expect(await sent(router, "--include-secrets")).toContain("Tr0ub4dor");
  user.box.write({ "apollo.md": `${NOTES["apollo.md"]}\nThe budget sheet's password: Zebr4-77Qxp\n` });
  expect(await sent(budget)).toMatch(/sheet's password: REDACTED/);
  expect(await sent("What did we decide about the shed?")).toContain("in order of date");
  expect(await sent("How do volcanoes erupt?")).toBeUndefined();
});

test("a model has the same tools either way, and they find no private note", async () => {
  await using user = await hosted();
  using mock = mockProvider(({ results }) =>
    results.length > 0 ? "It is so [apollo.md]." : { calls: [["search", { query: "paid from the budget, Hermes" }]] },
  );
  await user.both(["What does the Apollo project move?"], mock.env.anthropic);
  const [, there, , here] = mock.requests.map(({ body, results }) => ({ tools: body.tools, found: results.join() }));
  expect(there).toEqual(here);
  expect([there.tools.length, /9,000/.test(mock.requests[1].text), /91,000/.test(mock.requests[1].text)]).toEqual([
    5,
    true,
    false,
  ]);
});

test("a provider that only the command can find still writes the answer", async () => {
  await using user = await hosted();
  using claude = mockClaude({ text: "Claude says 40,000 euros [apollo.md]." });
  const options = { cwd: claude.dir, env: { PATH: `.:${user.box.env.PATH}` } };
  expect((await user.box.json(["ask", "What is the Apollo budget?"], options)).answer).toStartWith("Claude says");
});

test.each([
  { name: "runs the model itself", route: "/api/tags", once: { models: [{ name: "mock-model" }] } },
  { name: "has a small context", route: "/api/ps", once: { models: [{ name: "mock-model", context_length: 2000 }] } },
])("the host's search is set aside when a server tells only one of them that it $name", async ({ route, once }) => {
  await using user = await hosted();
  using mock = mockProvider("It is so [apollo.md].");
  const replies = [once];
  Object.defineProperty(mock.routes, route, { get: () => replies.pop() ?? {} });
  const { code, stderr } = await user.box.run(["ask", "--verbose", "What is the Apollo budget?"], {
    env: mock.env.local,
  });
  expect([code, stderr.includes(BY_HOST), mock.requests.length]).toEqual([0, false, 1]);
});

test("another build of the same release keeps the host, and searches with its own code", async () => {
  await using user = await hosted();
  const other = join(user.box.dir, "other-brain");
  copyFileSync(BINARY, other);
  const { stdout, stderr } = await Bun.$`${other} ask --verbose What is the budget of Hermes`.env(user.box.env).quiet();
  expect([`${stdout}`.includes("9,000 euros"), `${stderr}`.includes(BY_HOST)]).toEqual([true, false]);
  expect((await user.box.json(["host", "status"])).pid).toBe(user.host.pid);
});

test("a question goes to a provider's embedder by the command's proxy, not the host's", async () => {
  await using user = await hosted();
  using service = embeddingService();
  const isHosted = async (env: Record<string, string>) =>
    (await user.box.run(["ask", "--verbose", "What is the budget of Hermes?"], { env })).stderr.includes(BY_HOST);
  const proxied = { HTTPS_PROXY: service.base_url };
  expect(await isHosted(proxied)).toBe(true);
  const config = `embedder = "lab:m"\n[providers.lab]\nbase_url = "${service.base_url}"\n`;
  await Bun.write(join(user.box.home, "config.toml"), config);
  expect((await user.box.run(["index", "--embed"])).code).toBe(0);
  expect([await isHosted({}), await isHosted(proxied)]).toEqual([true, false]);
});

test("a host that ends while the provider writes loses nothing of the answer", async () => {
  await using user = await hosted();
  using mock = mockProvider(() => {
    user.host.kill("SIGKILL");
    return "It has 40,000 euros [apollo.md].";
  });
  const { code, stdout, stderr } = await user.box.run(["ask", "--verbose", "What is the Apollo budget?"], {
    env: mock.env.anthropic,
  });
  expect([code, stdout, stderr]).toEqual([0, expect.stringContaining("40,000"), expect.stringContaining(BY_HOST)]);
});

test("the command searches by itself when the host ends in mid-search", async () => {
  await using box = await indexed(NOTES, { BRAIN_FRESH_WATCH: "0" });
  const unix = hostSocket(box.home);
  mkdirSync(dirname(unix), { recursive: true });
  const asked: string[] = [];
  using _dying = Bun.listen({
    unix,
    socket: {
      data(socket, piece) {
        asked.push(/"type":"(\w+)"/.exec(piece.toString())?.[1] ?? "");
        socket.end('{"taken":true}\n');
      },
    },
  });
  const { code, stdout } = await box.run(["ask", "What is the budget of Hermes?"]);
  expect([code, stdout, asked[0]]).toEqual([0, expect.stringContaining("9,000 euros"), "gather"]);
});

test("a host that does not take the question is left for absent, and not called stuck", async () => {
  await using box = await indexed();
  const unix = hostSocket(box.home);
  mkdirSync(dirname(unix), { recursive: true });
  using _busy = Bun.listen({ unix, socket: { data() {} } });
  const caller = { config: loadConfig({ env: box.env }) };
  expect(await callRunningHost(caller, "watch", null, { takenWithinMs: 1 })).toBeNull();
});
