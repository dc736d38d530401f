import { afterAll, beforeAll, expect, test } from "bun:test";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { goIndex } from "../support/go-brain.ts";
import { mockClaude, mockProvider } from "../support/provider-mocks.ts";
import { ROOT, sandbox, writeFiles } from "../support/sandbox.ts";

const QUESTION = "What did the team decide about authentication?";
const ANSWER = "They chose tokens [session-tokens.md].";
const SAVED = `# Where is the boiler?

> **Date:** 2026-04-18 09:30:00
> **Mode:** ask

---

In the cellar.

---

## Sources

- x/house.md (80%)
`;

const mock = mockProvider(({ system }) =>
  system.includes("lex:") ? "lex: session tokens\nhyde: We chose tokens." : ANSWER,
);
const claude = mockClaude({ text: "The program answers." });
const box = sandbox({ "house.md": "The boiler is in the cellar." }, { BRAIN_HOME: "" });

beforeAll(() => {
  cpSync(join(ROOT, "examples"), join(box.dir, "examples"), { recursive: true });
  cpSync(join(ROOT, "examples"), join(box.dir, "x"), { recursive: true });
  writeFiles(box.dir, { ".brain/history/2026-04-18_09-30-00_where-is-the-boiler.md": SAVED, "more/a.txt": "Tea" });
  goIndex(join(box.dir, ".recall/index.db"), [{ name: "x", path: join(box.dir, "x") }]).close();
  goIndex(join(box.dir, ".recall/indexes/work.db"), [{ name: "house", path: box.notes }]).close();
  goIndex(join(box.dir, "moved.db"), [{ name: "moved", path: box.notes }]).close();
});

afterAll(async () => {
  await box.run(["host", "stop"]);
  await box[Symbol.asyncDispose]();
  mock[Symbol.dispose]();
  claude[Symbol.dispose]();
});

// One user's session, in order. `?` stands for the question. The expander is left to the provider, as it is large.
const anthropic = { ...mock.env.anthropic, BRAIN_TASKS_EXPAND: "haiku" };
test.each<{ line: string; shows: RegExp; env?: Record<string, string>; stdin?: string; model?: RegExp }>([
  { line: "collections", shows: /\bx\b.*Took over/s },
  { line: "history -n 20", shows: /Where is the boiler/ },
  { line: "history --limit 5", shows: /Where is the boiler/ },
  { line: "history view 1", shows: /In the cellar/ },
  { line: "history search cellar", shows: /Where is the boiler/ },
  { line: "history path", shows: /\.brain\/history\n/ },
  { line: "history rm 1", shows: /boiler/ },
  { line: "add ./examples --name examples", shows: /examples.*3 files/ },
  { line: "add more --name=more --mask **/*.{txt,md} --context drinks", shows: /1 file/ },
  { line: "files -c more", shows: /a\.txt/ },
  { line: "remove more", shows: /more/ },
  { line: "index", shows: /6 files/ },
  { line: "status", shows: /all-MiniLM/ },
  { line: "doctor", shows: /anthropic/, env: anthropic },
  { line: "search authentication", shows: /platform-meeting/ },
  { line: "search ? -c x -n 5 --expand --rerank --hyde --explain", shows: /orig@\d.*rerank=/, env: anthropic },
  { line: "ask ?", shows: /They chose tokens/, env: anthropic, model: /sonnet/ },
  {
    line: "ask -c x -m opus -M recall -n 5 --expand --rerank --hyde --explain --deep ?",
    shows: /They chose tokens.*orig@\d/s,
    env: anthropic,
    model: /opus/,
  },
  { line: "ask ? --collection=x --model claude-opus-4-6 --mode auto", shows: /tokens/, env: anthropic, model: /4-6/ },
  { line: "ask ?", shows: /They chose/, env: mock.env.openai, model: /^gpt-4o$/ },
  { line: "ask -m sonnet ?", shows: /They chose/, env: { ...mock.env.openai, OPENAI_MODEL: "mine" }, model: /^mine$/ },
  { line: "ask -m llama3.1:8b ?", shows: /They chose/, env: mock.env.openai, model: /^llama3\.1:8b$/ },
  { line: "ask ?", shows: /The program answers/, env: { BRAIN_CLAUDE_BIN: "claude", PATH: `${claude.dir}:/bin` } },
  { line: "chat -c x -m haiku", stdin: `${QUESTION}\n/quit\n`, shows: /They chose/, env: anthropic, model: /haiku/ },
  { line: "--index work search boiler", shows: /house\.md/ },
  { line: "files --index work", shows: /house\.md/ },
  { line: "--index other collections", shows: /moved.*beats --index/s, env: { RECALL_DB_PATH: "moved.db" } },
  { line: "upgrade", shows: /This is brain/, env: { BRAIN_NO_UPDATE_CHECK: "1" } },
  { line: "completion zsh", shows: /compdef/ },
  { line: "--version", shows: /^brain \d/ },
  { line: "help ask", shows: /--deep/ },
])("brain $line", async ({ line, shows, model, ...options }) => {
  const { code, stdout, stderr } = await box.run(
    line.split(" ").map((word) => (word === "?" ? QUESTION : word)),
    options,
  );
  expect({ code, said: stdout + stderr }).toEqual({ code: 0, said: expect.stringMatching(shows) });
  if (model) expect(mock.requests.at(-1)!.model).toMatch(model);
});

test("BRAIN_HISTORY_DIR moves the history", async () => {
  await box.run(["ask", QUESTION], { env: { ...anthropic, BRAIN_HISTORY_DIR: join(box.dir, "saved") } });
  expect(readdirSync(join(box.dir, "saved"))).toEqual([expect.stringMatching(/^[\d_-]{20}what-did-the-team.*\.md$/)]);
});
