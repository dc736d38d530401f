/** How many of a set's own questions `ask` answers, and how many on other subjects it refuses. */
import { join } from "node:path";
import { beirQuestions } from "../../src/eval/beir.ts";
import type { EvalQuestion } from "../../src/eval/question-file.ts";
import { readQuestionFile } from "../../src/eval/question-file.ts";
import { runQuestions } from "../../src/eval/run.ts";
import { buildDocument } from "../../src/indexing/document.ts";
import { embedPending } from "../../src/indexing/embed.ts";
import { addSource } from "../../src/indexing/sources.ts";
import { storedCollection } from "../../src/indexing/stored.ts";
import { collectionTable, findCollections } from "../../src/store/collections.ts";
import { inMemory, openWorkspace } from "../../src/store/open.ts";
import type { Workspace } from "../../src/store/workspace.ts";
import { config, LOCOMO, openSet, percent, ROOT, SETS } from "./sets.ts";
import { printRow } from "./timing.ts";

const FAMILIES = [["scifact"], ["cranfield"], LOCOMO, ["hotpotqa"], ["xquad-en"]];
const questionsOf = (name: string): Promise<EvalQuestion[]> => beirQuestions(join(SETS, name));

/** About `count` questions from each family but the set's own. */
async function foreign(name: string, count: number): Promise<EvalQuestion[]> {
  const others = FAMILIES.filter((family) => !family.includes(name));
  const all = await Promise.all(others.map(async (family) => (await Promise.all(family.map(questionsOf))).flat()));
  return all.flatMap((each) => each.filter((_, at) => at % Math.ceil(each.length / count) === 0));
}

/** Some of a set's notes in an index of their own. */
async function part(
  name: string,
  keep: (place: number) => boolean,
): Promise<{ workspace: Workspace; paths: Set<string> }> {
  const whole = await openSet(name);
  const workspace = await openWorkspace(inMemory(whole.config));
  const [collection] = await findCollections(whole.data);
  await collectionTable(workspace.data).put(collection!.name, { ...collection!, kind: "stored", root: null });
  const notes = (await whole.store.documents({})).filter((_, place) => keep(place));
  for (const note of notes) {
    const bytes = await Bun.file(join(collection!.root!, note.path)).bytes();
    await workspace.store.replaceDocuments([await buildDocument(whole.config, { ...note, origin: "upload", bytes })]);
  }
  await embedPending(workspace);
  return { workspace, paths: new Set(notes.map(({ path }) => path)) };
}

type Trial = { workspace: Workspace; own: EvalQuestion[]; other: EvalQuestion[] };

async function report(label: string, trials: Trial[]): Promise<void> {
  const cells: string[] = [];
  for (const retrieval of ["hybrid", "keyword"] as const) {
    for (const side of ["own", "other"] as const) {
      const right: boolean[] = [];
      for (const trial of trials) {
        const questions = trial[side].map((question) => ({ ...question, expected: {} }));
        const { outcomes } = await runQuestions(trial.workspace, label, questions, { retrieval });
        right.push(...outcomes.map(({ refused }) => refused === (side === "other")));
      }
      cells.push(percent(right));
    }
  }
  printRow(label, ...cells);
}

async function ofPart(name: string, keep: (place: number) => boolean, other?: EvalQuestion[]): Promise<Trial> {
  const { workspace, paths } = await part(name, keep);
  const sides = Map.groupBy(await questionsOf(name), ({ expected }) =>
    Object.keys(expected).every((path) => paths.has(path)),
  );
  return { workspace, own: sides.get(true) ?? [], other: other ?? sides.get(false)! };
}

const only = process.env.BRAIN_BENCH_ONLY ?? "";
printRow("Notes", "answered", "refused", "answered, keywords", "refused, keywords");
for (const family of FAMILIES.filter(([name]) => new RegExp(only).test(name!))) {
  const trials: Trial[] = [];
  for (const name of family) {
    trials.push({
      workspace: await openSet(name),
      own: await questionsOf(name),
      other: await foreign(name, 100 / family.length),
    });
  }
  await report(family[0]!.replace("-01", ""), trials);
}
const threes: Trial[] = [];
for (let round = 0; round < 10; round++)
  threes.push(await ofPart("xquad-en", (place) => place % 80 === 7 * round, await foreign("xquad-en", 10)));
await report("three xquad-en notes", threes);
// An article is five paragraphs in a row.
const half = (which: number): Promise<Trial> => ofPart("xquad-en", (place) => Math.floor(place / 5) % 2 === which);
await report("xquad-en, each half of the articles left out", [await half(0), await half(1)]);

const LINKED = join(ROOT, "test/fixtures/linked-notes");
const vault = await openWorkspace(inMemory(config));
await addSource(vault, join(LINKED, "notes"));
const labelled = await readQuestionFile(join(LINKED, "everyday.jsonl"));
const [own, other] = [true, false].map((has) =>
  labelled.filter(({ expected }) => Object.keys(expected).length > 0 === has),
);
await report("83 linked notes", [{ workspace: vault, own: own!, other: other! }]);

const everyday = (await Bun.file(join(ROOT, "test/fixtures/everyday.tsv")).text())
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split("\t"));
const halves = [0, 1].map((half) => everyday.filter((_, at) => at % 2 === half));
const indexes: Workspace[] = [];
for (const rows of halves) {
  const workspace = await openWorkspace(inMemory(config));
  await storedCollection(workspace, "notes");
  for (const [title, text] of rows) {
    const bytes = Buffer.from(`# ${title}\n\n${text}\n`);
    const note = { collection: "notes", path: `${title}.md`, modified: 0, stamp: "", bytes };
    await workspace.store.replaceDocuments([await buildDocument(config, { ...note, origin: "upload" })]);
  }
  await embedPending(workspace);
  indexes.push(workspace);
}
for (const [label, column] of [
  ["their own words", 2],
  ["other words", 3],
] as const) {
  const asked = halves.map((rows) => rows.map((row) => ({ id: row[0]!, question: row[column]!, expected: {} })));
  const trials = indexes.map((workspace, half) => ({ workspace, own: asked[half]!, other: asked[1 - half]! }));
  await report(`24 everyday notes, asked in ${label}`, trials);
}
