import { expect, test } from "bun:test";
import { existsSync, lstatSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readNewText } from "../../src/curate/incoming.ts";
import { idleRules, liftSavedRules, ruleProblems } from "../../src/privacy/status.ts";
import { examine } from "../../src/service/doctor/doctor.ts";
import { inspectConfig, loadConfig } from "../../src/settings/config.ts";
import { writeSetting } from "../../src/settings/file.ts";
import { failureOf } from "../support/models.ts";
import { sandbox, writeFiles } from "../support/sandbox.ts";
import { MARK, QUESTION, SAFE, vault } from "./support.ts";

const paths = (...rules: string[]) => `[private]\npaths = ${JSON.stringify(rules)}\n`;
const NOTES = { "diary/a.md": SAFE, "open.md": "Tea." };

const MARKED: Record<string, string> = {
  "logseq.md": "private:: true\n\n- text",
  "bullet.md": "- a block\n  private:: true",
  "dataview.md": "Met Ada. [private:: true]",
  "tags.md": "tags:: health, private\n\n- text",
  "page-tag.md": "tags:: [[Private]]\n",
  "bracketed.md": "- text #[[private]]",
  "tag.txt": "Blood test. #private",
  "nested.txt": "#private/health\n\nBlood test.",
  "field.txt": "private:: yes\n",
  "unclosed.md": "---\ntitle: x\nprivate: true\n\n# Text\n",
  "unclosed-tags.md": "---\ntags:\n  - private\n\n# Text\n",
  "comment.md": "<!-- by a template -->\n---\nprivate: true\n---\ntext",
  "percent.md": "%% x %%\n\n---\ntags: [private]\n---\ntext",
  "after-title.md": "# Title\n\n---\nprivate: true\n---\ntext",
  "no-break.md": "---\nprivate:\u00a0true\n---\ntext",
  "no-break-fence.md": "---\u00a0\nprivate: true\n---\ntext",
  "no-break-tags.md": "---\ntags:\u00a0[private]\n---\ntext",
  "long-dash.md": "—\nPrivate: “Yes”\n—\ntext",
  "windows.md": "\ufeff---\r\nprivate: true\r\n\r\ntext",
};
const UNMARKED: Record<string, string> = {
  "code.md": "```\n---\nprivate: true\n---\nprivate:: true\n```\nand `private:: true`",
  "false.md": "private:: false\n",
  "longer.txt": "#privateer and example.org/#private",
  "prose.md": "The beach is private: true to its name.",
};

test("the marks that people write are honoured, and talk of them is not", async () => {
  await using notes = await vault({ ...MARKED, ...UNMARKED });
  expect(await notes.served()).toEqual(Object.keys(UNMARKED));
});

test.each([
  ["Diary", ["diary/x.md"]],
  ["{diary,health}", ["diary/x.md", "health/y.md"]],
  ["{diary/, health/}", ["diary/x.md", "health/y.md"]],
  ["a/*.md", ["a/b/diary.md", "a/xb.md"]],
  ["a/**/b.md", ["a/xb.md"]],
  ["ÄRZTE", ["ärzte/z.md"]],
  ["[old]", ["[old]/w.md"]],
])("the rule %s, from a variable, covers %j", async (rule, hidden) => {
  const all = ["[old]/w.md", "a/b/diary.md", "a/xb.md", "diary/x.md", "health/y.md", "ärzte/z.md"];
  await using notes = await vault(Object.fromEntries(all.map((path) => [path, "text"])));
  const served = await notes.served(notes.caller({ BRAIN_PRIVATE_PATHS: rule }));
  expect(all.filter((path) => !served.includes(path))).toEqual(hidden);
});

test("no caller takes a rule away, and a passing one leaves none behind", async () => {
  await using notes = await vault({ ...NOTES, "tag.md": "#private", "b.md": "b" }, { toml: paths("diary") });
  writeFileSync(join(notes.box.dir, "other.toml"), "[private]\ntags = []\n");
  const callers = [
    { BRAIN_PRIVATE_PATHS: "b.md", BRAIN_PRIVATE_TAGS: "other" },
    { BRAIN_PRIVATE_PATHS: "b.md", BRAIN_CONFIG: join(notes.box.dir, "other.toml") },
  ];
  for (const env of callers) expect(await notes.served(notes.caller(env))).toEqual(["open.md"]);
  expect(await notes.served()).toEqual(["b.md", "open.md"]);
});

test("a rule in force at add is saved with the index, until its owner unsets it", async () => {
  await using notes = await vault(NOTES, { env: { BRAIN_PRIVATE_PATHS: "diary" } });
  const other = notes.caller();
  await other.sources.index({ embed: false });
  expect(await notes.served(other)).toEqual(["open.md"]);
  expect((await other.upkeep.status()).privacy.rules).toContainEqual({
    key: "private.paths",
    value: "diary",
    notes: 1,
    followed: 0,
    saved: true,
  });
  expect((await readNewText(other.config, join(notes.box.notes, "diary/a.md"))).private).toBe(true);
  await liftSavedRules(other.config, "private.paths");
  expect(await notes.served(other)).toHaveLength(2);
});

test("a running process follows config.toml, and sends nothing while it is broken or gone", async () => {
  await using notes = await vault(NOTES, { toml: paths("diary") });
  notes.configure(paths());
  expect(await notes.served()).toHaveLength(2);
  notes.configure(paths("open.md"));
  expect(await notes.served()).toEqual(["diary/a.md"]);
  for (const spoil of [() => notes.configure("[private\n"), () => rmSync(notes.service.config.paths.configFile)]) {
    spoil();
    expect((await failureOf(notes.served())).code).toBe("bad-config");
    const asked = notes.chat().ask(QUESTION, { includePrivate: true });
    expect([(await failureOf(asked)).code, notes.mock.requests.length]).toEqual(["bad-config", 0]);
    expect((await notes.service.searching.search("safe")).hits).toHaveLength(1);
  }
});

test("a config.toml that was left empty ends no rule, and unset does", async () => {
  await using notes = await vault(NOTES, { toml: paths("diary") });
  notes.configure("");
  await notes.service.sources.index();
  expect(await notes.served()).toEqual(["open.md"]);
  await liftSavedRules(notes.service.config, "private.paths");
  expect(await notes.served()).toHaveLength(2);
});

test("a rule that covers nothing is named by status, doctor and config validate", async () => {
  await using notes = await vault({ ...NOTES, "m.md": MARK }, { toml: paths("diary", "/moved/away") });
  const { privacy } = await notes.service.upkeep.status();
  expect(privacy).toMatchObject({
    notes: 2,
    marked: 1,
    rules: [{ notes: 0 }, { value: "diary", notes: 1 }, { notes: 0 }],
  });
  expect((await notes.service.reading.files({ onlyPrivate: true })).files.map(({ path }) => path)).toEqual([
    "diary/a.md",
    "m.md",
  ]);
  const named = [{ message: expect.stringContaining('"/moved/away"') }];
  expect(idleRules(privacy)).toMatchObject(named);
  expect(await ruleProblems(notes.service.config)).toMatchObject(named);
  const config = loadConfig({ env: { ...notes.box.env, BRAIN_MODELS_DIR: join(notes.box.dir, "none") } });
  const checks = await examine({ config, notify() {} });
  expect(checks.filter(({ id, status }) => id === "privacy" && status === "warn")).toMatchObject(named);
});

test("a config.toml whose link leads nowhere is an error, and the link is kept", async () => {
  await using box = sandbox();
  const file = join(box.home, "config.toml");
  mkdirSync(box.home);
  symlinkSync(join(box.dir, "away/config.toml"), file);
  expect(() => loadConfig({ env: box.env })).toThrow("cannot be read");
  expect(() => writeSetting(inspectConfig({ env: box.env }), "search.limit", 3)).toThrow("cannot be read");
  expect([lstatSync(file).isSymbolicLink(), existsSync(file)]).toEqual([true, false]);
});

test.each([paths("diary"), paths("~/notes/diary"), '[private]\ncollections = ["Notes"]'])(
  "a private note stays so through a link and through ingest: %j",
  async (toml) => {
    await using notes = await vault(NOTES, { toml });
    const { box, service } = notes;
    const work = join(box.dir, "work");
    writeFiles(work, { "w.md": "Work." });
    symlinkSync(join(box.notes, "diary"), join(work, "linked"));
    await service.sources.add(work, { embed: false, followLinks: true });
    const text = await readNewText(service.config, join(box.notes, "diary/a.md"));
    await service.filing.apply(await service.filing.propose(text, { collection: "work", folder: ".", asNew: true }));
    expect((await service.reading.files({ collections: ["work"] })).files).toHaveLength(3);
    expect((await notes.served()).filter((path) => path !== "open.md")).toEqual(["w.md"]);
  },
);

test("ignore files count as in git and Obsidian, those of the folders above too", async () => {
  await using notes = await vault({
    ".git/config": "[core]\n\tignorecase = true\n",
    ".gitignore": "private/\n/Work/top.md\n",
    ".obsidian/app.json": '{"userIgnoreFilters":["work/archive/"]}',
    ...Object.fromEntries(["Private/a.md", "Archive/b.md", "top.md", "kept.md"].map((path) => [`Work/${path}`, "x"])),
    "private/asked-for/c.md": "x",
  });
  expect(await notes.served()).toEqual(["Work/kept.md"]);
  for (const folder of ["Work", "private/asked-for"])
    await notes.service.sources.add(join(notes.box.notes, folder), { embed: false });
  expect(await notes.served()).toEqual(["kept.md", "c.md"]);
});

test.each([".brainignore", "diary/.gitignore"])(
  "a %s that cannot be read is an error, and lets nothing in",
  async (name) => {
    await using notes = await vault({ ...NOTES, [name]: "a.md\n" });
    rmSync(join(notes.box.notes, name));
    symlinkSync("/nowhere/at/all", join(notes.box.notes, name));
    expect(await failureOf(notes.service.sources.index())).toMatchObject({ message: expect.stringContaining(name) });
    expect(await notes.served()).toEqual(["open.md"]);
  },
);
