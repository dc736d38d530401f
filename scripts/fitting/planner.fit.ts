/**
 * Fits the planner on the model-written questions of `wordings/`: one model over cues and words, and for each default
 * embedder one over cues and the embedding. It reports on fifths that are left out in turn.
 */
import { basename, join } from "node:path";
import {
  chancesOf,
  KINDS,
  type Kind,
  LABELS,
  type Label,
  likeliestKind,
  type Model,
  oddsOf,
  type Weights,
} from "../../src/answer/plan/classify.ts";
import { readWording, type Wording } from "../../src/answer/plan/wording.ts";
import type { Language } from "../../src/language/languages.ts";
import { PROFILES } from "../../src/models/catalogue.ts";
import { sum } from "../../src/vectors/numbers.ts";
import { dot } from "../../src/vectors/quantise.ts";
import { embedded, packed } from "./directions.ts";
import { writeWeights } from "./logistic.ts";

type Example = {
  code: string;
  label: string;
  wording: Wording;
  targets: Partial<Record<Label, number>>;
  original?: Example;
};
type Row = { names: string[]; vector?: Float32Array; targets: Example["targets"] };

const FOLDS = 5;
const STEPS = 150;
/** A word that fewer questions have would only be learnt by heart. */
const LEAST_QUESTIONS = 3;
const PENALTY = { cue: 3e-5, gram: 5e-4, sparse: 5e-5, direction: 3e-4 };
/** An embedding's numbers are small, and the questions lie close together. */
const SPREAD = 3;

function targetsOf(label: string): Example["targets"] {
  if (label === "follow-up") return { follows: 1 };
  // Its "it" or "they" points at nothing. It is about no notes, so vagueness is not measured from it.
  if (label === "world fact") return targetsOf("fact");
  const [kind, remark] = label.split(", ");
  return {
    ...Object.fromEntries(KINDS.map((each) => [each, Number(each === kind)])),
    ...(kind !== "small-talk" && { follows: Number(kind === "reformat") }),
    ...(kind !== "small-talk" && kind !== "reformat" && { noSubject: Number(Boolean(remark)) }),
  };
}

async function readExamples(): Promise<Example[]> {
  const examples: Example[] = [];
  for (const file of [...new Bun.Glob("wordings/*.txt").scanSync(import.meta.dir)].sort()) {
    const code = basename(file, ".txt");
    let label = "";
    for (const line of (await Bun.file(join(import.meta.dir, file)).text()).split("\n").filter(Boolean)) {
      if (line.startsWith("# ")) label = line.slice(2);
      else if (label === "") throw new Error(`${file} has a question above its first heading.`);
      else
        examples.push({ code, label, wording: readWording(line, [code as Language, "en"]), targets: targetsOf(label) });
    }
  }
  for (const { kind, question } of Bun.JSONL.parse(
    await Bun.file(join(import.meta.dir, "courses.jsonl")).text(),
  ) as Record<string, string>[])
    examples.push({ code: "en", label: kind!, wording: readWording(question!, ["en"]), targets: targetsOf(kind!) });
  return examples;
}

/** The line from the facts' mean to the overviews'. A fitted model would go by cues, which a vague question lacks. */
function vaguenessOf(some: Example[], vectors: Map<Example, Float32Array>): Weights {
  const meanOf = (isWanted: (each: Example) => boolean): Float32Array => {
    const own = some.filter(isWanted).flatMap((each) => vectors.get(each) ?? []);
    return own[0]!.map((_, at) => sum(own.map((vector) => vector[at]!)) / own.length);
  };
  const from = meanOf(({ label }) => label === "fact");
  const to = meanOf(({ label, wording }) => label === "period, no subject" && !wording.features.time);
  const step = to.map((value, at) => value - from[at]!);
  const direction = step.map((value) => value / dot(step, step));
  return { features: `bias:${(-dot(direction, from)).toFixed(2)}`, ...packed(direction) };
}

/** Softmax over the kinds and a sigmoid for each other label, by Adam. Words also have an L1 penalty, which drops most. */
function fit(rows: Row[], isGram: (name: string) => boolean): Model {
  const counts = Map.groupBy(
    rows.flatMap(({ names }) => names),
    (name) => name,
  );
  const names = [...counts].flatMap(([name, all]) => (all.length >= LEAST_QUESTIONS ? name : [])).sort();
  const places = new Map(names.map((name, at) => [name, at]));
  const [dimensions, width] = [rows[0]!.vector?.length ?? 0, LABELS.length];
  const centre = new Float32Array(dimensions);
  for (const { vector } of rows) for (let at = 0; at < dimensions; at++) centre[at]! += vector![at]! / rows.length;
  const data = rows.map((row) => {
    const known = row.names.flatMap((name) => places.get(name) ?? []);
    const dense = Array.from(centre, (mean, at) => SPREAD * (row.vector![at]! - mean));
    return {
      columns: Int32Array.from([...known, ...dense.map((_, at) => names.length + at)]),
      values: Float32Array.from([...known.map(() => 1), ...dense]),
      targets: LABELS.map((label) => row.targets[label]),
    };
  });
  const size = (names.length + dimensions) * width;
  const [weights, moment, scale] = [0, 1, 2].map(() => new Float64Array(size)) as [
    Float64Array,
    Float64Array,
    Float64Array,
  ];
  for (let step = 1; step <= STEPS; step++) {
    const gradient = new Float64Array(size);
    for (const { columns, values, targets } of data) {
      const odds = new Float64Array(width);
      for (let at = 0; at < columns.length; at++)
        for (let label = 0; label < width; label++)
          odds[label]! += weights[columns[at]! * width + label]! * values[at]!;
      const total = odds.subarray(0, KINDS.length).reduce((all, each) => all + Math.exp(each), 0);
      const errors = odds.map((each, label) => {
        const chance = Math.exp(each) / (label < KINDS.length ? total : 1 + Math.exp(each));
        return (chance - (targets[label] ?? chance)) / data.length;
      });
      for (let at = 0; at < columns.length; at++)
        for (let label = 0; label < width; label++)
          gradient[columns[at]! * width + label]! += errors[label]! * values[at]!;
    }
    for (let at = 0; at < size; at++) {
      const name = names[Math.floor(at / width)];
      const slope =
        gradient[at]! +
        (name === undefined ? PENALTY.direction : isGram(name) ? PENALTY.gram : PENALTY.cue) * weights[at]!;
      const pull = name !== undefined && isGram(name) ? PENALTY.sparse * Math.sign(weights[at]!) : 0;
      moment[at] = 0.9 * moment[at]! + 0.1 * (slope + pull);
      scale[at] = 0.99 * scale[at]! + 0.01 * (slope + pull) ** 2;
      weights[at]! -= (0.1 * (1 - step / STEPS) * moment[at]!) / (Math.sqrt(scale[at]! / (1 - 0.99 ** step)) + 1e-8);
    }
  }
  const weightsFor = (label: number): Model[Label] => {
    const direction = centre.map((_, at) => SPREAD * weights[(names.length + at) * width + label]!);
    const shift = direction.reduce((all, each, at) => all + each * centre[at]!, 0);
    const listed = (wanted: boolean): string =>
      names
        .flatMap((name, at) => {
          const weight = weights[at * width + label]! - (name === "bias" ? shift : 0);
          const isKept = isGram(name) === wanted && Math.abs(weight) >= 0.1;
          return isKept ? `${name.replace(/^#/, "")}:${Number(weight.toFixed(1))}` : [];
        })
        .join(" ");
    if (dimensions === 0) return { features: listed(false), grams: listed(true) };
    return { features: listed(false), ...packed(direction) };
  };
  return Object.fromEntries(LABELS.map((label, at) => [label, weightsFor(at)])) as Model;
}

const examples = await readExamples();
const english = examples.filter(({ code }) => code === "en");
const vectors = new Map<string, Map<Example, Float32Array>>();
for (const [profile, own] of [
  ["fast", english],
  ["multilingual", examples],
] as const) {
  const all = await embedded(
    profile,
    own.map(({ wording }) => wording.question),
  );
  vectors.set(PROFILES[profile].embedder, new Map(own.map((each, at) => [each, all[at]!])));
}

/**
 * The questions about time were written with shorter subjects than those about facts. So each also stands with the end
 * of another question added, and neither a subject's length nor its small words speak for a kind.
 */
function lengthened(some: Example[]): Example[] {
  return [...Map.groupBy(some, ({ code }) => code)].flatMap(([code, own]) => {
    const tails = own
      .filter(({ label }) => label === "fact")
      .map(({ wording: { question } }) => /(?:\S+ ){2}\S+$/.exec(question)?.[0] ?? question.slice(-6))
      .filter((tail) => readWording(tail, [code as Language]).features.noCue);
    return own.flatMap((each, at) => {
      if (each.targets.noSubject !== 0) return [];
      const question = `${each.wording.question.replace(/[?？。.]$/, "")} ${tails[at % tails.length]}`;
      return { ...each, wording: readWording(question, [code as Language, "en"]), original: each };
    });
  });
}

function fitAll(written: Example[]): { words: Model; byEmbedder: Record<string, Model> } {
  const some = [...written, ...lengthened(written)];
  const named = ({ wording }: Example): string[] => ["bias", ...Object.keys(wording.features)];
  const isGram = (name: string): boolean => name.startsWith("#");
  const withGrams = some.map((each) => ({
    ...each,
    names: [...named(each), ...each.wording.grams.map((gram) => `#${gram}`)],
  }));
  const byEmbedder = [...vectors].map(([id, own]) => {
    const rows = some.flatMap((each) => {
      const vector = own.get(each.original ?? each);
      return vector ? { ...each, names: named(each), vector } : [];
    });
    return [id, { ...fit(rows, isGram), vagueness: vaguenessOf(written, own) }];
  });
  return { words: fit(withGrams, isGram), byEmbedder: Object.fromEntries(byEmbedder) };
}

const marks = new Map<string, Record<string, boolean[]>>();
const told = new Map<Kind, Kind[]>();
for (let fold = 0; fold < FOLDS; fold++) {
  const { words, byEmbedder } = fitAll(examples.filter((_, at) => at % FOLDS !== fold));
  for (const each of examples.filter((_, at) => at % FOLDS === fold)) {
    for (const id of ["words alone", ...vectors.keys()]) {
      const vector = vectors.get(id)?.get(each);
      if (vectors.has(id) && !vector) continue;
      const { wording, targets, code } = each;
      const chances = chancesOf([
        oddsOf(words, wording),
        ...(vector ? [oddsOf(byEmbedder[id]!, wording, vector)] : []),
      ]);
      const row = marks.getOrInsert(`${id}, ${code === "en" ? "English" : "other languages"}`, {});
      const mark = (name: string, isRight: boolean): void => {
        row[name] = [...(row[name] ?? []), isRight];
      };
      if (targets.fact !== undefined)
        mark(targets.fact ? "facts" : "other kinds", targets[likeliestKind(chances)] === 1);
      const kind = KINDS.find((name) => targets[name] === 1);
      if (kind && id === PROFILES.fast.embedder) told.getOrInsert(kind, []).push(likeliestKind(chances));
      if (targets.follows === 1) mark("follow-ups", chances.follows > 0.5);
      if (targets.follows === 0) mark("new subjects", chances.follows <= 0.5);
      if (targets.noSubject === 1) mark("no subject", chances.noSubject > 0.5);
      if (targets.noSubject === 0) mark("a subject", chances.noSubject <= 0.5);
    }
  }
}
const shareOf = (all: boolean[]): string => (all.filter(Boolean).length / all.length).toFixed(3);
console.log(`The share told rightly, of ${examples.length} questions, each fifth left out in turn:`);
console.table(
  Object.fromEntries(
    [...marks].map(([name, row]) => [
      name,
      Object.fromEntries(Object.entries(row).map(([what, all]) => [what, shareOf(all)])),
    ]),
  ),
);
console.log("What each kind of English question was taken for, with the default embedder:");
console.table(
  Object.fromEntries(
    [...told].map(([kind, all]) => [
      kind,
      Object.fromEntries(KINDS.map((taken) => [taken, shareOf(all.map((each) => each === taken))])),
    ]),
  ),
);

const { words, byEmbedder } = fitAll(examples);
await writeWeights("src/answer/plan/planner.fitted.ts", "planner", { BY_WORDS: words, BY_MEANING: byEmbedder });
process.exit(0);
