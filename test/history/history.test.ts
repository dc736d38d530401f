import { expect, test } from "bun:test";
import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openArchive } from "../../src/history/archive.ts";
import { entryName, formatEntry, parseEntry } from "../../src/history/format.ts";
import { findEntry, listEntries } from "../../src/history/history.ts";
import { purgeExpired, purgeNotes } from "../../src/history/purge.ts";
import { allSessions, findSession, renameSession, sessionName } from "../../src/history/sessions.ts";
import { localTime } from "../../src/language/days.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { seeded } from "../support/random.ts";
import { sandbox, writeFiles } from "../support/sandbox.ts";

const ENTRY = {
  question: "What's the plan?",
  date: "2026-04-18 09:30:00",
  command: "ask",
  mode: "recall",
  model: "claude-sonnet-4-6",
  collections: ["notes", "work"],
  elapsed: "1m5s",
  answer: "First.\n\n---\n\nSecond.",
  sources: [{ path: "notes/a (1).md", score: 0.87 }],
};
const FILE = `# What's the plan?

> **Date:** 2026-04-18 09:30:00
> **Mode:** ask
> **Thinking:** recall
> **Model:** claude-sonnet-4-6
> **Collections:** notes, work
> **Elapsed:** 1m5s

---

First.

---

Second.

---

## Sources

- notes/a (1).md (87%)
`;

function archiveIn(box, settings = {}) {
  const config = loadConfig({ env: box.env, settings });
  const notices = [];
  return { ...openArchive(config), config, notices, notify: (notice) => notices.push(notice) };
}

const turn = (path, date = new Date().toISOString()) => ({
  ...{ question: "q", answer: `from ${path}`, date, mode: "recall", model: "m" },
  sources: [{ collection: "notes", path }],
});

test("an entry is written in the Go brain's layout", () => {
  expect(formatEntry(ENTRY)).toBe(FILE);
  expect(entryName(ENTRY)).toBe("2026-04-18_09-30-00_what-s-the-plan.md");
  expect(entryName({ ...ENTRY, question: `a${"ğ".repeat(40)}` })).toEndWith(`_a${"ğ".repeat(24)}.md`);
});

test.each([
  ["as written", FILE],
  ["with a BOM and CRLF", `\ufeff${FILE.replaceAll("\n", "\r\n")}`],
])("an entry is read %s", (_, file) => expect(parseEntry(entryName(ENTRY), file)).toEqual(ENTRY));

test("a cut or edited entry still gives its text", () => {
  expect(parseEntry(entryName(ENTRY), "Just words")).toMatchObject({
    question: "what s the plan",
    date: ENTRY.date,
    answer: "Just words",
  });
  expect(parseEntry(entryName(ENTRY), FILE.slice(0, FILE.indexOf("First.") + 3)).answer).toBe("Fir");
});

test("any answer reads back as it was saved", () => {
  const random = seeded(3);
  const pieces = ["\n", "\n\n", "---", "## Sources", "- x (5%)", "> **Date:** no", "# ", "é", " word"];
  for (let round = 0; round < 500; round++) {
    const entry = { ...ENTRY, answer: Array.from({ length: random.int(14) }, () => random.pick(pieces)).join("") };
    expect(parseEntry(entryName(entry), formatEntry(entry))).toEqual(entry);
  }
});

test("two answers in one second are both kept, privately", async () => {
  await using box = sandbox();
  const { history } = archiveIn(box);
  const names = [await history.save(ENTRY), await history.save({ ...ENTRY, answer: "Other." })];
  expect((await history.names()).sort()).toEqual(names.sort());
  expect(new Set(names).size).toBe(2);
  expect(statSync(join(history.location, names[0])).mode & 0o777).toBe(0o600);
});

// macOS refuses such a name.
test.skipIf(process.platform !== "linux")("a name that ends in half a character is read and removed", async () => {
  await using box = sandbox();
  const { history } = archiveIn(box);
  mkdirSync(history.location, { recursive: true });
  const start = Buffer.from(`${history.location}/2026-04-18_09-30-00_karar-`);
  writeFileSync(Buffer.concat([start, Buffer.from([0xc4]), Buffer.from(".md")]), FILE);
  const entry = await findEntry(history, "karar");
  expect(entry.answer).toBe(ENTRY.answer);
  await history.remove(entry.name);
  expect(readdirSync(history.location)).toEqual([]);
});

test("an id is a position, a name or a unique part; a search keeps the positions", async () => {
  await using box = sandbox();
  const { history } = archiveIn(box);
  const old = await history.save({ ...ENTRY, answer: "Crème brûlée" });
  await history.save({ ...ENTRY, question: "Newer plan", date: "2026-05-01 08:00:00" });
  for (const id of ["2", old, "what-s"]) expect((await findEntry(history, id)).name).toBe(old);
  for (const id of ["0", "3", "", "../x"])
    await expect(findEntry(history, id)).rejects.toMatchObject({ code: "not-found" });
  await expect(findEntry(history, "plan")).rejects.toMatchObject({ code: "ambiguous" });
  expect((await listEntries(history, 10, "BRULEE creme")).map(({ id }) => id)).toEqual([2]);
});

test("a forgotten note leaves no answer or turn behind", async () => {
  await using box = sandbox();
  const archive = archiveIn(box);
  const { history, sessions } = archive;
  await history.save({ ...ENTRY, sources: [{ path: "notes/ü.md".normalize("NFD"), score: 1 }] });
  const other = await history.save(ENTRY);
  await sessions.save({ name: "both", collections: null, turns: [turn("ü.md"), turn("b.md")] });
  await sessions.save({ name: "only", collections: null, turns: [turn("ü.md")] });
  await sessions.setLast({ collections: null, turns: [turn("ü.md")] });
  expect(await purgeNotes(archive, { names: ["notes/ü.md"], traces: [] })).toEqual({ answers: 1, turns: 2 });
  expect(await history.names()).toEqual([other]);
  expect(await allSessions(sessions, archive.notify)).toMatchObject([
    { name: "both", turns: [{ answer: "from b.md" }] },
  ]);
  expect(await sessions.last()).toBeNull();
});

test("retention removes old answers and idle chats, and no other file", async () => {
  await using box = sandbox();
  const archive = archiveIn(box, { "history.keep_days": 30 });
  const { history, sessions } = archive;
  const longAgo = "2001-01-01T00:00:00Z";
  await history.save({ ...ENTRY, date: "2001-01-01 00:00:00" });
  const recent = await history.save({ ...ENTRY, date: localTime(new Date()) });
  writeFiles(history.location, { "2001-01-01.md": "a note of the user's" });
  await sessions.save({ name: "idle", collections: null, turns: [turn("a.md", longAgo)] });
  await sessions.save({ name: "alive", collections: null, turns: [turn("a.md", longAgo), turn("b.md")] });
  await purgeExpired(archive);
  expect(readdirSync(history.location).sort()).toEqual(["2001-01-01.md", recent]);
  expect((await allSessions(sessions, archive.notify)).map(({ name, turns }) => [name, turns.length])).toEqual([
    ["alive", 2],
  ]);
});

test("a damaged or newer session is named, and hides no other", async () => {
  await using box = sandbox();
  const { sessions, notify, notices } = archiveIn(box);
  await sessions.save({ name: "good", collections: null, turns: [turn("a.md")] });
  writeFiles(join(box.home, "data/sessions/default"), { "cut.json": '{"ver', "next.json": '{"version":2}' });
  expect((await allSessions(sessions, notify)).map(({ name }) => name)).toEqual(["good"]);
  expect(notices).toHaveLength(2);
  await expect(findSession(sessions, "next")).rejects.toMatchObject({ code: "newer-format" });
  await expect(findSession(sessions, "godo")).rejects.toThrow('Did you mean "good"?');
});

test("renaming never replaces a session, and a name cannot leave the folder", async () => {
  await using box = sandbox();
  const { sessions } = archiveIn(box);
  for (const name of ["one", "two"]) await sessions.save({ name, collections: null, turns: [turn("a.md")] });
  await expect(renameSession(sessions, "one", "two")).rejects.toMatchObject({ code: "name-taken" });
  await renameSession(sessions, "one", "Küche 2");
  expect((await sessions.names()).sort()).toEqual(["Küche 2", "two"]);
  for (const name of ["../x", ".last", "", "a/b"]) expect(() => sessionName(name)).toThrow("cannot name a session");
});
