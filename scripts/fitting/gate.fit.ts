/** Fits the gate, which tells a question on the notes' subjects from one on others. */
import { join } from "node:path";
import { readQuestionFile } from "../../src/eval/question-file.ts";
import { buildDocument } from "../../src/indexing/document.ts";
import { embedPending } from "../../src/indexing/embed.ts";
import { storedCollection } from "../../src/indexing/stored.ts";
import { GATE } from "../../src/search/confidence/gate.fitted.ts";
import { FUSION } from "../../src/search/rank/fusion.fitted.ts";
import { prepareScope, retrieve } from "../../src/search/search.ts";
import { inMemory, openWorkspace } from "../../src/store/open.ts";
import type { Workspace } from "../../src/store/workspace.ts";
import { weightedSum } from "../../src/vectors/linear.ts";
import { config, ROOT } from "../benchmarks/sets.ts";
import { printRow } from "../benchmarks/timing.ts";
import { type Body, groupsOf, IS_ENGLISH, publicSets, REAL, realNotes, sample, share, weighted } from "./bodies.ts";
import { leavingOut, saveLeftOut, withWeights } from "./left-out.ts";
import { type Example, fitLogistic, writeWeights } from "./logistic.ts";

const WORDS = ["coverage", "match", "phrases", "named", "missingEntity", "logCorpusSize", "manyNotes", "logWords"];
const FEATURES = { keyword: WORDS, hybrid: [...WORDS, "closest", "few", ...(IS_ENGLISH ? [] : ["first", "unspaced"])] };
/**
 * The threshold answers this share of the questions on real notes. Keywords alone cannot keep up with people's own words,
 * and the multilingual embedder tells subjects apart less well.
 */
const ANSWERED = { keyword: 0.9, hybrid: IS_ENGLISH ? 0.985 : 0.968 };

/** Model-labelled. No small index answers these, and the public sets have none so short. */
const SHORT =
  `Who resigned? Who scored? Who lied? What broke? What exploded? Who got married? Which team lost? Who was elected?
  Where is the treasure? Who is the murderer? When was the coronation? How deep is the lake? Where is the lighthouse?
  Who signed the treaty? What is the verdict? Why was it cancelled? When does the circus open? Who owns the yacht?
  Where is my telescope? What colour is the parrot? How tall is the tower? Who conducts the choir? What is a quasar?
  Is the volcano active?`.split(/(?<=\?)\s+/);

type Trial = { family: string; workspace: Workspace; own: string[]; unrelated: string[] };
type Row = Example & { family: string };

const byFamily = new Map<string, Record<string, unknown>>();
const useFusion = await leavingOut("fusion", FUSION);

async function indexOf(notes: [title: string, text: string][]): Promise<Workspace> {
  const workspace = await openWorkspace(inMemory(config));
  await storedCollection(workspace, "notes");
  for (const [title, text] of notes) {
    const note = { collection: "notes", path: `${title}.md`, modified: 0, stamp: "", bytes: Buffer.from(text) };
    await workspace.store.replaceDocuments([await buildDocument(config, { ...note, origin: "upload" })]);
  }
  await embedPending(workspace);
  return workspace;
}

/** A new user has few notes, and short ones. These are model-labelled: each has a question in its words and one in others. */
async function smallIndexes(foreign: string[]): Promise<Trial[]> {
  const table = await Bun.file(join(ROOT, "test/fixtures/everyday.tsv")).text();
  const rows = table
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));
  const trials: Trial[] = [];
  for (const [parts, count] of [
    [2, 2],
    [8, 8],
    [24, 12],
    [48, 12],
  ] as const) {
    for (let part = 0; part < count; part++) {
      const [inside, outside] = [true, false].map((is) => rows.filter((_, at) => (at % parts === part) === is));
      const workspace = await indexOf(inside!.map(([title, text]) => [title!, `# ${title}\n\n${text}\n`]));
      const own = inside!.flatMap((row) => [row[2]!, row[3]!]);
      const unrelated = [
        ...sample(outside!.slice(part), inside!.length).map((row) => row[2]!),
        ...sample(foreign.slice(part), 3),
        ...sample(SHORT.slice(part), 4),
      ];
      trials.push({ family: "1 to 24 short notes", workspace, own, unrelated });
    }
  }
  const linked = join(ROOT, "test/fixtures/linked-notes");
  const paths = [...new Bun.Glob("**/*.md").scanSync(join(linked, "notes"))].sort();
  const notes = await Promise.all(
    paths.map(
      async (path): Promise<[string, string]> => [
        path.slice(0, -3),
        await Bun.file(join(linked, "notes", path)).text(),
      ],
    ),
  );
  const own = (await readQuestionFile(join(linked, "everyday.jsonl"))).flatMap(({ question, expected }) =>
    Object.keys(expected).length > 0 ? question : [],
  );
  return [
    ...trials,
    { family: "83 short notes", workspace: await indexOf(notes), own, unrelated: sample(foreign, 60) },
  ];
}

async function rowsOf({ family, workspace, own, unrelated }: Trial, retrieval: "keyword" | "hybrid"): Promise<Row[]> {
  useFusion(family);
  const scope = await prepareScope(workspace, { retrieval });
  const rows: Row[] = [];
  for (const question of [...own, ...unrelated]) {
    const { evidence, candidates } = await retrieve(workspace, question, scope, { retrieval }, 10);
    const label = own.includes(question);
    // Without vectors, a question that shares no word with any note is refused whatever the weights.
    const isDecided = candidates.length === 0 || (retrieval === "hybrid" && !("closest" in evidence.features));
    if (!isDecided) rows.push({ family, label, features: evidence.features });
  }
  return rows;
}

function fit(rows: Row[], names: string[], answered: number): Record<string, number> {
  const sides = [true, false].flatMap((label) => weighted(rows.filter((row) => row.label === label)));
  // Refusing a question that the notes answer is the worse mistake.
  const weights = fitLogistic(
    sides.map((row) => ({ ...row, weight: row.weight * (row.label ? 3 : 1) })),
    names,
    3e-4,
  );
  const real = rows.filter(({ family, label }) => label && REAL.includes(family));
  const odds = real.map(({ features }) => weightedSum(weights, features)).sort((a, b) => a - b);
  const at = Math.floor((1 - answered) * odds.length);
  return { ...weights, bias: Number((weights.bias! - (odds[at - 1]! + odds[at]!) / 2).toFixed(3)) };
}

/** For each family, the shares answered and refused by weights that were fitted without it. */
function leftOut(rows: Row[], retrieval: "keyword" | "hybrid"): Map<string, [boolean[], boolean[]]> {
  const [names, answered] = [FEATURES[retrieval], ANSWERED[retrieval]];
  const results = new Map<string, [boolean[], boolean[]]>();
  for (const [family, own] of Map.groupBy(rows, (row) => row.family)) {
    const weights = fit(
      rows.filter((row) => row.family !== family),
      names,
      answered,
    );
    byFamily.getOrInsert(family, {})[retrieval] = withWeights(GATE, retrieval, weights)[retrieval];
    for (const { label, features } of own) {
      for (const group of groupsOf(family)) {
        results.getOrInsert(group, [[], []])[label ? 0 : 1].push(weightedSum(weights, features) >= 0 === label);
      }
    }
  }
  return results;
}

const sets = await publicSets({
  ...(IS_ENGLISH && { scifact: 100, cranfield: 100, locomo: 100, hotpotqa: 53 }),
  ...(!IS_ENGLISH && { "xquad-es": 60, "xquad-ru": 60 }),
  "xquad-en": 100,
  "xquad-de": 60,
  "xquad-tr": 60,
  "xquad-zh": 60,
});
const questionsOf = (test: (family: string) => boolean): string[] =>
  sets.flatMap(({ family, questions }) => (test(family) ? questions.map(({ question }) => question) : []));
const general = questionsOf((family) => family === "locomo" || family === "xquad-en");
const real = await realNotes();

/** In the body's own language where there are any, since those in another are easier to refuse. */
function strangersTo({ family, unrelated }: Body): string[] {
  if (unrelated)
    return [
      ...unrelated,
      ...sample(
        questionsOf((other) => other === `xquad-${family.slice(0, 2)}`),
        12,
      ),
      ...sample(general, 6),
    ];
  if (real.some((each) => each.family === family)) return general;
  if (IS_ENGLISH)
    return questionsOf(
      (other) => other !== family && !/xquad-(?!en)/.test(other) && !(other + family).match(/xquad.*xquad/),
    );
  const same = real.filter((each) => each.family.startsWith(`${family.slice(-2)}-`));
  return (same.length > 0 ? same : real.filter((each) => !each.unrelated)).flatMap(({ questions }) =>
    questions.map(({ question }) => question),
  );
}

const trials: Trial[] = [...real, ...sets].map((body, at) => {
  const { family, workspace, questions } = body;
  const unrelated = sample(strangersTo(body).slice(at % 2), family === "locomo" ? 30 : 100);
  return { family, workspace, own: questions.map(({ question }) => question), unrelated };
});
trials.push(...(await smallIndexes(general)));

for (const retrieval of IS_ENGLISH ? (["keyword", "hybrid"] as const) : (["hybrid"] as const)) {
  const rows: Row[] = [];
  for (const trial of trials) rows.push(...(await rowsOf(trial, retrieval)));
  const [names, answered] = [FEATURES[retrieval], ANSWERED[retrieval]];
  Object.assign(GATE, withWeights(GATE, retrieval, fit(rows, names, answered)));
  printRow(`${retrieval}, left out`, "answered", "unrelated refused");
  for (const [family, sides] of leftOut(rows, retrieval)) printRow(family, ...sides.map(share));
}
await saveLeftOut("gate", byFamily);
await writeWeights("src/search/confidence/gate.fitted.ts", "gate", { GATE });
process.exit(0);
