/** Searches for a question that may lean on the turns before it. */

import { findBrackets } from "../document/citations.ts";
import { lineSays } from "../language/cues.ts";
import type { AskOptions, Turn } from "../requests.ts";
import { notesEnding } from "../scope/find-note.ts";
import { byScore, type Candidate, ON_SUBJECT, type Retrieved, retrieve, type SearchScope } from "../search/search.ts";
import { type NoteName, nameOf } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { subjectOf } from "../timeline/subject.ts";
import { contrast } from "./contrasts.ts";
import { isOffSubject } from "./gate.ts";
import { type Plan, planQuestion } from "./plan/plan.ts";

const MOST_CITED = 8;
const MOST_ASPECTS = 2;
/** How much the conversation counts in the ranking: for a question that leans on it, and for one that stands alone. */
const CONTEXT = { leaning: 0.6, alone: 0.2, cited: 0.15 };

/** The notes that the last answer cited, as far as the scope has them. */
async function citedNotes({ store }: Workspace, { answer }: Turn, { scope }: SearchScope): Promise<NoteName[]> {
  const names = new Set(
    findBrackets(answer, []).flatMap(({ cited }) => cited.map(({ name }) => name.replace(/:p?[\d, –-]+$/, ""))),
  );
  const notes = [];
  for (const name of [...names].slice(0, MOST_CITED)) {
    const found = await notesEnding(store, name, scope);
    if (found.length === 1) notes.push(nameOf(found[0]!));
  }
  return notes;
}

/** Adds up each passage's shares of the best score of each ranking. */
function merged(rankings: [ranking: Retrieved | null, weight: number][]): Candidate[] {
  const all = new Map<number, Candidate>();
  for (const [ranking, weight] of rankings) {
    for (const candidate of ranking?.candidates ?? []) {
      const known = all.get(candidate.id);
      const score = (known?.score ?? 0) + (weight * candidate.score) / ranking!.candidates[0]!.score;
      all.set(candidate.id, { ...(known ?? candidate), score });
    }
  }
  return [...all.values()].sort(byScore);
}

/** "Any side effects?" names no subject, so it can only be about the last one. Without vectors its article must show that. */
async function namesOnlyAspects(
  { words }: Plan,
  { embedding, query }: Retrieved,
  signal?: AbortSignal,
): Promise<boolean> {
  const own = words.split(" ");
  if (own.length > MOST_ASPECTS) return false;
  const aspectOf = contrast("aspect", embedding?.embedder.id);
  if (!aspectOf) return own.length === 1 && lineSays("aspect", query.text, query.language);
  // The search has just used this embedder. Should it fail now, the question is judged as it stands.
  const vectors = await embedding!.embedder.embed(own, "query", signal).catch(() => null);
  signal?.throwIfAborted();
  return vectors?.every((vector) => aspectOf(vector) > 0) ?? false;
}

/** For a question that the gate would stop by itself. "And Spain?" joins on, but needs a note that has the word. */
async function staysOnSubject(
  { store }: Workspace,
  { scope }: SearchScope,
  plan: Plan,
  alone: Retrieved,
  signal?: AbortSignal,
): Promise<boolean> {
  const { inherited, cues, ownWords } = plan;
  if (inherited !== null && cues.refers) return true;
  const own = inherited !== null && ownWords === 1 ? await subjectOf(store, alone.query, scope) : null;
  return Boolean(own?.terms.length) || namesOnlyAspects(plan, alone, signal);
}

/** A new subject passes the gate or fails it by itself; the conversation then only tells which of its passages are meant. */
export async function retrieveInContext(
  workspace: Workspace,
  question: string,
  searchScope: SearchScope,
  options: AskOptions,
  depth: number,
  plan?: Plan,
): Promise<Retrieved & { isNewQuestion: boolean }> {
  const turns = options.turns ?? [];
  const attempt = (
    text: string,
    within = searchScope,
    more: AskOptions = { expand: false, hyde: false },
  ): Promise<Retrieved> => retrieve(workspace, text, within, { ...options, ...more }, depth);
  if (turns.length === 0) return { ...(await attempt(question, searchScope, {})), isNewQuestion: true };
  const planned = plan ?? (await planQuestion(workspace, question, searchScope, options));
  const { inherited, topic, ownWords, cues, form, period } = planned;
  const addsNothing = form === "reformat" || (inherited !== null && ownWords === 0 && !period);
  const alone = addsNothing ? null : await attempt(question, searchScope, {});
  if (alone && (topic === "" || (inherited === null && ownWords === 0))) return { ...alone, isNewQuestion: true };
  const isLost = alone !== null && ownWords > 0 && isOffSubject(workspace.config, alone);
  if (isLost && !(await staysOnSubject(workspace, searchScope, planned, alone, options.signal)))
    return { ...alone, isNewQuestion: true };
  const pointsBack = inherited !== null || isLost;
  const text = alone ? `${question} ${topic}` : topic;
  const together = await attempt(text);
  const notes = await citedNotes(workspace, turns.at(-1)!, searchScope);
  const inCited =
    notes.length > 0 ? await attempt(text, { ...searchScope, scope: { ...searchScope.scope, notes } }) : null;
  // "What about the rollout?" means the rollout of what was being discussed.
  const leans = pointsBack || ownWords <= (cues.connects ? 2 : 1);
  // Words that find nothing by themselves have no ranking of their own to add.
  const share = isLost && !cues.refers ? 1 : leans ? CONTEXT.leaning : CONTEXT.alone;
  const candidates = merged([
    [alone, 1 - share],
    [together, share],
    [inCited, alone ? CONTEXT.cited : 1],
  ]);
  const judged = alone && !(pointsBack && together.evidence.confidence > alone.evidence.confidence) ? alone : together;
  // What has just been answered is on the notes' subjects.
  const floor = pointsBack && inCited ? ON_SUBJECT : 0;
  const evidence = { ...judged.evidence, confidence: Math.max(floor, judged.evidence.confidence) };
  const base = alone?.query.terms.length ? alone : together;
  return {
    ...base,
    candidates,
    evidence,
    question: leans ? together.question : base.question,
    // "What did it cost?" asks about what has just been shown.
    isNewQuestion: alone !== null && !(pointsBack && cues.refers),
  };
}
