/** Does a text repeat a note, add to one, or stand alone? By similarity, with a word on whether the case is clear. */

import { readFrontMatter } from "../document/front-matter.ts";
import { baseName, folderOf, stemOf } from "../graph/paths.ts";
import { contentTerms, type Likeness } from "../graph/similar.ts";
import { dateFromPath } from "../language/dates.ts";
import { nameKey } from "../language/fold.ts";
import { missingParagraphs } from "./compose.ts";
import { NO_DESTINATION } from "./folders.ts";
import type { Incoming } from "./incoming.ts";
import { shareHeld } from "./overlap.ts";
import { namer } from "./suggest.ts";
import type { Survey } from "./survey.ts";
import { isEditable } from "./write.ts";

export type Decision = { reason: string; clear: boolean } & (
  | { action: "repeat" | "append"; target: Likeness }
  | { action: "new"; target?: undefined }
);

/** Bounds on `Likeness.words`. */
const UNRELATED = 0.2;
const SAME_SUBJECT = 0.35;
const SURELY_SAME = 0.55;
/** A cosine that few texts on different subjects reach. */
const CLOSE_MEANING = 0.65;
const REVISION = 0.6;
/** Less than this in common may be a template's. */
const SHORTEST_REVISED = 80;
/** A text that is this many times longer than what it has of a note only quotes that note. */
const MOST_GROWTH = 5;
const LONGEST_REMARK = 1500;
const COMPARED = 10;
const LONGEST_LINE = 400;
/** These three were chosen on the handbook of `scripts/bench tips`. */
const NAME_WEIGHT = 0.5;
const LEAST_FIT = 0.15;
const LEAST_LEAD = 1.3;
/** Texts on different subjects mostly stay under this cosine. */
const SOME_MEANING = 0.45;
const KIND_OF_NOTE = /\b(?:tips?|tricks?|notes?|cheat ?sheets?|how ?tos?|snippets?|hints?|guide|reference)\b/gi;

/** Whether the text is a later version of the note: it contains most of it, word for word. */
export function revises(incoming: Incoming, { text }: Likeness): boolean {
  const body = text.slice(readFrontMatter(text).end).trim();
  const held = shareHeld(body, incoming.text.slice(incoming.bodyStart));
  return held >= REVISION && held * body.length >= Math.max(SHORTEST_REVISED, incoming.text.length / MOST_GROWTH);
}

/** A private text would be laid open in another note, and a dated note is the record of its own day. */
export function canTake(incoming: Incoming, { note }: Likeness, { writable, open }: Survey): boolean {
  const isOtherDay = incoming.date !== null && note.date !== null && incoming.date !== note.date;
  const wouldLayOpen = incoming.private && open.has(note.id);
  return isEditable(note.path) && writable.some(({ name }) => name === note.collection) && !isOtherDay && !wouldLayOpen;
}

export function findRepeated(incoming: Incoming, alike: Likeness[]): Likeness | undefined {
  return (
    alike.find(({ text }) => text.trim() === incoming.text.trim()) ??
    alike.slice(0, COMPARED).find(({ text }) => missingParagraphs(incoming, text).length === 0)
  );
}

/** One sentence has few of a long note's words, so for a note that it names, a little likeness is enough. */
function subjectOf({ text }: Incoming, takers: Likeness[]): Likeness | undefined {
  const isNamed = namer(text);
  const undated = takers.slice(0, 3).filter(({ note }) => dateFromPath(note.path) === null);
  return undated.find(({ note, words }) => words >= (isNamed(note) ? UNRELATED / 2 : SAME_SUBJECT));
}

/** The share of a note's name that a line uses, by its best name. "Git tips" is a note on git. */
function namedShare(line: Set<string>, { title, path, aliases }: Likeness["note"]): number {
  const shares = [title, stemOf(baseName(path)), ...aliases].map((name) => {
    const terms = contentTerms(name.replace(/[_-]/g, " ").replace(KIND_OF_NOTE, ""));
    return terms.filter((term) => line.has(term)).length / (terms.length || 1);
  });
  return Math.max(...shares);
}

/** One line is too little for a file of its own, and shares too few words with any note for `subjectOf`. */
function homeOfLine({ text }: Incoming, takers: Likeness[]): Likeness | undefined {
  const terms = new Set(contentTerms(text));
  const fitOf = ({ note, words, meaning }: Likeness): number =>
    (words + Math.max(0, (meaning ?? 0) - SOME_MEANING)) * (1 + NAME_WEIGHT * namedShare(terms, note) ** 2);
  const fits = takers.flatMap((each) => (dateFromPath(each.note.path) === null ? { each, fit: fitOf(each) } : []));
  const [best, next] = fits.sort((a, b) => b.fit - a.fit);
  return best && best.fit >= Math.max(LEAST_FIT, LEAST_LEAD * (next?.fit ?? 0)) ? best.each : undefined;
}

export function decide(incoming: Incoming, survey: Survey): Decision {
  const repeated = findRepeated(incoming, survey.alike);
  if (repeated)
    return { action: "repeat", target: repeated, clear: true, reason: "The note contains all of it, word for word." };
  const near = survey.alike.slice(0, COMPARED);
  const isTaker = (each: Likeness): boolean =>
    canTake(incoming, each, survey) && !NO_DESTINATION.test(folderOf(each.note.path));
  const takers = near.filter(isTaker);
  const title = nameKey(incoming.title ?? "");
  const isNamesake = ({ note }: Likeness): boolean =>
    title !== "" && [note.title, ...note.aliases].map(nameKey).includes(title);
  const revised = takers.find((each) => revises(incoming, each));
  if (revised) {
    // Under another title, it may as well be another note from the same template.
    const clear = title === "" || isNamesake(revised);
    if (clear || shareHeld(revised.text, incoming.text) === 1)
      return {
        action: "append",
        target: revised,
        clear,
        reason: "It is a later version of the note; only what is new is added.",
      };
  }
  const namesake = takers.find((each) => isNamesake(each) && each.words >= UNRELATED);
  if (namesake && incoming.bodyStart === 0)
    return {
      action: "append",
      target: namesake,
      clear: namesake.words >= SAME_SUBJECT,
      reason: "It has the note's title and subject.",
    };
  const isRemark = title === "" && incoming.bodyStart === 0 && incoming.text.length <= LONGEST_REMARK;
  const isLine = incoming.text.length <= LONGEST_LINE && !incoming.text.trim().includes("\n");
  const subject =
    isRemark && ((isLine && homeOfLine(incoming, survey.alike.filter(isTaker))) || subjectOf(incoming, takers));
  if (subject) {
    return {
      action: "append",
      target: subject,
      clear: subject.words >= SURELY_SAME,
      reason: "It is a remark on the note's subject.",
    };
  }
  const clear = near.every(({ words, meaning }) => words < UNRELATED && (meaning ?? 0) < CLOSE_MEANING);
  return {
    action: "new",
    clear,
    reason: clear ? "No note is on its subject." : "Some notes are like it, but none enough to take it.",
  };
}
