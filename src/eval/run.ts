/** Asks every question of a set by the product's own path, and measures what comes back. */

import { retrieveInContext } from "../answer/follow-up.ts";
import { isOffSubject } from "../answer/gate.ts";
import { citationName } from "../document/citations.ts";
import type { SearchOptions } from "../requests.ts";
import { findNote } from "../scope/find-note.ts";
import { firstPerNote, hitsOf, prepareScope, refine, rounded, type SearchScope } from "../search/search.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Retrieval } from "../types.ts";
import type { AnswerOutcome } from "./answers.ts";
import { measureAnswer } from "./answers.ts";
import { CUT, type Measures, mean, measure, percentile } from "./metrics.ts";
import type { EvalQuestion } from "./question-file.ts";

export type Outcome = {
  id: string;
  question: string;
  kind?: string;
  expected: string[];
  /** The first ten notes, as `collection/path`. */
  found: string[];
  /** Whether `ask` would say "not found". */
  refused: boolean;
  /** Null for a question that has no answer. */
  measures: Measures | null;
  /** Where answers were measured. */
  answer?: AnswerOutcome;
  ms: number;
};

/** A figure is null when the set has no question of its kind. */
export type Figures = Record<keyof Measures, number | null> & {
  /** The share with a right note first. */
  first: number | null;
  /** The share of questions with an answer that `ask` would answer, and of those with none that it would refuse. */
  answered: number | null;
  refused: number | null;
  /** Where answers were measured: the shares of `AnswerOutcome`, and of questions with no answer, those refused or thin. */
  firstSource: number | null;
  sent: number | null;
  quoted: number | null;
  parts: number | null;
  partsSent: number | null;
  count: number | null;
  doubted: number | null;
};

export type Run = Figures & {
  name: string;
  retrieval: Retrieval;
  kinds: (Figures & { kind: string; questions: number })[];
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
    grades.set(note ? citationName(note) : path, value);
  }
  return grades;
}

export function figuresOf(outcomes: Outcome[]): Figures {
  const [answerable, others] = [
    outcomes.filter(({ measures }) => measures),
    outcomes.filter(({ measures }) => !measures),
  ];
  const share = (
    some: Outcome[],
    measured: (outcome: Outcome) => number | boolean | null | undefined,
  ): number | null => {
    const value = mean(some.flatMap((each) => measured(each) ?? []).map(Number));
    return value === null ? null : rounded(value);
  };
  return {
    ndcg: share(answerable, ({ measures }) => measures!.ndcg),
    recall: share(answerable, ({ measures }) => measures!.recall),
    mrr: share(answerable, ({ measures }) => measures!.mrr),
    first: share(answerable, ({ measures }) => measures!.mrr === 1),
    answered: share(answerable, ({ refused }) => !refused),
    refused: share(others, ({ refused }) => refused),
    firstSource: share(answerable, ({ answer }) => answer?.firstSource),
    sent: share(answerable, ({ answer }) => answer?.sent),
    quoted: share(answerable, ({ answer }) => answer?.quoted),
    parts: share(outcomes, ({ answer }) => answer?.parts),
    partsSent: share(outcomes, ({ answer }) => answer?.partsSent),
    count: share(outcomes, ({ answer }) => answer?.count),
    doubted: share(others, ({ answer }) => answer && answer.evidence !== "strong"),
  };
}

function summary(name: string, retrieval: Retrieval, outcomes: Outcome[]): Run {
  const times = outcomes.map(({ ms }) => ms);
  const kinds = [...Map.groupBy(outcomes, ({ kind }) => kind)].flatMap(([kind, some]) =>
    kind === undefined ? [] : { kind, questions: some.length, ...figuresOf(some) },
  );
  const latency = { medianMs: percentile(times, 0.5), p95Ms: percentile(times, 0.95) };
  return { name, retrieval, ...figuresOf(outcomes), kinds, latency, outcomes };
}

export async function runQuestions(
  workspace: Workspace,
  name: string,
  questions: EvalQuestion[],
  options: SearchOptions,
  asks = false,
): Promise<Run> {
  const searchScope = await prepareScope(workspace, options);
  const outcomes: Outcome[] = [];
  const missing = new Set<string>();
  let retrieval: Retrieval = "keyword";
  for (const each of questions) {
    options.signal?.throwIfAborted();
    const started = performance.now();
    const first = await retrieveInContext(
      workspace,
      each.question,
      searchScope,
      { ...options, turns: each.turns },
      CUT,
    );
    const retrieved = await refine(workspace, first, options);
    const candidates = firstPerNote(retrieved.candidates, ({ document }) => document.id, 2 * CUT);
    const hits = await hitsOf(workspace, retrieved, searchScope, { limit: CUT, candidates });
    const ms = Math.round((performance.now() - started) * 10) / 10;
    const grades = await gradesOf(workspace, searchScope, each, missing);
    // An item counts as its file, unless the question expects that very item.
    const found = [
      ...new Set(
        hits.map(({ hit }) => citationName(grades.has(citationName(hit)) ? hit : { ...hit, item: undefined })),
      ),
    ];
    const measures =
      grades.size > 0
        ? measure(
            found.map((note) => grades.get(note) ?? 0),
            [...grades.values()],
          )
        : null;
    const answer = asks ? await measureAnswer(workspace, each, grades, options) : undefined;
    const refused = answer ? answer.evidence === "none" : isOffSubject(workspace.config, first);
    const { id, question, kind } = each;
    outcomes.push({ id, question, kind, expected: [...grades.keys()], found, refused, measures, answer, ms });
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
