/** Is a text that a note contains a repeat, or the same thing happening again? */

import { dateOf } from "../document/blocks.ts";
import type { Likeness } from "../graph/similar.ts";
import { detectLanguage } from "../language/analyse.ts";
import { findDate } from "../language/dates.ts";
import { dayOf } from "../language/days.ts";
import { dateFromPath } from "../language/path-dates.ts";
import { datedBlocks, missingParagraphs } from "./compose.ts";
import { isFiniteVerb, isOneOf, tagSentences, type Word } from "./grammar.ts";
import { type Incoming, isJotting } from "./incoming.ts";
import { wording } from "./overlap.ts";

const COMPARED = 10;

/** The notes that contain all of the text, word for word. An exact copy is first. */
export function notesContaining(incoming: Incoming, alike: Likeness[]): Likeness[] {
  const copies = alike.filter(({ text }) => text.trim() === incoming.text.trim());
  const others = alike.slice(0, COMPARED).filter(({ text }) => missingParagraphs(incoming, text).length === 0);
  return [...new Set([...copies, ...others])];
}

/** Their past tense is spelt as their present. */
const UNCHANGING = ["put", "read", "cut", "set", "hit", "let", "shut", "quit"];

function firstVerb(words: Word[]): number {
  return words.findIndex((word, at) => isFiniteVerb(word, words[at - 1]));
}

/** "The boiler is under warranty" stays true. "Took 50 mg", "Headache" and "It is raining today" are of one day. */
function isLasting(words: Word[]): boolean {
  const verb = words[firstVerb(words)];
  const isOfItsDay = words.some((word) => isOneOf(word, "today", "tonight", "yesterday", "tomorrow", "again"));
  return verb !== undefined && !verb.is("PastTense") && !isOneOf(verb, ...UNCHANGING) && !isOfItsDay;
}

/** Whether it may tell of something that can happen twice. Without a grammar for its language, it may. */
export async function mayRecur(incoming: Incoming, { text }: Likeness): Promise<boolean> {
  if (!isJotting(incoming) || findDate(incoming.text) !== null) return false;
  if (detectLanguage(incoming.text, detectLanguage(text)) !== "en") return true;
  return !(await tagSentences(incoming.text)).every(isLasting);
}

/** A jotting is news again when the note has it as the record of another day, or as an entry that tells of an event. */
async function isOldNews(incoming: Incoming, holder: Likeness): Promise<boolean> {
  if (!isJotting(incoming) || findDate(incoming.text) !== null) return true;
  const { note, text } = holder;
  // A file that is filed a second time.
  if (incoming.title !== null && text.trim() === incoming.text.trim()) return true;
  const line = wording(incoming.text.trim().split("\n")[0]!);
  const blocks = datedBlocks(text);
  const places = blocks.filter(({ start, end }) => wording(text.slice(start, end)).includes(line));
  const days = places.map((block) => dateOf(block, dateFromPath(note.path)));
  if (days.length > 0 && days.every((day) => day !== null && day !== dayOf(Date.now()))) return false;
  if (!(await mayRecur(incoming, holder))) return true;
  // A sentence of a paragraph tells a story, unless it has a log's form, which leaves out who did it.
  const bare = (words: string): string => wording(words).replace(/^\P{L}+/u, "");
  const isEntry = places.some(({ textStart, textEnd }) => bare(text.slice(textStart, textEnd)) === bare(line));
  return !isEntry && (await tagSentences(incoming.text)).every((words) => firstVerb(words) > 0);
}

export async function findRepeated(incoming: Incoming, alike: Likeness[]): Promise<Likeness | undefined> {
  for (const holder of notesContaining(incoming, alike)) if (await isOldNews(incoming, holder)) return holder;
  return undefined;
}
