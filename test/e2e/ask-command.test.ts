import { expect, test } from "bun:test";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { indexed, NOTES } from "../support/few-notes.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { sandbox, writeFiles } from "../support/sandbox.ts";
import { inTerminal, KEYS, SANE, until } from "../support/terminal.ts";

const ANSWER = "Apollo moves **billing** to Postgres [notes/apollo.md].";
const QUESTION = ["ask", "what does the Apollo project move?"];
const chosen = (mock) => ({ ...mock.env.anthropic, BRAIN_PROVIDER: "anthropic" });

test("an answer comes with its doubts, sources, model and tokens, and is saved", async () => {
  using mock = mockProvider({
    text: `${ANSWER} It has 77 engineers [notes/made-up.md].\n\nHermes has 12 servers in Oslo.`,
    model: "claude-real",
  });
  await using box = await indexed(NOTES, mock.env.anthropic);
  const { stdout, stderr, code } = await box.run(["ask", "--sources"], {
    stdin: "what does the Apollo project move?\n",
  });
  expect([code, stderr]).toEqual([0, expect.stringContaining("ANTHROPIC_API_KEY is set")]);
  expect(stdout).toStartWith(ANSWER);
  expect(stdout).toMatch(/⚠ .*77 engineers.*\n.*made-up\.md/);
  expect(stdout).toContain("⚠ No source is cited for 1 claim:\n  “Hermes has 12 servers in Oslo.”");
  expect(stdout).toMatch(/● 1 .*notes\/apollo.md:1-\d\n +│ The Apollo project moves billing to Postgres\./);
  expect(stdout).toMatch(/claude-real \(anthropic\) · \w+ · 100 tokens in, 20 out\n$/);
  expect((await box.json(["history"])).entries).toMatchObject([{ command: "ask", model: "claude-real" }]);
});

test("a refusal, a dry run and --no-history call or save what they should", async () => {
  using mock = mockProvider(ANSWER);
  await using box = await indexed(NOTES, mock.env.anthropic);
  expect(await box.run(["ask", "how to tame a zebra"])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Not found/),
  });
  expect((await box.run([...QUESTION, "--dry-run"])).stdout).toMatch(/^Would send to anthropic .*moves billing/s);
  expect(mock.requests).toHaveLength(0);
  await box.run([...QUESTION, "--no-history"]);
  await box.run(QUESTION, { env: { BRAIN_HISTORY_SAVE: "false" } });
  expect(mock.requests).toHaveLength(2);
  expect([existsSync(join(box.home, "history")), existsSync(join(box.home, "data/sessions"))]).toEqual([false, false]);
});

test("with no provider it quotes, and says how to get more", async () => {
  await using box = await indexed();
  expect((await box.run(QUESTION)).stdout).toMatch(/moves billing to Postgres.*For written answers, [^\n]*\n$/s);
});

test("a cut stream keeps its text, fails, and is not saved", async () => {
  using mock = mockProvider({ text: "Apollo moves", fault: "cut" });
  await using box = await indexed(NOTES, mock.env.anthropic);
  expect(await box.run(QUESTION)).toMatchObject({ code: 1, stdout: expect.stringMatching(/^Apollo moves\n/) });
  expect(await box.json(QUESTION)).toMatchObject({
    status: "incomplete",
    answer: "Apollo moves",
    error: { code: "stream-cut" },
  });
  expect((await box.json(["history"])).entries).toEqual([]);
});

test("a history that cannot be written costs no answer", async () => {
  await using box = await indexed();
  const result = await box.run(QUESTION, { env: { BRAIN_HISTORY_DIR: join(box.notes, "bread.md/history") } });
  expect(result).toEqual({
    code: 0,
    stdout: expect.stringContaining("Postgres"),
    stderr: expect.stringContaining("not saved"),
  });
});

test("--output goes by the extension", async () => {
  using mock = mockProvider(ANSWER);
  await using box = await indexed(NOTES, mock.env.anthropic);
  const saved = async (name: string) => {
    await box.run([...QUESTION, "--output", name]);
    return readFileSync(join(box.dir, name), "utf8");
  };
  expect(JSON.parse(await saved("a.json")).answer).toBe(ANSWER);
  expect(await saved("a.md")).toContain(`# ${QUESTION[1]}\n\n${ANSWER}\n\n## Sources\n\n1. \`notes/apollo.md:1-`);
  expect(await saved("a.txt")).toStartWith(`${QUESTION[1]}\n\n${ANSWER}\n\nSources`);
});

test("--continue follows up, but tells no remote model what came from a private note", async () => {
  using mock = mockProvider(ANSWER);
  await using box = await indexed({ ...NOTES, "safe.md": "---\nprivate: true\n---\nThe safe's code is 4711.\n" });
  await box.run(QUESTION);
  const { sources } = await box.json(["ask", "--continue", "and its budget?"], { env: mock.env.anthropic });
  expect([sources[0].path, mock.requests[0].messages.length]).toEqual(["apollo.md", 3]);
  expect((await box.run(["ask", "what is the safe's code?"])).stdout).toContain("4711");
  const { stderr } = await box.run([...QUESTION, "--continue"], { env: mock.env.anthropic });
  expect(stderr).toContain("kept from anthropic");
  expect(mock.requests[1].text).not.toContain("4711");
});

test("--from answers from a pipe or a folder alone, and leaves only its count of tokens", async () => {
  using mock = mockProvider("A summary.");
  await using box = sandbox(NOTES, chosen(mock));
  expect((await box.run(["ask", "--from", "-", "summarise this"], { stdin: "We chose walruses." })).code).toBe(0);
  const { sources } = await box.json(["ask", "--from", "notes", "--match", "^her", "summarise this"]);
  expect([mock.requests[0].text.includes("walruses"), sources.map(({ path }) => path)]).toEqual([true, ["hermes.md"]]);
  expect(readdirSync(box.home, { recursive: true }).sort()).toEqual(["data", "data/usage.jsonl"]);
  expect((await box.run(["ask", "--from", "-"], { stdin: "text" })).code).toBe(2);
});

test("a deleted answer cannot be followed up", async () => {
  await using box = await indexed();
  await box.run(QUESTION);
  await box.run(["history", "rm", "1"]);
  expect((await box.json(["ask", "--continue", "why?"])).error.code).toBe("not-found");
});

test("open goes to the passage: in the editor, or in Obsidian for a vault", async () => {
  await using box = await indexed({
    "a $(b).md": `# Filler\n\n${"Other words here. ".repeat(99)}\n\n## Walrus\n\nThe walrus eats clams.\n`,
  });
  const opener = process.platform === "darwin" ? "bin/open" : "bin/xdg-open";
  for (const name of ["bin/edit", "bin/code", opener]) {
    writeFiles(box.dir, { [name]: '#!/bin/sh\nprintf "%s|" "$@" > "$HOME/opened"' });
    chmodSync(join(box.dir, name), 0o755);
  }
  const opened = async (editor: string, ...flags: string[]) => {
    await box.run(["open", "1", ...flags], { env: { PATH: join(box.dir, "bin"), EDITOR: editor } });
    return readFileSync(join(box.dir, "opened"), "utf8");
  };
  await box.run(["ask", "what does the walrus eat?"]);
  const file = join(box.notes, "a $(b).md");
  expect(await opened("edit -w")).toBe(`-w|+5|${file}|`);
  expect(await opened("")).toBe(`${file}|`);
  writeFiles(box.notes, { ".obsidian/app.json": "{}" });
  expect(await opened("edit")).toBe(`obsidian://open?path=${encodeURIComponent(`${file}#Walrus`)}|`);
  expect(await opened("code", "--editor")).toBe(`--goto|${file}:5|`);
  expect((await box.json(["open", "9"])).error.message).toContain("There is no source 9");
});

test("on a terminal: a named stage, text before the end, links, and Ctrl+C", async () => {
  const { promise: started, resolve: start } = Promise.withResolvers();
  using mock = mockProvider(() => started.then(() => ({ text: `${ANSWER} And [x.md] so`, hold: true })));
  await using box = await indexed(NOTES, { ...chosen(mock), BRAIN_TERMINAL_LINKS: "always" });
  await using screen = inTerminal(box, QUESTION);
  await screen.waitFor(/^\S Writing$/);
  start();
  await screen.waitFor(/^Apollo moves billing to Postgres \[notes\/apollo.md\]\. And \[⚠\sx.md\] so$/);
  expect(screen.output()).toContain(`\x1b]8;;file://${box.notes}/apollo.md`);
  screen.type(KEYS.ctrlC);
  expect([await screen.exited(), screen.state()]).toEqual([130, SANE]);
  expect(screen.text().match(/Apollo moves/g)).toHaveLength(1);
  await until(() => mock.requests[0].aborted);
});

test("a paragraph taller than the screen ends up there once, whole", async () => {
  const words = Array.from({ length: 300 }, (_, index) => `word${index}`);
  using mock = mockProvider(`${words.join(" ")}?`);
  await using box = await indexed(NOTES, chosen(mock));
  await using screen = inTerminal(box, QUESTION, { columns: 40, rows: 8 });
  await screen.exited();
  expect(screen.text().split("?")[0].split(/\s+/)).toEqual(words);
});

test("the pickers ask once for a provider, and remember the collections", async () => {
  using mock = mockProvider(ANSWER);
  await using box = await indexed(NOTES, mock.env.anthropic);
  writeFiles(box.dir, { "other/apollo.md": "The Apollo project moves rockets." });
  await box.run(["add", "other", "--no-embed"]);
  await using first = inTerminal(box, QUESTION);
  await first.waitFor("Which collections?");
  first.type(`${KEYS.down} ${KEYS.enter}`);
  await first.waitFor("anthropic: billed to your API key");
  expect(mock.requests).toHaveLength(0);
  first.type(KEYS.enter);
  expect([await first.exited(), first.state()]).toEqual([0, SANE]);
  await using second = inTerminal(box, QUESTION);
  await second.waitFor("Which collections?");
  second.type(KEYS.enter);
  expect(await second.exited()).toBe(0);
  await box.run(QUESTION);
  expect(mock.requests.map(({ text }) => text.includes("rockets"))).toEqual([false, false, true]);
  expect(readdirSync(join(box.home, "history"))).toHaveLength(3);
  for (const way of ["ctrlC", "SIGTERM"]) {
    await using left = inTerminal(box, QUESTION);
    await left.waitFor("Which collections?");
    if (way === "ctrlC") left.type(KEYS.ctrlC);
    else left.kill("SIGTERM");
    expect([await left.exited(), left.state()]).toEqual([130, SANE]);
  }
});

test("compare gives each model the same sources, and keeps the rest when one fails", async () => {
  using mock = mockProvider(({ model }) => (model === "bad" ? { status: 404 } : model === "a" ? ANSWER : "=1+1"));
  await using box = await indexed(NOTES, mock.env.openai);
  writeFiles(box.dir, { "questions.txt": `\ufeff${QUESTION[1]}\r\n\r\nhow to tame a zebra\r\n` });
  const args = ["compare", "--file", "questions.txt", "--models", "a,bad,b"];
  const { code, stdout } = await box.run([...args, "--output", "out.csv"]);
  expect([code, stdout]).toEqual([1, expect.stringMatching(/\| a \| 1 of 2 \| [\d.]+s \| 100 \| 20 \| 1 of 1 \|/)]);
  expect([mock.requests.length, new Set(mock.requests.map(({ text }) => text)).size]).toEqual([3, 1]);
  const rows = readFileSync(join(box.dir, "out.csv"), "utf8").split("\n");
  expect(rows.slice(1, 4)).toEqual([
    expect.stringMatching(/,a,Apollo moves.*,\d+,100,20,1,1,answered,$/),
    expect.stringMatching(/,bad,,,,,0,0,failed,.+/),
    expect.stringContaining(",b,'=1+1,"),
  ]);
  expect(await box.json(args)).toMatchObject({ results: { length: 6 }, error: { code: "comparison-incomplete" } });
});
