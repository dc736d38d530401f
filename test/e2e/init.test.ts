import { expect, test } from "bun:test";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { asked, CLAUDE_LOG, CODEX_LOG, claudeLog, codexLog, user } from "../formats/agent-logs.ts";
import { NOTES } from "../support/few-notes.ts";
import { goIndex } from "../support/go-brain.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { BINARY, sandbox, writeFiles } from "../support/sandbox.ts";
import { inTerminal, KEYS, SANE } from "../support/terminal.ts";

/** No model is downloaded, and none is offered for the hardware. */
const withoutModels = (box) => ({ BRAIN_OFFLINE: "1", BRAIN_HOST_GPU: "off", BRAIN_MODELS_DIR: join(box.dir, "none") });

test("--yes finds the Obsidian vault and ends on an answer", async () => {
  await using box = sandbox();
  const vaults = { a: { path: join(box.dir, "gone"), ts: 2 }, b: { path: join(box.dir, "vault"), ts: 1 } };
  writeFiles(box.dir, {
    "vault/bread.md": NOTES["bread.md"],
    ".config/obsidian/obsidian.json": JSON.stringify({ vaults }),
  });
  const result = await box.json(["init", "--yes"], { env: withoutModels(box) });
  expect(result).toMatchObject({ collections: ["vault"], answer: { answer: expect.stringContaining("less salt") } });
  expect((await box.run(["init"])).code).toBe(2);
});

test("a bare brain with no notes offers it, and a no leaves nothing behind", async () => {
  await using box = sandbox();
  await using declined = inTerminal(box, [], { env: withoutModels(box) });
  await declined.waitFor("Run brain init now?");
  declined.type("n");
  expect([await declined.exited(), declined.state(), existsSync(box.home)]).toEqual([0, SANE, false]);
  expect(declined.text()).not.toContain("timeline");
  await using accepted = inTerminal(box, [], { env: withoutModels(box) });
  await accepted.waitFor("Run brain init now?");
  accepted.type(KEYS.enter);
  await accepted.waitFor(/Setting up brain.*(Where are your notes|Which folder)/s);
});

test("on a terminal that reports no size, a question is on one line", async () => {
  await using box = sandbox();
  const args = ["-c", 'stty cols 0 rows 0; exec "$0"', BINARY];
  await using screen = inTerminal(box, args, { program: "/bin/sh", env: withoutModels(box) });
  await screen.waitFor(/Y\s*e\s*s/);
  expect(screen.text()).toContain("Run brain init now?");
  screen.type("n");
  expect([await screen.exited(), screen.state()]).toEqual([0, SANE]);
});

test("it asks for a folder, takes a key without showing it, and answers", async () => {
  using mock = mockProvider("Use less salt [bread.md].");
  await using box = sandbox();
  writeFiles(box.dir, { "my things/bread.md": NOTES["bread.md"] });
  await using screen = inTerminal(box, ["init"], { env: { ...withoutModels(box), ANTHROPIC_BASE_URL: mock.url } });
  for (const [question, keys] of [
    ["Where are your notes?", KEYS.down],
    ["Which folder", "~/my\\ thing"],
    ["no such folder", "s"],
    ["anthropic: enter a key", KEYS.down],
    ["Your Anthropic key", "sk-very-secret"],
    ["Ask a first question", ""],
  ]) {
    await screen.waitFor(question);
    screen.type(keys + KEYS.enter);
  }
  expect([await screen.exited(), screen.state()]).toEqual([0, SANE]);
  expect(screen.text()).toMatch(/This machine: .*Use less salt.*Ready/s);
  expect(screen.output()).not.toContain("secret");
  expect(Object.values(mock.requests[0].headers).join()).toContain("sk-very-secret");
  expect(readFileSync(join(box.home, "config.toml"), "utf8")).toContain('provider = "anthropic"');
  expect(statSync(join(box.home, "config.toml")).mode & 0o777).toBe(0o600);
});

test("a preset whose key is set is offered, with its models", async () => {
  using mock = mockProvider("Use less salt [bread.md].");
  await using box = sandbox(NOTES);
  const env = { ...withoutModels(box), GEMINI_API_KEY: "key" };
  await box.run(["config", "set", "providers.gemini.base_url", `${mock.url}/v1`]);
  await box.run(["config", "set", "providers.gemini.remote", "true"]);
  await box.run(["add", box.notes, "--no-embed"]);
  expect((await box.run(["ask", "how much salt in the bread?"], { env })).stdout).toContain("GEMINI_API_KEY");
  await using screen = inTerminal(box, ["init"], { env });
  for (const [question, keys] of [
    ["Where are your notes?", ""],
    ["gemini: billed to your API key", ""],
    ["Which model of gemini?", KEYS.down],
    ["Ask a first question", ""],
  ]) {
    await screen.waitFor(question);
    screen.type(keys + KEYS.enter);
  }
  expect([await screen.exited(), mock.requests[0].model]).toEqual([0, "mock-large"]);
});

test.each([
  ["y", ["old"]],
  ["n", []],
])("the Go brain's collections are offered, and %s is remembered", async (key, names) => {
  await using box = sandbox(NOTES);
  goIndex(join(box.dir, ".recall/index.db"), [{ name: "old", path: box.notes }]);
  await using screen = inTerminal(box, ["init"], { env: withoutModels(box) });
  await screen.waitFor("Take over the Go brain's collections (old)?");
  screen.type(key);
  await screen.waitFor("Where are your notes?");
  screen.type(KEYS.ctrlC);
  expect([await screen.exited(), screen.state()]).toEqual([130, SANE]);
  expect((await box.json(["collections"])).collections.map(({ name }) => name)).toEqual(names);
});

test("agents' logs are offered, and only a yes adds them", async () => {
  await using box = sandbox();
  writeFiles(box.dir, {
    [`.claude/projects/${CLAUDE_LOG}`]: claudeLog([user("Where is the cart?")]),
    [`else where/sessions/${CODEX_LOG}`]: codexLog(asked("Which gears?")),
  });
  const env = { ...withoutModels(box), CODEX_HOME: join(box.dir, "else where") };
  const names = async () => (await box.json(["collections"])).collections.map(({ name }) => name).sort();
  const { stderr } = await box.run(["init", "--yes"], { env });
  expect(stderr).toContain(`brain add ${box.dir}/.claude/projects`);
  expect(stderr).toContain(`brain add "${env.CODEX_HOME}/sessions"`);
  expect(await names()).toEqual(["notes"]);
  await using screen = inTerminal(box, ["init", box.notes], { env });
  await screen.waitFor("Claude Code's conversations");
  screen.type(KEYS.enter);
  await screen.waitFor("Codex's conversations");
  screen.type("y");
  await screen.waitFor("Who should write");
  screen.type(KEYS.ctrlC);
  await screen.exited();
  expect(await names()).toEqual(["codex", "notes"]);
  const again = await box.run(["init", "--yes"], { env: { ...env, CLAUDE_CONFIG_DIR: join(box.dir, "none") } });
  expect(again.stderr).not.toContain("conversations are in");
});
