import { expect, test } from "bun:test";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { openArchive } from "../../src/history/archive.ts";
import { finalResult } from "../../src/requests.ts";
import { ClientHistory } from "../../src/service/client-history.ts";
import { turnsToTell } from "../../src/service/saved-turns.ts";
import { failureOf } from "../support/models.ts";
import { MARK, QUESTION, SAFE, type Vault, vault } from "./support.ts";

const NOTES = { "home/safe.md": SAFE, "tea.md": "# Tea\n\nGreen tea steeps for two minutes.\n" };
const TEA = "how long does green tea steep?";

const markAndRename = (notes: Vault) => {
  notes.box.write({ "home/safe.md": MARK + SAFE });
  notes.move("home/safe.md", "b.md");
};

test.each<[string, boolean, (notes: Vault) => void]>([
  ["marked", false, ({ box }) => box.write({ "home/safe.md": MARK + SAFE })],
  ["marked and renamed", false, markAndRename],
  [
    "marked, renamed and replaced",
    false,
    (notes) => [markAndRename(notes), notes.box.write({ "home/safe.md": "# Safe\n" })],
  ],
  [
    "cut into a private note",
    false,
    ({ box }) => box.write({ "home/safe.md": "# Safe\n", "c.md": MARK + SAFE.slice(8) }),
  ],
  ["covered by a new rule", false, (notes) => notes.configure('[private]\npaths = ["home"]')],
  ["deleted", false, ({ box }) => rmSync(join(box.notes, "home/safe.md"))],
  ["renamed", true, (notes) => notes.move("home/safe.md", "b.md")],
  ["edited", true, ({ box }) => box.write({ "home/safe.md": "# Safe\n\nIt was sold at an auction.\n" })],
])("after its note is %s, an answer and those told of it may leave: %p", async (_name, leaves, change) => {
  await using notes = await vault(NOTES);
  const [chat, history] = [notes.chat(), new ClientHistory("ada", notes.guest)];
  const { id: session } = await history.createSession("");
  const askBoth = async (question: string) => {
    await chat.ask(question);
    await finalResult(history.ask(question, { session }));
  };
  for (const question of [QUESTION, TEA]) await askBoth(question);
  change(notes);
  expect((await history.answers({ limit: 9 })).answers).toHaveLength(leaves ? 2 : 0);
  await askBoth(TEA);
  expect(notes.mock.requests.slice(4).map(({ text }) => text.includes("It is zq4711"))).toEqual([leaves, leaves]);
});

test("turns that were saved without traces are judged by their paths, with those before them", async () => {
  await using notes = await vault(NOTES);
  const chat = notes.chat();
  for (const question of [TEA, QUESTION, TEA]) await chat.ask(question);
  const turns = chat.turns.map((turn) => ({ ...turn, traces: undefined }));
  expect(await turnsToTell(notes.service.workspace, turns, {})).toHaveLength(3);
  markAndRename(notes);
  expect(await turnsToTell(notes.service.workspace, turns, {})).toEqual([turns[0]]);
});

test("a note that is marked between the search and a retry is not sent again", async () => {
  await using notes = await vault(NOTES);
  notes.mock.reply(() => {
    notes.box.write({ "home/safe.md": MARK + SAFE });
    return { status: 529 };
  });
  expect([(await failureOf(notes.chat().ask(QUESTION))).code, notes.mock.requests.length]).toEqual(["private-note", 1]);
});

test("a mark counts before its note is indexed again", async () => {
  await using notes = await vault(
    { ...NOTES, "home/safe.md": `#gold\n\n${SAFE}` },
    { env: { BRAIN_FRESH_BUDGET_MS: "0" } },
  );
  notes.box.write({ "home/safe.md": `#gold\n\n${SAFE}\n#private\n` });
  expect((await notes.guest.tags({})).tags).toEqual([]);
  expect((await notes.service.searching.search("safe")).hits[0].text).toContain("keeper");
  expect((await notes.guest.search("safe", {})).hits).toEqual([]);
  expect(await notes.served()).toEqual(["tea.md"]);
});

test("a challenge stays within the collections that it is given", async () => {
  await using notes = await vault({ ...NOTES, "work/w.md": "# Safe\n\nThe keeper of the safe is zq1 now.\n" });
  await notes.service.sources.add(join(notes.box.notes, "work"), { embed: false });
  for (const collections of [["work"], ["notes"]]) await notes.challenge("Unknown.", { collections });
  expect(notes.mock.requests.map(({ text }) => text.includes("zq4711"))).toEqual([false, true]);
});

test("the log names what went where, without its text", async () => {
  await using notes = await vault(NOTES);
  await notes.chat().ask(QUESTION);
  await notes.ask(QUESTION, { model: "extractive" });
  expect((await notes.service.upkeep.sentLog()).sent).toMatchObject([
    {
      to: expect.stringMatching(/^anthropic:/),
      purpose: "answer",
      notes: [{ collection: "notes", path: "home/safe.md" }],
    },
  ]);
  expect(readFileSync(join(notes.box.home, "data/sent/default.jsonl"), "utf8")).not.toContain("zq");
});

/** Whether any file of brain's has the marker. */
function isOnDisk({ box }: Vault) {
  const files = readdirSync(box.home, { recursive: true, withFileTypes: true }).filter((each) => each.isFile());
  return files
    .filter(({ parentPath, name }) => readFileSync(join(parentPath, name)).includes("zq4711"))
    .map(({ name }) => name);
}

test.each<[string, string, (notes: Vault) => unknown]>([
  ["with a chat open", "safe.md", () => {}],
  [
    "of a deleted folder",
    "notes/home",
    ({ box, service }) => [rmSync(join(box.notes, "home"), { recursive: true }), service.sources.index()][1],
  ],
  ["of a note that moved, by its new name", "b.md", (notes) => notes.move("home/safe.md", "b.md")],
  ["of a note that moved, by its old name", "notes/home/safe.md", (notes) => notes.move("home/safe.md", "b.md")],
  ["of a note that was marked and moved", "b.md", markAndRename],
])("forget %s leaves nothing, and nothing comes back", async (_name, reference, change) => {
  await using notes = await vault(NOTES);
  const { service } = notes;
  const chat = notes.chat();
  await chat.ask(QUESTION);
  await finalResult(new ClientHistory("ada", notes.guest).ask(QUESTION, {}));
  await change(notes);
  expect(await service.sources.forget(await service.sources.findForgetTarget(reference))).toMatchObject({
    answers: 2,
    turns: 1,
  });
  expect((await service.upkeep.sentLog()).sent).toEqual([]);
  await chat.ask(TEA, { includePrivate: true });
  expect([(await service.searching.search("safe")).hits, isOnDisk(notes)]).toEqual([[], []]);
});

test.each(["forget", "index"])("a forget that broke off is finished by the next %s", async (next) => {
  await using notes = await vault(NOTES);
  const { service } = notes;
  await notes.chat().ask(QUESTION);
  // A file in the place of the history's folder fails it after the note has left the index.
  const broken = notes.caller({ BRAIN_HISTORY_DIR: join(notes.box.notes, "tea.md") });
  await failureOf(broken.sources.forget(await service.sources.findForgetTarget("safe.md")));
  expect(isOnDisk(notes)).toContain(".last.json");
  await (next === "index"
    ? service.sources.index()
    : service.sources.forget(await service.sources.findForgetTarget("safe.md")));
  expect(isOnDisk(notes)).toEqual([]);
});

test("feedback goes with its chat", async () => {
  await using notes = await vault(NOTES);
  notes.mock.reply("It is zq4711 [home/safe.md].");
  const history = new ClientHistory("ada", notes.guest);
  const { id: session } = await history.createSession("");
  await history.giveFeedback((await finalResult(history.ask(QUESTION, { session }))).id!, "up", null);
  const before = await notes.service.upkeep.feedbackQuestions();
  await history.deleteSession(session);
  expect(
    [before, await notes.service.upkeep.feedbackQuestions()].map((each) => JSON.stringify(each).includes(QUESTION)),
  ).toEqual([true, false]);
});

test("two chats on one session lose no turn", async () => {
  await using notes = await vault(NOTES);
  const chats = [notes.chat("both"), notes.chat("both")];
  for (const question of [QUESTION, TEA]) await Promise.all(chats.map((chat) => chat.ask(question)));
  expect((await openArchive(notes.service.config).sessions.read("both"))?.turns).toHaveLength(4);
});
