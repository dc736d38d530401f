/** Asks every question of a set by the product's own path, and measures what comes back. */
import { grade } from "../answer/gate.ts";
import type { SearchOptions } from "../requests.ts";
import { findNote } from "../scope/find-note.ts";
import { firstPerNote, hitsOf, prepareScope, retrieve, rounded, type SearchScope } from "../search/search.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Retrieval } from "../types.ts";
import { CUT, type Measures, mean, measure, percentile } from "./metrics.ts";
import type { EvalQuestion } from "./question-file.ts";

export type Outcome = {
  id: string;
  question: string;
  expected: string[];
  /** The first ten notes, as `collection/path`. */
  found: string[];
  /** Whether `ask` would say "not found". */
  refused: boolean;
  /** Null for a question that has no answer. */
  measures: Measures | null;
  ms: number;
};

/** A figure is null when the set has no question of its kind. */
export type Run = Record<keyof Measures, number | null> & {
  name: string;
  retrieval: Retrieval;
  /** The share of questions with an answer that `ask` would answer, and of those with none that it would refuse. */
  answered: number | null;
  refused: number | null;
  latency: { medianMs: number; p95Ms: number };
  outcomes: Outcome[];
};

/** The grades by `collection/path`. A note that is not indexed keeps its name, and so counts as never found. */
async function gradesOf(
  workspace: Workspace,
  searchScope: SearchScope,
  { expected }: EvalQuestion,
  missing: Set<string>,
): Promise<Map<string, number>> {
  const grades = new Map<string, number>();
  for (const [path, value] of Object.entries(expected)) {
    const note = await findNote(workspace.store, path, searchScope.scope, searchScope.collections);
    if (!note) missing.add(path);
    grades.set(note ? `${note.collection}/${note.path}` : path, value);
  }
  return grades;
}

function summary(name: string, retrieval: Retrieval, outcomes: Outcome[]): Run {
  const share = (values: number[]): number | null => {
    const value = mean(values);
    return value === null ? null : rounded(value);
  };
  const answerable = outcomes.filter(({ measures }) => measures);
  const of = (key: keyof Measures): number | null => share(answerable.map(({ measures }) => measures![key]));
  const times = outcomes.map(({ ms }) => ms);
  return {
    name,
    retrieval,
    ndcg: of("ndcg"),
    recall: of("recall"),
    mrr: of("mrr"),
    answered: share(answerable.map(({ refused }) => Number(!refused))),
    refused: share(outcomes.flatMap(({ measures, refused }) => (measures ? [] : Number(refused)))),
    latency: { medianMs: percentile(times, 0.5), p95Ms: percentile(times, 0.95) },
    outcomes,
  };
}

export async function runQuestions(
  workspace: Workspace,
  name: string,
  questions: EvalQuestion[],
  options: SearchOptions,
): Promise<Run> {
  const searchScope = await prepareScope(workspace, options);
  const outcomes: Outcome[] = [];
  const missing = new Set<string>();
  let retrieval: Retrieval = "keyword";
  for (const each of questions) {
    options.signal?.throwIfAborted();
    const started = performance.now();
    const retrieved = await retrieve(workspace, each.question, searchScope, options, CUT);
    const candidates = firstPerNote(retrieved.candidates, ({ document }) => document.id, 2 * CUT);
    const hits = await hitsOf(workspace, retrieved, searchScope, { limit: CUT, candidates });
    const ms = Math.round((performance.now() - started) * 10) / 10;
    const found = hits.map(({ hit }) => `${hit.collection}/${hit.path}`);
    const grades = await gradesOf(workspace, searchScope, each, missing);
    const measures =
      grades.size > 0
        ? measure(
            found.map((note) => grades.get(note) ?? 0),
            [...grades.values()],
          )
        : null;
    const refused = grade(workspace.config, retrieved) === "none";
    outcomes.push({ id: each.id, question: each.question, expected: [...grades.keys()], found, refused, measures, ms });
    if (retrieved.retrieval !== "keyword") retrieval = retrieved.retrieval;
    workspace.notify({
      type: "progress",
      task: `Asking (${name})`,
      done: outcomes.length,
      total: questions.length,
      unit: "questions",
    });
    // Keyword searches never wait, so without this Ctrl+C would not be heard until the end.
    await new Promise(setImmediate);
  }
  if (missing.size > 0) {
    const some = [...missing].slice(0, 3).join(", ");
    workspace.notify({
      type: "warning",
      message: `${missing.size} of the expected notes are not indexed: ${some}.`,
      fix: "brain files",
    });
  }
  return summary(name, retrieval, outcomes);
}
