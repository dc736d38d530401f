/**
 * Tells a request for a list, such as "what are my open TODOs", from a question that only mentions tasks or tags. Every
 * word must be accounted for, since a question that is taken for a list is not searched at all.
 */
import { readDays } from "../../language/deadlines.ts";
import { fold } from "../../language/fold.ts";
import { findPeriod, type Period } from "../../language/periods.ts";

export type ListQuestion =
  | {
      list: "tasks";
      status: "open" | "done";
      /** Due by this day. */
      due?: string;
      /** When they were written down, or done. */
      period?: Pick<Period, "since" | "until">;
      /** Words that the task, its heading or its note's name must have. */
      topic?: string;
    }
  | { list: "tagged"; tags: string[] }
  | { list: "tags" };

const FILLER =
  "what|what's|whats|which|list|show|give|tell|find|get|how many|are|is|were|was|do|did|does|have|has|got|there|me|i|i've|we|" +
  "us|my|our|mine|the|all|of|any|every|that|still|currently|current|now|right|please|can|could|you|a|full|(?:in|from|across) (?:all )?(?:my|the|our) (?:notes|vault)";
const TASK = "to-?dos?|to do list|tasks?|action items?|check ?box(?:es)?|(?:to-?do|task) (?:list|items?)";
const OPEN =
  "open|pending|outstanding|remaining|remain|left|unfinished|incomplete|uncompleted|unchecked|undone|not (?:yet )?(?:done|finished|completed)(?: yet)?";
const DONE = "done|completed?|finished|finish|closed|checked(?: off)?|ticked(?: off)?";
const TO_DO = "(?:need|have|left) to do";
const NOTES = "notes?|files?|pages?|documents?|docs|everything|anything";

function anyOf(...lists: string[]): RegExp {
  const longestFirst = lists
    .join("|")
    .split(/\|(?![^(]*\))/)
    .sort((a, b) => b.length - a.length);
  return new RegExp(`(?<!\\S)(?:${longestFirst.join("|")})(?!\\S)`, "g");
}

function isOnly(text: string, ...lists: string[]): boolean {
  return text.replace(anyOf(...lists), "").trim() === "";
}

function has(text: string, ...lists: string[]): boolean {
  return anyOf(...lists).test(text);
}

function taskQuestion(text: string, now: Date): ListQuestion | null {
  const [, beforeDue, dueWords] = /^(.*)\b(?:overdue|due(?: by| on| before| until)?)\b(.*)$/.exec(text) ?? [];
  if (beforeDue !== undefined && isOnly(beforeDue, FILLER, TASK, OPEN)) {
    const rest = dueWords!.replace(anyOf(TASK), "").trim();
    const isLate = /\boverdue\b/.test(text);
    const yesterday = readDays("yesterday", now)!.until;
    if (isOnly(rest, FILLER)) return { list: "tasks", status: "open", due: isLate ? yesterday : "9999-12-31" };
    const due = rest.split(" ").length <= 3 && readDays(rest, now)?.until;
    return due ? { list: "tasks", status: "open", due } : null;
  }
  const period = findPeriod(text, now) ?? undefined;
  const timeless = period
    ? text.replace(new RegExp(`(?:\\b(?:from|for|in|on|of) )?${period.words.replaceAll(" ", "\\W+")}`), "")
    : text;
  const [, asked = timeless, topic] =
    /^(.*?) (?:for|about|on|in|from|under|regarding|related to|tagged) (?!(?:all )?(?:my|our|the) (?:notes|vault|to-?do|task))(.+)$/.exec(
      timeless,
    ) ?? [];
  // "The tasks of the chair" are duties, and "what are tasks?" asks for a definition.
  const isOwn = has(asked, "my|our|i|we|list|show|all|any|to-?dos", OPEN, DONE);
  const isAboutTasks = has(asked, TASK, TO_DO) && isOwn && isOnly(asked, FILLER, TASK, OPEN, DONE, TO_DO, "on");
  // "What do I need to do for a visa" asks how it is done.
  if (!isAboutTasks || (topic !== undefined && !has(asked, TASK))) return null;
  const status = has(asked.replace(anyOf(OPEN), ""), DONE) ? "done" : "open";
  return { list: "tasks", status, period: period && { since: period.since, until: period.until }, topic };
}

export function listQuestion(question: string, now: Date = new Date()): ListQuestion | null {
  if (question.length > 200) return null;
  const text = fold(question)
    .replaceAll("’", "'")
    .replace(/[?!.\s]+$/, "")
    .replace(/[\s,]+/g, " ")
    .trim();
  const [, asked, named] =
    /^(.*?) (?:tagged(?: with| as)?(?: the tag)?|(?:with|under|have|has|use|carry) (?:the )?tags?|(?:with|under|have|has)(?= #)) (.+?)(?: tags?)?$/.exec(
      text,
    ) ??
    /^(.*?) (?:with|under|have|has|use|carry) (?:the|an?) (\S+) tag$/.exec(text) ??
    [];
  if (asked !== undefined && isOnly(asked, FILLER, NOTES)) {
    const tags = named!.split(/ and | (?=#)/).map((tag) => tag.replace(/^["'“‘`]?#?|["'”’`]$/g, ""));
    return { list: "tagged", tags };
  }
  if (
    has(text, "tags") &&
    has(text, "my|i|we|our|list|show|all|there") &&
    isOnly(text, FILLER, "tags|use|used|using|am")
  )
    return { list: "tags" };
  return taskQuestion(text, now);
}
