import { expect, test } from "bun:test";
import { indexed, NOTES } from "../support/few-notes.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { BINARY, sandbox, writeFiles } from "../support/sandbox.ts";
import { inTerminal, KEYS, SANE, until } from "../support/terminal.ts";

const ANSWER = "Apollo moves billing to Postgres [notes/apollo.md].";
const QUESTION = "what does the Apollo project move?";
const AT_PROMPT = /\n❯$/;
const chosen = (mock) => ({ ...mock.env.anthropic, BRAIN_PROVIDER: "anthropic" });

/** Sends a line, and waits for the next prompt. */
async function enter(screen, line: string) {
  const prompts = () => screen.text().match(/^❯/gm)?.length ?? 0;
  await screen.waitFor(/\n❯.*$/);
  const before = prompts();
  screen.type(line + KEYS.enter);
  await until(() => prompts() > before && AT_PROMPT.test(screen.text()), screen.text);
  return screen.text().split(/^❯/m).at(-2);
}

test("a bare brain is a chat that follows up, outlives an error, and can be resumed", async () => {
  using mock = mockProvider(ANSWER, { status: 401 }, "It has 40,000 euros [notes/apollo.md].");
  await using box = await indexed(NOTES, chosen(mock));
  await using screen = inTerminal(box, []);
  expect(await enter(screen, QUESTION)).toContain("● 1");
  expect(await enter(screen, "why?")).toContain("error:");
  expect(await enter(screen, "and its budget?")).toMatch(/● 1 .*apollo.md/);
  expect(mock.requests[2].messages.map(({ role }) => role)).toEqual(["user", "assistant", "user"]);
  expect(await enter(screen, "how to tame a zebra")).toContain("Not found");
  expect(await enter(screen, "/anyway")).toContain("Sources");
  // Killed outright: each turn was saved as it ended.
  screen.kill("SIGKILL");
  await using resumed = inTerminal(box, ["chat", "--resume"], { env: { BRAIN_TERMINAL_LOGO: "off" } });
  await resumed.waitFor(/^model .*after 3\sturns/s);
  await enter(resumed, "shorter");
  expect(mock.requests.at(-1).messages).toHaveLength(7);
  await enter(resumed, "/clear");
  await enter(resumed, QUESTION);
  expect(mock.requests.at(-1).messages).toHaveLength(1);
  expect((await box.json(["sessions"])).sessions.map(({ turns }) => turns)).toEqual([1, 4]);
});

test("commands: the menu, Tab, prefixes and pickers", async () => {
  using mock = mockProvider(ANSWER);
  await using box = await indexed(NOTES, chosen(mock));
  writeFiles(box.dir, { "other/apollo.md": "The Apollo project moves rockets." });
  await box.run(["add", "other", "--no-embed"]);
  await using screen = inTerminal(box, ["chat", "-c", "notes"], { rows: 40 });
  await screen.waitFor(AT_PROMPT);
  screen.type("/");
  await screen.waitFor(/\/challenge.* +Test the last answer/);
  screen.type(`co${KEYS.tab}o${KEYS.tab}`);
  await screen.waitFor("❯ /collections other");
  screen.type(KEYS.ctrlC);
  await screen.waitFor(AT_PROMPT);
  expect(await enter(screen, "/c")).toContain("/collections or /challenge or /clear");
  expect(await enter(screen, "/hlep")).toContain("Did you mean /help?");
  expect(await enter(screen, "/sources")).toContain("no answer yet");
  expect(await enter(screen, "/col ohter")).toContain('Did you mean "other"?');
  expect(await enter(screen, "/mode dec")).toContain("Mode: decision");
  screen.type(`/model${KEYS.enter}`);
  await screen.waitFor("anthropic:mock-large");
  screen.type(KEYS.down + KEYS.down + KEYS.enter);
  await screen.waitFor(/Model: .*opus.*\n\n❯$/);
  screen.type(`/mode${KEYS.enter}`);
  await screen.waitFor("Which mode?");
  screen.type(KEYS.escape);
  await screen.waitFor(/Cancelled.\n\n❯$/);
  expect(await enter(screen, "/h")).toMatch(/model anthropic:claude-opus\S* · mode decision · collections notes/);
  await enter(screen, QUESTION);
  expect(mock.requests[0]).toMatchObject({
    model: expect.stringContaining("opus"),
    text: expect.not.stringContaining("rockets"),
  });
  expect(await enter(screen, "/s")).toContain("│ The Apollo project moves billing");
  screen.type(`/ch${KEYS.enter}`);
  await screen.waitFor("with which collections?");
  screen.type(KEYS.escape);
  await screen.waitFor(/Cancelled.\n\n❯$/);
  await enter(screen, "/ch other");
  expect(mock.requests[1].text).toMatch(/rockets/);
  screen.type(`/q${KEYS.enter}`);
  expect([await screen.exited(), screen.state()]).toEqual([0, SANE]);
});

test("editing, a paste of several lines, and earlier questions", async () => {
  await using box = await indexed();
  await box.run(["ask", "how much salt?"]);
  await using screen = inTerminal(box, ["chat"]);
  await screen.waitFor(AT_PROMPT);
  screen.type(`Apolo 👩‍👧${KEYS.backspace}${KEYS.left.repeat(2)}l\x05${KEYS.paste("project\r/quit \x1b[2J")}`);
  await screen.waitFor(/❯ Apollo project\n {2}\/quit ␛\[2J$/);
  screen.type(`\x15billing${KEYS.enter}`);
  await screen.waitFor(/Sources.*\n❯$/s);
  expect((await box.json(["history"])).entries[0].question).toBe("Apollo project\nbilling");
  screen.type(`draft${KEYS.up.repeat(3)}`);
  await screen.waitFor(/❯ how much salt\?$/);
  screen.type(KEYS.down.repeat(2));
  await screen.waitFor(/❯ draft$/);
});

test("Ctrl+C cancels a wait or an answer, and keeps the chat", async () => {
  using mock = mockProvider(() => new Promise(() => {}), { text: "Apollo is half", hold: true }, ANSWER);
  await using box = await indexed(NOTES, chosen(mock));
  await using screen = inTerminal(box, ["chat"]);
  await screen.waitFor(AT_PROMPT);
  for (const [turn, sign] of ["Writing", "Apollo is half"].entries()) {
    screen.type(QUESTION + KEYS.enter);
    await until(() => mock.requests[turn]);
    await screen.waitFor(sign);
    screen.type(KEYS.ctrlC);
    await screen.waitFor(/Cancelled.\n\n❯$/);
    await until(() => mock.requests[turn].aborted);
  }
  expect(await enter(screen, QUESTION)).toContain(ANSWER);
  expect(mock.requests[2].messages).toHaveLength(1);
});

test.each([
  ["Ctrl+D", KEYS.ctrlD, 0],
  ["Ctrl+C twice", KEYS.ctrlC + KEYS.ctrlC, 0],
  ["/exit", "/exit\r", 0],
  ["SIGTERM", null, 0],
  ["SIGINT", null, 130],
])("%s leaves the terminal as it was", async (way, keys, code) => {
  await using box = await indexed();
  await using screen = inTerminal(box, ["chat"]);
  await screen.waitFor(AT_PROMPT);
  expect(screen.state().bracketedPaste).toBe(true);
  if (keys) screen.type(keys);
  else screen.kill(way as NodeJS.Signals);
  expect([await screen.exited(), screen.state()]).toEqual([code, SANE]);
});

test("it follows a resize, and nothing overflows 40 columns", async () => {
  const { promise: hold, resolve: goOn } = Promise.withResolvers();
  const start = "Apollo moves billing to Postgres, as the notes have it, 预算预算 and all";
  using mock = mockProvider({ text: start, hold, rest: " [notes/apollo.md].\n\n| a | b |\n|-|-|\n| one | two |" });
  await using box = await indexed(NOTES, chosen(mock));
  await using screen = inTerminal(box, ["chat"], { rows: 60 });
  await screen.waitFor(AT_PROMPT);
  screen.type(QUESTION + KEYS.enter);
  await screen.waitFor(start);
  screen.resize(40, 60);
  await screen.waitFor("as\nthe notes");
  screen.type("/help\r");
  goOn();
  await screen.waitFor(/Tab completes.*\n❯$/s);
  expect(screen.text().match(/^Apollo moves/gm)).toHaveLength(1);
  expect(screen.text()).toContain(`❯ ${QUESTION}\n\nApollo moves billing to Postgres, as\nthe notes`);
  const buffer = screen.emulator.buffer.active;
  const rows = Array.from({ length: buffer.length }, (_, row) => buffer.getLine(row));
  const answer = rows.slice(rows.findIndex((row) => row.translateToString().startsWith("❯")));
  expect(answer.filter((row) => row.isWrapped)).toEqual([]);
  screen.type("0123456789".repeat(5));
  await screen.waitFor(/\n❯ \d{37}\n {2}\d{13}$/);
  screen.resize(80, 60);
  await screen.waitFor(/notes\n\n❯ \d{50}$/);
});

test("piped, it reads a question a line and remembers ten turns", async () => {
  using mock = mockProvider({ status: 401 }, ANSWER);
  await using box = await indexed(NOTES, chosen(mock));
  const stdin = `${QUESTION}\r\n\n/mode recall\n${`${QUESTION}\n`.repeat(12)}/quit\nnever asked`;
  const { session, turns, error } = await box.json(["chat", "--session", "plans"], { stdin });
  expect([session, turns.length, turns[0].mode, error.message]).toEqual(["plans", 12, "recall", "1 line failed."]);
  expect(mock.requests.slice(-3).map(({ messages }) => messages.length)).toEqual([19, 21, 21]);
  const { stdout } = await box.run(["chat", "--session", "plans"], { stdin: "and its budget?" });
  expect(stdout).toStartWith(`❯ and its budget?\n\n${ANSWER}\n\nSources`);
  const out = async (...args: string[]) => (await box.run(["sessions", ...args])).stdout;
  expect(await out("search", "budget")).toMatch(/plans +13 .*and its budget\?/);
  await out("rename", "pla", "apollo");
  expect(await out("show", "apollo")).toEndWith(`# and its budget?\n\n${ANSWER}\n`);
  await out("rm", "apollo");
  expect(await box.json(["sessions"])).toEqual({ sessions: [] });
});

test.each([
  ["UTF-16", Buffer.from("\ufeffhow much salt, café?\r\nApollo budget\r\n", "utf16le")],
  ["Latin-1", Buffer.from("how much salt, café?\nApollo budget", "latin1")],
])("piped questions in %s read like clean ones", async (_, stdin) => {
  await using box = await indexed();
  const { turns } = await box.json(["chat"], { stdin });
  expect(turns.map(({ question }) => question)).toEqual(["how much salt, café?", "Apollo budget"]);
});

test("a piped line is answered before the next comes, and Ctrl+C ends the wait", async () => {
  await using box = await indexed();
  const child = Bun.spawn([BINARY, "chat"], { env: box.env, stdin: "pipe", stderr: "pipe" });
  child.stdin.write(`${QUESTION}\n`);
  await child.stdin.flush();
  let shown = "";
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    const wasAnswered = shown.includes("Sources");
    shown += text;
    if (!wasAnswered && shown.includes("Sources")) child.kill("SIGINT");
  }
  expect([await child.exited, await child.stderr.text()]).toEqual([130, ""]);
});

test("a provider without its key does not keep the chat from starting", async () => {
  await using box = await indexed(NOTES, { BRAIN_PROVIDER: "anthropic" });
  await using screen = inTerminal(box, ["chat"]);
  await screen.waitFor("There is no key for anthropic.");
  await enter(screen, "/model extractive");
  expect(await enter(screen, QUESTION)).toContain("moves billing");
});

test("with --from -, the document comes from the pipe and the questions from the terminal", async () => {
  using mock = mockProvider("Less salt.");
  await using box = sandbox(NOTES, chosen(mock));
  await using screen = inTerminal(box, ["-c", 'cat notes/bread.md | "$0" chat --from -', BINARY], {
    program: "/bin/sh",
  });
  expect(await enter(screen, "summarise this")).toContain("Less salt.");
  expect(mock.requests[0].text).toContain("Sourdough");
  screen.type(`/mode${KEYS.enter}`);
  await screen.waitFor("Which mode?");
  screen.type(KEYS.down + KEYS.enter);
  await screen.waitFor(/Mode: recall\n\n❯$/);
  screen.type(KEYS.ctrlD);
  expect([await screen.exited(), screen.state()]).toEqual([0, SANE]);
});
