/** Private follows the note, and so does forgotten. */
import { describe, expect, test } from "bun:test";
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, truncateSync } from "node:fs";
import { basename, join } from "node:path";
import { backupTable } from "../../src/curate/backups.ts";
import { readNewText } from "../../src/curate/incoming.ts";
import { planExtraction } from "../../src/graph/extract.ts";
import { openArchive } from "../../src/history/archive.ts";
import { readSources } from "../../src/indexing/adhoc.ts";
import { packHashes, sampleOf, wordingOf } from "../../src/privacy/follow/fingerprint.ts";
import { idleRules } from "../../src/privacy/status.ts";
import { Guest } from "../../src/service/guest.ts";
import { Service } from "../../src/service/service.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { collectionTable } from "../../src/store/collections.ts";
import type { Notice } from "../../src/types.ts";
import { failureOf } from "../support/models.ts";
import { type Files, sandbox } from "../support/sandbox.ts";
import { eachStore } from "../support/stores.ts";
import { MARK, QUESTION, SAFE, type Vault, vault } from "./support.ts";

const SALARY = "# Salary\n\nI earn zq90 thousand a year since the review in March, and the bonus comes in June.\n";
const DAY = "# Monday\n\nQuarrelled with my brother about the house, and walked by the river until it was dark.\n";
const TEA = "# Tea\n\nGreen tea steeps for two minutes.\n";
const NEW = "Something that was never written anywhere before.\n";
const NOTES = { "diary/safe.md": SAFE, "diary/2024/day.md": DAY, "salary.md": SALARY, "work/tea.md": TEA };
const OPEN = ["work/tea.md"];
const RULES = '[private]\npaths = ["diary", "salary.md"]\n';

const form = (own: string) =>
  `# Day\n\nStart by writing down three things that went well, however small they were.\n\n- [ ] Drink two litres of water\n- [ ] Read ten pages of any book\n\nThen look back at the plan for the week and strike what no longer matters.\n\n## Notes\n\n${own}\n`;
const BLANK_FORM =
  "# Day\n\nMood:\n\n## Plans\n\nWhat would make today great?\n\n- \n\n## Evening\n\nWhat did I learn today?\n\n- \n";

const entries = (...owns: string[]) =>
  Object.fromEntries(owns.map((own, at) => [`diary/${"abcde"[at]}.md`, form(own)]));
const OBSIDIAN = { ".obsidian/app.json": "{}", "Templates/day.md": form("") };
const letter = (month: string, name = "Ann") =>
  `Dear ${name}, I have decided to leave the company at the end of ${month} because the new manager has made my work impossible. My doctor says that the stress is harming my heart, and my wife agrees with him. Please keep this to yourself until I have told the board.\n`;

const at = ({ box }: Vault, path: string) => join(box.notes, path);
const copy = (notes: Vault, from: string, to: string) => cpSync(at(notes, from), at(notes, to), { recursive: true });
const remove = (notes: Vault, path: string) => rmSync(at(notes, path), { recursive: true });
/** As a move to another disk does it, and as an editor saves. */
const carry = (notes: Vault, from: string, to: string) => [copy(notes, from, to), remove(notes, from)];
const save = (notes: Vault, path: string, text: string) => [
  notes.box.write({ ".tmp": text }),
  notes.move(".tmp", path),
];
const indexed = async ({ service }: Vault) => (await service.reading.files({})).files.map(({ path }) => path).sort();
const forget = async ({ service }: Vault, reference: string) =>
  service.sources.forget(await service.sources.findForgetTarget(reference));

type Change = (notes: Vault) => unknown;

describe.each(eachStore())("on $name", ({ env }) => {
  const open = async (files: Files, toml = "") => vault(files, { toml, env: await env() });

  test.each<[string, Change]>([
    ["its folder is renamed", (notes) => notes.move("diary", "Journal")],
    ["a sync tool copies it", (notes) => copy(notes, "salary.md", "salary.sync-conflict-20240101-ABC.md")],
    ["a conflict has other text", ({ box }) => box.write({ "salary (conflicted copy).md": NEW })],
    ["it is moved among open notes", (notes) => notes.move("diary/safe.md", "work/s.md")],
    ["it is moved and rewritten", (notes) => [notes.move("salary.md", "s.md"), notes.box.write({ "s.md": NEW })]],
    ["it is copied with edits", ({ box }) => box.write({ "c.md": `${SALARY.replace("March", "May")}\nAsk again.\n` })],
    ["it is pasted into a note", ({ box }) => box.write({ "c.md": `${form("")}${BLANK_FORM}${NEW}${DAY}` })],
    ["its renamed folder gets notes", (notes) => [notes.move("diary", "J"), notes.box.write({ "J/x/new.md": NEW })]],
    ["its subfolder moves", (notes) => [notes.move("diary/2024", "old"), notes.box.write({ "old/new.md": NEW })]],
    ["its folder is carried over", (notes) => [carry(notes, "diary", "J"), notes.box.write({ "J/new.md": NEW })]],
    ["its folder is copied", (notes) => [copy(notes, "diary", "J"), notes.box.write({ "J/new.md": NEW })]],
    [
      "a new folder takes the name of its renamed one",
      (notes) => [
        remove(notes, "diary/2024"),
        notes.move("diary", "J"),
        notes.box.write({ "diary/a.md": "A new book begins on this very day.\n", "J/new.md": NEW }),
      ],
    ],
    [
      "it is moved, and later rewritten and moved again",
      async (notes) => {
        notes.move("salary.md", "a.md");
        await indexed(notes);
        save(notes, "a.md", NEW);
        await indexed(notes);
        carry(notes, "a.md", "b.md");
      },
    ],
    [
      "an old version comes back elsewhere",
      async (notes) => {
        save(notes, "salary.md", NEW);
        await indexed(notes);
        notes.box.write({ "restored.md": SALARY });
      },
    ],
    [
      "its collection is removed and added again",
      async (notes) => {
        await notes.service.sources.remove(["notes"]);
        notes.move("diary", "Journal");
        await notes.service.sources.add(notes.box.notes, { embed: false, name: "other" });
      },
    ],
    [
      "its folder becomes a collection elsewhere",
      async (notes) => {
        notes.move("diary", "../Journal");
        notes.box.write({ "../Journal/new.md": NEW });
        await notes.service.sources.add(at(notes, "../Journal"), { embed: false });
      },
    ],
  ])("a note stays private when %s", async (_name, change) => {
    await using notes = await open(NOTES, RULES);
    await change(notes);
    expect(await notes.served()).toEqual(OPEN);
    await notes.service.sources.index({ rebuild: true });
    expect(await notes.served()).toEqual(OPEN);
    expect((await indexed(notes)).length).toBeGreaterThanOrEqual(4);
  });

  test("a rule counts from when it is written, and for the copies that are there already", async () => {
    const edited = (word: string) => SALARY.replace("March", word);
    await using notes = await open({ ...NOTES, "b/x.md": SALARY, "b/y.md": edited("May"), "b/z.md": edited("July") });
    notes.configure(RULES);
    notes.move("diary", "Journal");
    await notes.service.searching.search("safe");
    await notes.ask(QUESTION);
    expect([await notes.served(), JSON.stringify(notes.mock.requests).includes("zq")]).toEqual([OPEN, false]);
  });

  test("what a rule names is followed also when it was not indexed", async () => {
    const files = { ...NOTES, ".gitignore": "diary\nsalary.md\n", "../away/a.md": NEW };
    await using notes = await open(files);
    notes.configure(`[private]\npaths = ["{diary,health}/**", "notes/salary.md", "${at(notes, "../away")}"]\n`);
    await notes.service.sources.index();
    for (const name of ["diary", "salary.md", "../away"]) notes.move(name, `new-${basename(name)}`);
    expect([await notes.served(), (await indexed(notes)).length]).toEqual([OPEN, 5]);
  });

  test("status names what follows, and one command or the rule's end lifts it", async () => {
    await using notes = await open(NOTES, RULES);
    const { sources, upkeep } = notes.service;
    notes.move("diary", "Journal");
    for (const name of ["a.md", "b.md"]) copy(notes, "salary.md", name);
    await indexed(notes);
    const { privacy } = await upkeep.status();
    expect(privacy.followed.map(({ path }) => path)).toEqual([
      "Journal/2024/day.md",
      "Journal/safe.md",
      "a.md",
      "b.md",
    ]);
    expect([privacy.notes, idleRules(privacy)]).toEqual([5, []]);
    expect((await failureOf(sources.lift("salary.md"))).code).toBe("not-found");

    await sources.lift("notes/a.md");
    await sources.lift(at(notes, "Journal/2024"));
    save(notes, "a.md", `${SALARY}More.\n`);
    await indexed(notes);
    notes.move("a.md", "c.md");
    copy(notes, "salary.md", "d.md");
    notes.box.write({ "Journal/2024/new.md": NEW, "Journal/new.md": "Yet another day without any rain at all.\n" });
    expect(await notes.served()).toEqual(["Journal/2024/day.md", "Journal/2024/new.md", "c.md", ...OPEN]);
    save(notes, "c.md", SAFE);
    expect(await notes.served()).not.toContain("c.md");

    await sources.lift("Journal");
    notes.box.write({ "Journal/last.md": "The last of the entries in this book.\n" });
    expect((await notes.served()).filter((path) => path.startsWith("Journal/"))).toHaveLength(5);
    notes.configure('[private]\npaths = ["diary"]\n');
    expect(await notes.served()).toEqual(expect.arrayContaining(["b.md", "d.md", "salary.md"]));
  });

  test("a rule that was deleted leaves nothing behind", async () => {
    await using notes = await open(NOTES, RULES);
    notes.move("diary", "Journal");
    for (const toml of [RULES, "[private]\n", RULES]) {
      notes.configure(toml);
      await notes.service.sources.index();
    }
    expect(await notes.served()).toEqual(["Journal/2024/day.md", "Journal/safe.md", ...OPEN]);
  });

  test("a note of a private collection stays private in another", async () => {
    await using notes = await open({ ...NOTES, "../other/o.md": NEW }, '[private]\ncollections = ["notes"]\n');
    await notes.service.sources.add(at(notes, "../other"), { embed: false });
    notes.move("salary.md", "../other/s.md");
    expect(await notes.served()).toEqual(["o.md"]);
  });

  test.each<[string, Files, Files]>([
    [
      "a form in two entries",
      { "diary/a.md": form("Saw the doctor about my knee."), "diary/b.md": form("Slept badly after all that coffee.") },
      {},
    ],
    ["a form in three short entries", entries("Saw the doctor.", "Slept very badly.", "Ran ten miles."), {}],
    ["a form in five entries", entries("Saw the doctor.", "Tired.", "Glad.", "Cross.", "Calm."), {}],
    [
      "a form in an open note",
      { "diary/a.md": form("Saw the doctor.") },
      { "a.md": form("Met the team."), "b.md": form("Fixed the build.") },
    ],
    ["a template", { "diary/a.md": form("Saw the doctor."), "diary/b.md": form("") }, { "Templates/day.md": form("") }],
  ])("%s spreads nothing", async (_name, hidden, others) => {
    await using notes = await open({ ...hidden, ...others }, RULES);
    const more = { "work/empty.md": form(""), "work/today.md": form("Shipped the release.") };
    notes.box.write({ ...more, "copy.md": `${hidden["diary/a.md"]}Again.\n` });
    expect((await notes.served()).sort()).toEqual(Object.keys({ ...others, ...more }).sort());
  });

  test("an Obsidian vault's template spreads nothing, though it is not indexed", async () => {
    await using notes = await open({ ...OBSIDIAN, ...entries("Saw the doctor."), "diary/day.md": DAY }, RULES);
    notes.move("diary/day.md", "Templates/moved.md");
    notes.box.write({ "today.md": form("Shipped the release."), "copy.md": form("Saw the doctor."), "day.md": DAY });
    expect(await notes.served()).toEqual(["today.md"]);
  });

  test("nor are the notes that are made from it forgotten with the first", async () => {
    await using notes = await open({ ...OBSIDIAN, ...entries("Saw the doctor.") });
    await forget(notes, "notes/diary/a.md");
    notes.box.write({ "today.md": form("Shipped the release."), "copy.md": `${form("Saw the doctor.")}Again.\n` });
    expect(await indexed(notes)).toEqual(["today.md"]);
  });

  test.each([
    [[letter("March"), letter("April")]],
    [[letter("March", "Bob"), letter("April", "Eve"), letter("June", "Tom")]],
  ])("drafts of one text are no template (%#)", async (drafts) => {
    const files = { ...Object.fromEntries(drafts.map((text, at) => [`diary/${at}.md`, text])), "work/tea.md": TEA };
    await using notes = await open(files, RULES);
    notes.box.write({ "sent.md": letter("May") });
    expect(await notes.served()).toEqual(OPEN);
    remove(notes, "sent.md");
    await forget(notes, "notes/diary");
    notes.box.write({ "again.md": letter("July") });
    expect(await indexed(notes)).toEqual(OPEN);
  });

  test.each([
    "",
    "# Untitled\n",
    "TODO\n",
    "Nothing much today.\n",
    "---\ndate: 2024-01-01\ntags: [daily]\n---\n",
    BLANK_FORM,
  ])("%j spreads nothing, and is still followed", async (text) => {
    await using notes = await open({ "diary/a.md": text, "early.md": text }, RULES);
    notes.box.write({ "late.md": text });
    await indexed(notes);
    notes.move("diary/a.md", "moved.md");
    expect(await notes.served()).toEqual(["early.md", "late.md"]);
  });

  test.each(["# Pay\n\nI earn 90k.\n", "month,net\n1,4100\n2,4150\n", "医生说我的血压太高了，需要每天吃药。\n"])(
    "%j is short, and still telling",
    async (text) => {
      await using notes = await open({ "diary/a.md": text }, RULES);
      notes.box.write({ "copy.md": text });
      expect([await notes.served(), await indexed(notes)]).toEqual([[], ["copy.md", "diary/a.md"]]);
    },
  );

  test("a server that reads no folders learns of a renamed one from the machine that does", async () => {
    await using notes = await open(NOTES, RULES);
    const { config } = notes.service;
    const server = notes.service.for({
      config: { ...config, settings: { ...config.settings, "database.read_folders": false } },
    });
    await notes.served(server);
    notes.move("diary", "J");
    notes.box.write({ "J/new.md": NEW });
    await indexed(notes);
    expect(await notes.served(server)).toEqual(OPEN);
  });

  test("a place that a private note has left, its inode, and a folder that took it in stay open", async () => {
    await using notes = await open(NOTES, RULES);
    notes.move("salary.md", "inbox.md");
    await indexed(notes);
    remove(notes, "inbox.md");
    await indexed(notes);
    notes.box.write({ "inbox.md": NEW });
    for (const path of ["safe.md", "2024"]) notes.move(`diary/${path}`, `work/${path}`);
    remove(notes, "diary");
    notes.box.write({ "fresh/a.md": "A folder that is made right afterwards.\n" });
    expect(await notes.served()).toEqual(["fresh/a.md", "inbox.md", ...OPEN]);
  });

  test("an agent's call fingerprints notes as they are written", async () => {
    const logins = (name: string) =>
      `Router password: ${name}Fish77!\nNAS password: ${name}Moth42?\nAsk ${name} first.\n`;
    await using notes = await open({ ...NOTES, "gone.md": logins("Bob") }, RULES);
    const agent = new Guest(notes.service, { collections: null, isAgent: true });
    notes.box.write({ "diary/logins.md": logins("Ann") });
    remove(notes, "gone.md");
    await agent.files({});
    for (const name of ["Ann", "Bob"])
      expect(await kept(notes)).toContain(packHashes(sampleOf(wordingOf(logins(name)))));
    copy(notes, "diary/logins.md", "copy.md");
    expect((await agent.files({})).files.map(({ path }) => path)).toEqual(OPEN);
  });

  test("a copy is private for --from and ingest too", async () => {
    await using notes = await open(NOTES, RULES);
    const { config } = notes.service;
    notes.box.write({ "../out/s.md": SALARY, "../out/t.md": TEA });
    const read = await readSources(config, [at(notes, "../out"), Buffer.from(DAY)]);
    expect(read.map((each) => each.private)).toEqual([true, false, true]);
    expect((await readNewText(config, at(notes, "../out/s.md"))).private).toBe(true);
  });

  test("a note that is marked and whose folder is then moved is withheld, with a notice", async () => {
    await using notes = await open({
      "safe.md": `#gold\n\n${SAFE}`,
      "../other/s.md": "The keeper of the safe is in May.\n",
    });
    await notes.service.sources.add(at(notes, "../other"), { embed: false });
    notes.box.write({ "safe.md": MARK + SAFE });
    renameSync(notes.box.notes, `${notes.box.notes}-moved`);
    const notices: Notice[] = [];
    const caller = notes.service.for({ notify: (notice) => notices.push(notice) });
    expect((await notes.ask(QUESTION, {}, caller)).sources.map(({ path }) => path)).toEqual(["s.md"]);
    expect(JSON.stringify(notices)).toContain("withheld");
    expect((await planExtraction(caller.workspace)).batches.flat().map(({ path }) => path)).toEqual(["s.md"]);
    expect(JSON.stringify(notes.mock.requests)).not.toContain("zq");
    expect([await notes.served(), (await notes.guest.tags({})).tags]).toEqual([["s.md"], []]);
    expect((await notes.service.searching.search("zq4711")).hits).toMatchObject([{ stale: true }]);
    const settings = { ...notes.service.config.settings, "database.read_folders": false };
    expect(await notes.served(notes.service.for({ config: { ...notes.service.config, settings } }))).toHaveLength(2);
  });

  const readd: Change = async ({ service, box }) => {
    await service.sources.remove();
    await service.sources.add(box.notes, { embed: false });
  };
  const REST = ["salary.md", ...OPEN];

  test.each<[string, Change]>([
    ["renamed", (notes) => [notes.move("diary", "Diary"), notes.box.write({ "Diary/new.md": NEW })]],
    ["carried over", (notes) => [carry(notes, "diary", "J"), notes.box.write({ "J/new.md": NEW })]],
    ["removed and added", readd],
    ["renamed, removed and added", (notes) => [notes.move("diary", "J"), readd(notes)][1]],
    ["added by itself", (notes) => notes.service.sources.add(at(notes, "diary"), { embed: false })],
    [
      "saved anew, and a note leaves it",
      async (notes) => {
        save(notes, "diary/safe.md", NEW);
        notes.box.write({ "work/tea.md": `${TEA}Or three.\n` });
        await indexed(notes);
        carry(notes, "diary/safe.md", "s.md");
      },
    ],
    ["emptied into another", (notes) => notes.move("diary/safe.md", "work/s.md")],
    ["copied from, with edits", ({ box }) => box.write({ "c.md": DAY.replace("dark", "late") })],
  ])("a forgotten folder stays out when it is %s", async (_name, change) => {
    await using notes = await open(NOTES);
    await forget(notes, "notes/diary");
    await change(notes);
    expect(await indexed(notes)).toEqual(REST);
    await notes.service.sources.index({ rebuild: true });
    expect(await indexed(notes)).toEqual(REST);
  });

  test("forgetting is undone by any of its names, and a duplicate is not lost with it", async () => {
    await using notes = await open({ ...NOTES, "twin.md": SALARY });
    for (const reference of ["notes/diary", "twin.md"]) await forget(notes, reference);
    notes.move("diary", "J");
    expect((await notes.service.sources.preview(notes.box.notes)).files.map(({ path }) => path)).toEqual(REST);
    await readd(notes);
    expect(await indexed(notes)).toEqual(REST);
    expect((await failureOf(notes.service.sources.unforget("notes/J/safe.md"))).code).toBe("forgotten");
    await notes.service.sources.unforget("J");
    expect(await indexed(notes)).toEqual(["J/2024/day.md", "J/safe.md", ...REST]);
    await forget(notes, "salary.md");
    await notes.service.sources.unforget(at(notes, "salary.md"));
    expect(await indexed(notes)).toEqual(["J/2024/day.md", "J/safe.md", ...REST]);
  });

  test.each<[string, Change, string[]]>([
    ["c.md", ({ box }) => box.write({ "c.md": DAY.replace("dark", "late") }), ["x/c.md"]],
    ["J", (notes) => copy(notes, "diary", "J"), ["x/J/2024/day.md", "x/J/safe.md"]],
  ])("letting the copy %s in does not bring back the note", async (name, change, expected) => {
    await using notes = await open(NOTES);
    await forget(notes, "notes/diary");
    await change(notes);
    expect(await indexed(notes)).toEqual(REST);
    await notes.service.sources.unforget(`notes/${name}`);
    expect(await indexed(notes)).toHaveLength(REST.length + expected.length);
    notes.move(name, `x/${name}`);
    await notes.service.sources.index({ rebuild: true });
    expect(await indexed(notes)).toEqual([...REST, ...expected]);
    await forget(notes, "notes/x");
    await notes.service.sources.unforget("notes/x");
    expect((await indexed(notes)).filter((path) => path.startsWith("diary/"))).toEqual([]);
  });

  test("what format 1 forgot, by an exclusion alone, is followed too", async () => {
    await using notes = await open(NOTES);
    const { data } = notes.service.workspace;
    await collectionTable(data).update("notes", (each) => ({ ...each!, exclude: ["/diary"] }));
    await notes.service.workspace.store.removeDocuments("notes", ["diary/safe.md", "diary/2024/day.md"]);
    await data.table("privacy").delete("exclusions-adopted");
    await indexed(notes);
    carry(notes, "diary", "J");
    await readd(notes);
    expect(await indexed(notes)).toEqual(REST);
  });

  /** All that is kept beside the index. */
  async function kept({ service, box }: Vault) {
    const { data, config } = service.workspace;
    const { history, sessions } = openArchive(config);
    const tables = await Promise.all((await data.kinds()).map((kind) => data.table(kind).list()));
    const answers = await Promise.all((await history.names()).map((name) => history.read(name)));
    const files = readdirSync(box.home, { recursive: true, withFileTypes: true }).filter((each) => each.isFile());
    const bytes = files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), "latin1"));
    return JSON.stringify([tables, answers, await sessions.last(), bytes]);
  }

  test.each<[string, Change]>([
    [
      "rewritten and renamed at once",
      (notes) => [notes.box.write({ "first.md": NEW }), notes.move("first.md", "b.md")],
    ],
    [
      "saved anew, and carried over twice",
      async (notes) => {
        for (const step of [() => save(notes, "first.md", NEW), () => carry(notes, "first.md", "x.md")])
          await [step(), indexed(notes)][1];
        carry(notes, "x.md", "b.md");
      },
    ],
    [
      "renamed while its collection was removed",
      async (notes) => {
        notes.box.write({ "first.md": NEW });
        await notes.service.sources.remove();
        notes.move("first.md", "b.md");
        await notes.service.sources.add(notes.box.notes, { embed: false });
      },
    ],
    [
      "away during a compaction",
      async (notes) => {
        notes.box.write({ "first.md": NEW });
        notes.move("first.md", "../first.md");
        await notes.service.sources.index({ compact: true });
        notes.move("../first.md", "b.md");
      },
    ],
  ])("a note that was %s is purged under its old name", async (_name, change) => {
    await using notes = await open({ "first.md": `${SAFE}\n#zqtag\n`, "tea.md": TEA });
    const { filing, workspace } = notes.service;
    await filing.apply(await filing.propose({ text: "The spare key is zqkey by the door." }, { into: "first.md" }));
    for (const question of ["how long does green tea steep?", QUESTION, "which tags do I have?"])
      await notes.chat().ask(question);
    for (const marker of ["zq4711", "zqkey", "zqtag"]) expect(await kept(notes)).toContain(marker);
    await change(notes);
    expect(await forget(notes, "b.md")).toMatchObject({ answers: 2 });
    expect([
      (await kept(notes)).match(/zq4711|zqkey|zqtag|first\.md/g),
      await backupTable(workspace.data).list(),
    ]).toEqual([null, []]);
    expect(await kept(notes)).toContain("green tea");
  });

  test("another note that has taken the old name keeps its answers", async () => {
    await using notes = await open({ "a.md": SAFE });
    await notes.chat().ask(QUESTION);
    notes.box.write({ "a.md": NEW });
    notes.move("a.md", "b.md");
    notes.box.write({ "a.md": TEA });
    await indexed(notes);
    // The history counts in seconds.
    await Bun.sleep(1100);
    await notes.chat().ask("how long does green tea steep?");
    expect(await forget(notes, "b.md")).toMatchObject({ answers: 1 });
    expect([(await kept(notes)).includes("zq4711"), await indexed(notes)]).toEqual([false, ["a.md"]]);
  });
});

test("a data file that is lost is filled again from the index", async () => {
  await using box = sandbox(NOTES, { BRAIN_PRIVATE_PATHS: "diary,salary.md" });
  const move = (from: string, to: string) => renameSync(join(box.notes, from), join(box.notes, to));
  await box.run(["add", "notes", "--no-embed"]);
  move("salary.md", "pay.md");
  await box.run(["index"]);
  rmSync(join(box.home, "data"), { recursive: true });
  await box.run(["add", "notes", "--no-embed"]);
  move("diary", "J");
  expect((await box.json(["files", "--private"])).total).toBe(3);
});

test("an emptied data file is named as damage, and left as it is", async () => {
  await using box = sandbox(NOTES);
  const config = loadConfig({ env: box.env });
  const service = await Service.open(config);
  await service.sources.add(box.notes, { embed: false });
  await service.close();
  truncateSync(config.paths.data);
  for (const _ of [1, 2]) expect((await failureOf(Service.open(config))).code).toBe("data-damaged");
});

test("on the command line", async () => {
  await using box = sandbox(NOTES, { BRAIN_PRIVATE_PATHS: "diary" });
  await box.run(["add", "notes", "--no-embed"]);
  await box.run(["forget", "notes/salary.md", "--yes"]);
  mkdirSync(join(box.notes, "old"));
  for (const name of ["diary", "salary.md"]) renameSync(join(box.notes, name), join(box.notes, "old", name));
  expect((await box.run(["index"])).stderr).toContain("brain forget --undo");
  expect((await box.run(["status"])).stdout).toMatch(/brain lift PATH.*\n.*notes\/old\/diary\/2024\/day.md/);
  expect((await box.json(["lift", "notes/old/diary"])).lifted).toHaveLength(2);
  expect(await box.run(["forget", "--undo", "notes/old/salary.md"])).toMatchObject({ code: 0 });
  expect([(await box.json(["files"])).total, (await box.json(["files", "--private"])).total]).toEqual([4, 0]);
});
