import { expect, test } from "bun:test";
import { applyPatch } from "diff";
import { diffOf } from "../../src/curate/compose.ts";
import { describeFolder } from "../../src/curate/map.ts";
import { namesFor } from "../../src/curate/naming.ts";
import { proposeFiling } from "../../src/curate/propose.ts";
import { vault } from "../graph/vault.ts";
import { seenWith } from "../support/audience.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { seeded } from "../support/random.ts";
import { hasShared } from "../support/sandbox.ts";
import { BOILER, HOUSE } from "./house.ts";
import { refile } from "./refile.ts";

test.each([
  { name: "a copy", text: BOILER, action: "repeat", path: "home/boiler.md" },
  {
    name: "a copy with CRLF and a BOM",
    text: `\ufeff${BOILER.replaceAll("\n", "\r\n")}`,
    action: "repeat",
    path: "home/boiler.md",
  },
  {
    name: "one of its sentences",
    text: "The plumber services the boiler in October.",
    action: "repeat",
    path: "home/boiler.md",
  },
  { name: "a changed sign", text: "The boiler pressure should be -1.5 bar.", action: "append", path: "home/boiler.md" },
  {
    name: "a remark",
    text: "The plumber says the boiler needs a new pressure valve.",
    action: "append",
    path: "home/boiler.md",
  },
  {
    name: "a private remark",
    text: "The boiler plumber overcharges. #private",
    action: "new",
    path: "inbox/the-boiler-plumber-overcharges.md",
  },
  {
    name: "a recipe",
    text: "# Leek Soup\n\nSimmer leeks in stock with butter.",
    action: "new",
    path: "recipes/leek-soup.md",
  },
  {
    name: "another day's meeting",
    text: "---\ndate: 2026-03-16\n---\n# Standup\n\nThe release is blocked on review. Sam fixes the build.",
    action: "new",
    path: "meetings/2026-03-16-standup.md",
  },
  { name: "the unrelated", text: "Zebras cannot be tamed.", action: "new", path: "inbox/zebras-cannot-be-tamed.md" },
])("with no model, $name is filed as $action", async ({ text, action, path }) => {
  await using box = await vault(HOUSE);
  expect(await proposeFiling(box.workspace, { text })).toMatchObject({ action, path, decidedBy: "similarity" });
});

test("of a later version, only the new paragraphs are added", async () => {
  await using box = await vault(HOUSE);
  const proposal = await proposeFiling(box.workspace, { text: `${BOILER}\nBleed the radiators first.\n` });
  expect(proposal).toMatchObject({ action: "append", added: "\nBleed the radiators first.\n" });
});

test("a long text that quotes a whole note is no version of it", async () => {
  await using box = await vault(HOUSE);
  const text = `# Survey\n\n${"The roof and the walls are sound.\n\n".repeat(40)}${BOILER}`;
  expect((await proposeFiling(box.workspace, { text })).action).toBe("new");
});

test("a short remark goes to the long note that it names", async () => {
  const details = Array.from({ length: 40 }, (_, at) => `detail${at}`).join(" ");
  const note = `---\ncreated: 2026-01-05\n---\n# Session tokens\n\n${details}`;
  await using box = await vault({ ...HOUSE, "session-tokens.md": note });
  const proposal = await proposeFiling(box.workspace, { text: "Session tokens now expire after 30 minutes." });
  expect(proposal).toMatchObject({ action: "append", path: "session-tokens.md" });
});

test("a new note gets the tags and links of its kind, but none of a private note", async () => {
  await using box = await vault({
    ...HOUSE,
    "recipes/secret-soup.md": "#private #mine Simmer leeks in stock with butter and salt.",
  });
  const text = "# Leek Soup\n\nLike Onion Soup: simmer leeks in stock with butter.\n";
  const { added } = await proposeFiling(box.workspace, { text });
  expect(added).toStartWith(`---\ntags:\n  - cooking\n---\n${text}\nRelated: [[onion-soup]]`);
  expect(added).not.toMatch(/secret|mine|private/);
  expect((await proposeFiling(box.workspace, { text }, { plain: true })).added).toBe(text);
});

test("a folder's description draws texts to it", async () => {
  await using box = await vault({ ...HOUSE, "wild/.keep": "" });
  await describeFolder(box.workspace, "wild", "Animals: zebras, lions and taming them");
  expect((await proposeFiling(box.workspace, { text: "Zebras cannot be tamed." })).path).toStartWith("wild/");
});

test.each([
  ["The boiler pressure should be 2 bar.", "The boiler pressure should be 1.5 bar."],
  ["The plumber services the boiler in March.", "The plumber services the boiler in October."],
  ["The boiler is not under warranty.", "The boiler is under warranty."],
  ["The boiler pressure should be 1.5 bar when cold.", undefined],
  ["The plumber services the boiler in October 2027.", undefined],
  ["The boiler cost 2,000 pounds.", undefined],
])("the conflict of %j", async (text, quote) => {
  await using box = await vault(HOUSE);
  const { conflicts } = await proposeFiling(box.workspace, { text });
  expect(conflicts).toMatchObject(quote ? [{ statement: text, existing: { path: "home/boiler.md", quote } }] : []);
  if (quote) expect(BOILER.split("\n")[conflicts[0].existing.line - 1]).toContain(quote);
});

test.each([
  { names: ["my-note", "other-note"], title: "Ann's Big Plan", name: "anns-big-plan" },
  { names: ["my_note", "other_note"], title: "Big Plan", name: "big_plan" },
  { names: ["Blade Runner", "Out of Control"], title: "lord of the rings", name: "Lord of the Rings" },
  { names: ["Board games", "Buy wisely"], title: "tax-return", name: "Tax return" },
  { names: ["2026-01-01 Kick off", "2026-01-08 Review"], title: "Budget", name: "2026-03-09 Budget" },
  { names: ["202601011200 An idea", "202601021300 More"], title: "Budget", name: "202603091430 Budget" },
  { names: ["2026-01-01", "2026-01-02"], title: "Rain", name: "2026-03-09" },
  { names: [], title: "../../.ssh/keys: a|b", name: "Ssh keys a b" },
  { names: [], title: "...", name: "Untitled" },
  { names: ["план"], title: "Новый план", name: "новый план" },
])("among $names, $title is called $name", ({ names, title, name }) => {
  expect(namesFor(title, names, "2026-03-09 14:30:00").next().value).toBe(name);
});

test("any title gives a plain file name, and any diff applies", () => {
  const { pick, int } = seeded(7);
  const some = (pieces) => Array.from({ length: int(12) }, () => pick(pieces)).join("");
  for (let round = 0; round < 300; round++) {
    const title = some([
      "..",
      "/",
      "\\",
      "\0",
      " ",
      "-",
      "_",
      "~$",
      "🌱".repeat(40),
      "a",
      "2026-01-01",
      "\ud800",
      "\n",
    ]);
    const name = namesFor(title, pick([[], ["a-b"], ["2026-01-01 A"]]), "2026-03-09 14:30:00").next().value;
    expect(name).toMatch(/^[^./\\\p{Cc}\p{Cs}][^/\\\p{Cc}\p{Cs}]*$/u);
    expect(Buffer.byteLength(name)).toBeLessThan(200);
    const [before, added] = [some(["a", "\n", "- b\n"]), `${some(["c", "\n", "+"])}\n`];
    expect(applyPatch(before, diffOf("n.md", before, added))).toBe(before + added);
  }
});

const DOUBTFUL = "# Heating\n\nA fitter comes each autumn to look at the boiler and its pressure.";
const conflict = { statement: "A fitter comes each autumn", note: 1, existing: "The plumber services the boiler" };

test.each([
  {
    name: "a note that the text does not name",
    reply: { action: "append", note: 1, conflicts: [conflict] },
    expected: {
      action: "new",
      path: "home/heating.md",
      decidedBy: "model",
      conflicts: [{ statement: conflict.statement }],
    },
  },
  {
    name: "an invented quotation",
    reply: { action: "new", conflicts: [{ ...conflict, existing: "Nobody ever comes" }] },
    expected: { conflicts: [] },
  },
  {
    name: "a path for a folder",
    reply: { action: "new", folder: "../..", title: "../../x" },
    expected: { path: "home/heating.md" },
  },
  {
    name: "a note that was not offered",
    reply: { action: "append", note: 99 },
    expected: { action: "new", decidedBy: "similarity" },
  },
  { name: "no JSON", reply: "I would rather not {", expected: { action: "new", decidedBy: "similarity" } },
])("a model's reply with $name", async ({ reply, expected }) => {
  using mock = mockProvider(`Here:\n\`\`\`json\n${JSON.stringify(reply)}\n\`\`\``);
  await using box = await vault(HOUSE, mock.env.anthropic);
  expect(await proposeFiling(box.workspace, { text: DOUBTFUL })).toMatchObject(expected);
  expect(mock.requests).toHaveLength(1);
});

test("a provider that fails leaves the proposal to similarity", async () => {
  using mock = mockProvider(new Response("{}", { status: 401 }));
  await using box = await vault(HOUSE, mock.env.anthropic);
  expect(await proposeFiling(box.workspace, { text: DOUBTFUL })).toMatchObject({
    action: "new",
    decidedBy: "similarity",
  });
  expect(box.notices.at(-1).message).toStartWith("Filing by similarity alone.");
});

test("a remote model gets no clear case, private text, private note or private folder", async () => {
  using mock = mockProvider('{"action":"new"}');
  const files = { ...HOUSE, "diary/feud.md": "I owe the plumber money for the boiler." };
  await using box = await vault(files, { ...mock.env.anthropic, BRAIN_PRIVATE_PATHS: "diary" });
  await proposeFiling(box.workspace, { text: BOILER });
  await proposeFiling(box.workspace, { text: `${DOUBTFUL} #private` });
  await proposeFiling(box.workspace, { text: "The plumber inspects the boiler." }, { folder: "diary/new" });
  expect(mock.requests).toHaveLength(0);
  await proposeFiling(box.workspace, { text: DOUBTFUL });
  expect(mock.requests[0].text).not.toMatch(/diary|feud|money/);
  await proposeFiling(seenWith(box.workspace, true), { text: DOUBTFUL });
  expect(mock.requests[1].text).toContain("money");
  const unseen = await proposeFiling(seenWith(box.workspace, false), { text: files["diary/feud.md"] });
  expect(JSON.stringify(unseen)).not.toMatch(/diary|feud/);
});

// The weights were adjusted on this vault, so the floor only guards against a loss.
test.skipIf(!hasShared)("notes of a real vault go back to their folders, and copies are repeats", async () => {
  const trials = await refile(false);
  expect(trials.filter(({ folder, chosen }) => chosen === folder).length / trials.length).toBeGreaterThanOrEqual(0.8);
  expect(trials.filter(({ copy }) => copy !== "repeat")).toEqual([]);
});
