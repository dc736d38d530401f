/** What to search for when a question leans on the turns before it. */
import type { Turn } from "../requests.ts";
import { isGeneral, wordsOf } from "../search/search.ts";
import { fold } from "../text/fold.ts";

const CONNECTS = /^(and|but|also|so|then|ok|okay|what about|how about|peki|ya|ve|ama|und|aber|y|pero|et|mais|e|ma)[ ,]/;
const REFERS =
  /\b(it|its|they|them|their|he|him|his|she|her|those|these|(this|that)(?! (week|month|quarter|year|morning|afternoon|evening))|there(?<!(is|are|was|were) there)|same|else|onun|onu|bunu|bunun|bu(?! (hafta|ay|yil))|onlar\w*|dessen|davon|dazu|eso|cela|isso)\b/;
const MAX_TOPIC_WORDS = 12;

function subjectWords(question: string): string[] {
  const { words } = wordsOf(question, ["en", "tr", "de", "es", "fr", "it", "pt"]);
  return [...new Set(words.filter(({ stop, folded }) => !stop && !isGeneral(folded)).map(({ typed }) => typed))];
}

export function isFollowUp(question: string): boolean {
  // Neither "the IT budget" nor "the book that Anna lent me" points back.
  const text = fold(question.replace(/\bIT\b|\bthat (?=we\b|you\b|\p{Lu})/gu, "")).trim();
  const subject = subjectWords(question);
  if (subject.length === 0) return text.split(/\s+/).length <= 4 || CONNECTS.test(text) || REFERS.test(text);
  // A question with a subject of its own may say "it" of that subject.
  return (CONNECTS.test(text) || REFERS.test(text)) && subject.length <= 3;
}

/** The subject of the last question that stood alone, with that of the latest follow-up to it. */
export function topicOf(turns: Turn[]): string {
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
