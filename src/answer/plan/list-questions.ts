/**
 * Tells a request for a list, such as "what are my open TODOs", from a question that only mentions tasks or tags. Every
 * word must be accounted for, since a question that is taken for a list is not searched at all.
 */
import { CODES, DATA } from "../../language/all.ts";
import { readDays } from "../../language/deadlines.ts";
import { fold } from "../../language/fold.ts";
import type { ListWords } from "../../language/language-data.ts";
import { findPeriod, type Period } from "../../language/periods.ts";

export type ListQuestion =
  | {
      list: "tasks";
      status: "open" | "done";
      /** Due by this day. */
      due?: string;
      /** When they were written down, or done. */
      period?: Period;
      /** Words that the task, its heading or its note's name must have. */
      topic?: string;
    }
  | { list: "tagged"; tags: string[] }
  | { list: "tags" };

/** One language's words, and the ways to look for them. */
type Reader = ListWords & {
  unspaced: boolean;
  without(text: string, ...patterns: string[]): string;
  has(text: string, ...patterns: string[]): boolean;
  /** It has nothing but these and filler. */
  isOnly(text: string, ...patterns: string[]): boolean;
};

const LONGEST = 200;
const ANY_DAY = "9999-12-31";
const HASHTAG = /#[^\s#]+/g;

function readerOf(words: ListWords, unspaced = false): Reader {
  const anyOf = (patterns: string[]): RegExp =>
    new RegExp(unspaced ? patterns.join("|") : `(?<!\\S)(?:${patterns.join("|")})(?!\\S)`, "g");
  const without = (text: string, ...patterns: string[]): string =>
    text.replace(anyOf(patterns), " ").replace(/ +/g, " ").trim();
  return {
    ...{ ...words, unspaced, without },
    has: (text, ...patterns) => anyOf(patterns).test(text),
    isOnly: (text, ...patterns) => without(text, ...patterns, words.filler) === "",
  };
}

function withoutPeriod(text: string, { words }: Period, { unspaced, during }: Reader): string {
  if (!unspaced)
    return text.replace(new RegExp(`(?:(?<!\\S)(?:${during}) )?${words.replaceAll(" ", "\\W+")}`), "").trim();
  // Its pairs of characters reach into the words beside it.
  const own = words.split(" ").filter((word) => word.length === 1 || /^\d+$/.test(word));
  return own.reduce((rest, word) => rest.replace(word, " "), text).replace(new RegExp(` (?:${during})`), " ");
}

function dueQuestion(text: string, words: Reader, now: Date): ListQuestion | null {
  const { tasks, open, due, overdue, without, has, isOnly } = words;
  const dueBy = (day?: string): ListQuestion | null => (day ? { list: "tasks", status: "open", due: day } : null);
  const isBare = (part: string): boolean => isOnly(part, overdue, due, tasks, open);
  if (isBare(text)) return dueBy(has(text, overdue) ? readDays("yesterday", now)!.until : ANY_DAY);
  const [before = "", after = ""] = text.split(new RegExp(`${overdue}|${due}`));
  const day = without(after, tasks);
  const ahead = isBare(before) && day.split(" ").length <= 3 ? readDays(day, now) : null;
  if (ahead) return dueBy(ahead.until);
  if (isBare(without(text, words.tomorrow))) return dueBy(readDays("tomorrow", now)!.until);
  const period = findPeriod(text, now);
  return period && isBare(withoutPeriod(text, period, words)) ? dueBy(period.until) : null;
}

function taskQuestion(text: string, words: Reader, now: Date): ListQuestion | null {
  const { tasks, toDo, open, done, own, without, has, isOnly } = words;
  if (!has(text, tasks, toDo)) return null;
  const period = findPeriod(text, now) ?? undefined;
  const timeless = period ? withoutPeriod(text, period, words) : text;
  const isAll = (part: string): boolean => isOnly(part, toDo, tasks, open, done);
  const [named = "", topic] = (!isAll(timeless) && new RegExp(words.topic).exec(timeless)) || [];
  const asked = timeless.replace(named, " ");
  // "The tasks of the chair" are duties, and "what are tasks?" asks for a definition.
  if (!has(asked, own, open, done) || !isAll(asked)) return null;
  // "What do I need to do for a visa" asks how it is done.
  if (!has(asked, tasks) && (topic !== undefined || !has(asked, toDo))) return null;
  return { list: "tasks", status: has(without(asked, toDo, open), done) ? "done" : "open", period, topic };
}

function tagQuestion(text: string, words: Reader): ListQuestion | null {
  const { notes, tags, own, has, isOnly } = words;
  if (has(text, tags) && has(text, own) && isOnly(text, tags, words.used)) return { list: "tags" };
  for (const pattern of words.tagged) {
    const [whole, named] = new RegExp(pattern).exec(text) ?? [];
    if (!named || !isOnly(text.replace(whole!, " "), notes)) continue;
    const all = named.includes("#") && !named.includes(" and ") ? named.match(HASHTAG) : null;
    const names = all ?? named.split(/ and | (?=#)/);
    return { list: "tagged", tags: names.map((tag) => tag.replace(/^["'“„‘`]?#?|["'”“’`]$/g, "")) };
  }
  return null;
}

/** Each language is tried, since these few words do not show one, and only one can account for them all. */
export function listQuestion(question: string, now: Date = new Date()): ListQuestion | null {
  if (question.length > LONGEST) return null;
  const text = fold(question)
    .replaceAll("’", "'")
    .replace(/[?!.。\s]+$/, "")
    .replace(/[\s,、¿¡]+/g, " ")
    .trim();
  for (const code of CODES) {
    const { lists, unspaced } = DATA[code];
    if (!lists) continue;
    const words = readerOf(lists, unspaced);
    const found =
      tagQuestion(text, words) ??
      (words.has(text, words.overdue, words.due) ? dueQuestion(text, words, now) : null) ??
      taskQuestion(text, words, now);
    if (found) return found;
  }
  return null;
}
