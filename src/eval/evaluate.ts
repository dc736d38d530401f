/** Measures one or more ways of searching on a set of questions. */

import { basename, join, resolve } from "node:path";
import { BrainError, usageError } from "../errors.ts";
import { addSource } from "../indexing/sources.ts";
import { chosenEmbedder } from "../models/embedder.ts";
import { collectionTable, findCollections } from "../store/collections.ts";
import { shortHash } from "../store/keys.ts";
import { closeWorkspace, openWorkspace } from "../store/open.ts";
import type { Workspace } from "../store/workspace.ts";
import { beirNearMisses, beirQuestions, isBeirFolder, writeBeirNotes } from "./beir.ts";
import { badSet } from "./lines.ts";
import type { EvalQuestion } from "./question-file.ts";
import { readQuestionFile } from "./question-file.ts";
import type { Figures } from "./run.ts";
import { type Run, runQuestions } from "./run.ts";
import type { Variant } from "./variant.ts";

export type Evaluation = { set: string; questions: number; runs: Run[] };
export type Floor = { figure: keyof Figures; least: number };

const FIGURES: Floor["figure"][] = [
  "ndcg",
  "recall",
  "mrr",
  "first",
  "answered",
  "refused",
  "firstSource",
  "sent",
  "quoted",
  "parts",
  "partsSent",
  "count",
  "doubted",
];

const COLLECTION = "notes";

/** The notes are inside the home, which may have been moved or copied since the last run. Their vectors are kept. */
async function followNotes({ data, store }: Workspace, root: string): Promise<void> {
  for (const collection of await findCollections(data)) {
    if (collection.name === COLLECTION) await collectionTable(data).put(COLLECTION, { ...collection, root });
    else {
      await store.removeDocuments(collection.name);
      await collectionTable(data).delete(collection.name);
    }
  }
}

/** A set's notes get an index of their own under the home's `eval/`, kept so that the next run embeds nothing. */
export async function openBeirSet(
  folder: string,
  { config, options }: Variant,
  notify: Workspace["notify"],
): Promise<Workspace> {
  const index = `eval-${shortHash(`${resolve(folder)}\0${chosenEmbedder(config).id}`)}`;
  const place = join(config.paths.home, "eval", index);
  const paths = { ...config.paths, index: join(place, "index.db"), data: join(place, "data.db") };
  const notes = join(place, COLLECTION);
  await writeBeirNotes(folder, notes);
  // Nobody edits these notes, so no host should go on watching them.
  const settings = { ...config.settings, "fresh.watch": false };
  const workspace = await openWorkspace({ ...config, index, paths, settings }, notify);
  try {
    const embed = options.retrieval !== "keyword";
    await followNotes(workspace, notes);
    const { embedding } = await addSource(workspace, notes, { name: COLLECTION, embed, signal: options.signal });
    if (embed && embedding !== "done") {
      const message = "The set could not be embedded, so its figures would be those of keywords alone.";
      throw new BrainError("no-vectors", { message, fix: "add --retrieval keyword" });
    }
    return workspace;
  } catch (error) {
    await closeWorkspace(workspace);
    throw error;
  }
}

/** Spread over the whole set, whose order often follows its subjects. */
function sample(questions: EvalQuestion[], count: number = questions.length): EvalQuestion[] {
  const step = Math.max(1, questions.length / count);
  return Array.from({ length: Math.min(count, questions.length) }, (_, at) => questions[Math.floor(at * step)]!);
}

/** `path` is a BEIR folder, or a file of questions about the notes of each variant's own index. */
export async function evaluate(
  path: string,
  variants: Variant[],
  notify: Workspace["notify"],
  options: { split?: string; sample?: number; answers?: boolean } = {},
): Promise<Evaluation> {
  const isBeir = isBeirFolder(path);
  const questions = sample(
    isBeir
      ? [...(await beirQuestions(path, options.split)), ...(options.answers ? await beirNearMisses(path) : [])]
      : await readQuestionFile(path),
    options.sample,
  );
  if (questions.length === 0) throw badSet(path, "it has no questions.");
  // Answering takes a second a question, which a large public set must ask for.
  const asks =
    options.answers ||
    (!isBeir && questions.some(({ answers, parts, count }) => answers || parts || count !== undefined));
  const runs: Run[] = [];
  for (const variant of variants) {
    const workspace = isBeir ? await openBeirSet(path, variant, notify) : await openWorkspace(variant.config, notify);
    try {
      runs.push(await runQuestions(workspace, variant.name, questions, variant.options, asks));
    } finally {
      await closeWorkspace(workspace);
    }
  }
  return { set: basename(resolve(path)), questions: questions.length, runs };
}

/** `0.7` is a floor for nDCG@10; `recall=0.8` names another figure. */
export function parseFloor(text: string): Floor {
  const [, name = "ndcg", value] = /^(?:([a-z]+)(?:@10)?=)?(\d*\.?\d+)$/.exec(text.toLowerCase()) ?? [];
  const figure = FIGURES.find((each) => each.toLowerCase() === name);
  if (figure && Number(value) <= 1) return { figure, least: Number(value) };
  throw usageError(`--min takes a number from 0 to 1, or FIGURE=NUMBER for ${FIGURES.join(", ")}; not "${text}".`);
}

export function requireFloors({ runs }: Evaluation, floors: Floor[]): void {
  const misses = runs.flatMap((run) =>
    floors.flatMap(({ figure, least }) => {
      if (run[figure] === null) return `${figure} cannot be measured, as the set has no such question`;
      return run[figure] < least ? `${figure} is ${run[figure]} (${run.name}), under ${least}` : [];
    }),
  );
  if (misses.length > 0) throw new BrainError("below-minimum", { message: `${misses.join("; ")}.` });
}
