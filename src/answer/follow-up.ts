/** Searches for a question that may lean on the turns before it. */

import { findBrackets } from "../document/citations.ts";
import { fold } from "../language/fold.ts";
import type { AskOptions, Turn } from "../requests.ts";
import {
  byScore,
  type Candidate,
  intentOf,
  ON_SUBJECT,
  type Retrieved,
  retrieve,
  type SearchScope,
  wordsOf,
} from "../search/search.ts";
import type { Workspace } from "../store/workspace.ts";
import { isOffSubject } from "./gate.ts";
import { isReformatting } from "./modes.ts";

const CONNECTS = /^(and|but|also|so|then|ok|okay|what about|how about|peki|ya|ve|ama|und|aber|y|pero|et|mais|e|ma)[ ,]/;
const REFERS =
  /\b(it|its|they|them|their|he|him|his|she|her|those|these|(this|that)(?! (week|month|quarter|year|morning|afternoon|evening))|there(?<!(is|are|was|were) there)|same|else|onun|onu|bunu|bunun|bu(?! (hafta|ay|yil))|onlar\w*|dessen|davon|dazu|eso|cela|isso)\b/;
const MAX_TOPIC_WORDS = 12;
const MOST_CITED = 8;
/** How much the conversation counts in the ranking: for a question that leans on it, and for one that stands alone. */
const CONTEXT = { leaning: 0.6, alone: 0.2, cited: 0.15 };

function subjectWords(question: string): string[] {
  if (isReformatting(question)) return [];
  const { words } = wordsOf(question, ["en", "tr", "de", "es", "fr", "it", "pt"]);
  return [
    ...new Set(
      words.filter(({ stop, framing, folded }) => !stop && !framing && !intentOf(folded)).map(({ typed }) => typed),
    ),
  ];
}

/** Whether it points back. How it begins says nothing: "And what is our holiday policy?" has a subject of its own. */
export function isFollowUp(question: string): boolean {
  // Neither "the IT budget" nor "the book that Anna lent me" points back.
  const text = fold(question.replace(/\bIT\b|\bthat (?=we\b|you\b|\p{Lu})/gu, "")).trim();
  const subject = subjectWords(question);
  if (subject.length === 0) return !/\bnotes\b/.test(text);
  // A question with a subject of its own may say "it" of that subject.
  return REFERS.test(text) && subject.length <= 4;
}

/** The subject of the last question that stood alone, with that of the latest follow-up to it. */
function topicOf(turns: Turn[]): string {
  const start = Math.max(
    0,
    turns.findLastIndex(({ question }) => !isFollowUp(question)),
  );
  const questions = [
    turns[start],
    turns.slice(start + 1).findLast(({ question }) => subjectWords(question).length > 0),
  ];
  const words = [...new Set(questions.flatMap((turn) => (turn ? subjectWords(turn.question) : [])))];
  return words.length > 0 ? words.slice(0, MAX_TOPIC_WORDS).join(" ") : (turns[start]?.question ?? "");
}

/** The notes that the last answer cited, as far as the scope has them. */
async function citedNotes(
  { store }: Workspace,
  { answer }: Turn,
  { scope }: SearchScope,
): Promise<{ collection: string; path: string }[]> {
  const names = new Set(
    findBrackets(answer, []).flatMap(({ cited }) => cited.map(({ name }) => name.replace(/:p?[\d, –-]+$/, ""))),
  );
  const notes = [];
  for (const name of [...names].slice(0, MOST_CITED)) {
    const found = await store.documentsByPath(name, scope);
    if (found.length === 1) notes.push({ collection: found[0]!.collection, path: found[0]!.path });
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

/** A new subject passes the gate or fails it by itself; the conversation then only tells which of its passages are meant. */
export async function retrieveInContext(
  workspace: Workspace,
  question: string,
  searchScope: SearchScope,
  options: AskOptions,
  depth: number,
): Promise<Retrieved & { isNewQuestion: boolean }> {
  const turns = options.turns ?? [];
  const attempt = (
    text: string,
    within = searchScope,
    more: AskOptions = { expand: false, hyde: false },
  ): Promise<Retrieved> => retrieve(workspace, text, within, { ...options, ...more }, depth);
  const subject = turns.length > 0 ? subjectWords(question) : [];
  const pointsBack = turns.length > 0 && isFollowUp(question);
  const alone = pointsBack && subject.length === 0 ? null : await attempt(question, searchScope, {});
  if (
    alone &&
    (turns.length === 0 || (!pointsBack && (alone.evidence.broad || isOffSubject(workspace.config, alone))))
  ) {
    return { ...alone, isNewQuestion: true };
  }
  const topic = topicOf(turns);
  const text = alone ? `${question} ${topic}` : topic;
  const together = await attempt(text);
  const notes = await citedNotes(workspace, turns.at(-1)!, searchScope);
  const inCited =
    notes.length > 0 ? await attempt(text, { ...searchScope, scope: { ...searchScope.scope, notes } }) : null;
  // "What about the rollout?" means the rollout of what was being discussed.
  const leans = pointsBack || subject.length <= (CONNECTS.test(fold(question)) ? 2 : 1);
  const share = leans ? CONTEXT.leaning : CONTEXT.alone;
  const candidates = merged([
    [alone, 1 - share],
    [together, share],
    [inCited, alone ? CONTEXT.cited : 1],
  ]);
  const judged = alone && !(pointsBack && together.evidence.confidence > alone.evidence.confidence) ? alone : together;
  // What has just been answered is on the notes' subjects.
  const floor = pointsBack && inCited ? ON_SUBJECT : 0;
  const evidence = {
    ...judged.evidence,
    broad: !alone && together.evidence.broad,
    confidence: Math.max(floor, judged.evidence.confidence),
  };
  const base = alone?.query.terms.length ? alone : together;
  return {
    ...base,
    candidates,
    evidence,
    question: leans ? together.question : base.question,
    isNewQuestion: alone !== null,
  };
}
