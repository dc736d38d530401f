/** Does a text repeat a note, add to one, or stand alone? In doubt it stands alone. */

import { readFrontMatter } from "../document/front-matter.ts";
import { folderOf } from "../graph/paths.ts";
import type { Likeness } from "../graph/similar.ts";
import { nameKey } from "../language/fold.ts";
import { missingParagraphs } from "./compose.ts";
import { isRecordOfDay, NO_DESTINATION } from "./folders.ts";
import { type Incoming, isRemark, LONGEST_REMARK, ownDay } from "./incoming.ts";
import { shareHeld } from "./overlap.ts";
import { findRepeated } from "./repeats.ts";
import { noteNamedBy, staysOnSubject } from "./subject.ts";
import type { Survey } from "./survey.ts";
import { isEditable } from "./write.ts";

/** A model is asked about one that is not `clear`. */
export type Decision = { reason: string; clear: boolean } & (
  | { action: "repeat" | "append"; target: Likeness }
  | { action: "new"; target?: undefined }
);

/** Bounds on `Likeness.words`. */
const UNRELATED = 0.2;
const SURELY_SAME = 0.55;
/** A cosine that few texts on different subjects reach. */
const CLOSE_MEANING = 0.65;
const REVISION = 0.6;
/** Less than this in common may be a template's. */
const SHORTEST_REVISED = 80;
/** A text that is this many times longer than what it has of a note only quotes that note. */
const MOST_GROWTH = 5;
const COMPARED = 10;

function shareKept(incoming: Incoming, note: string): { share: number; length: number } {
  const body = note.slice(readFrontMatter(note).end).trim();
  const share = shareHeld(body, incoming.text.slice(incoming.bodyStart));
  return { share, length: share * body.length };
}

/** Whether the text contains most of the note, word for word, as a later version does. */
export function revises(incoming: Incoming, { text }: Likeness): boolean {
  const { share, length } = shareKept(incoming, text);
  return share >= REVISION && length >= Math.max(SHORTEST_REVISED, incoming.text.length / MOST_GROWTH);
}

/** A private text would be laid open in another note, and a dated note is the record of its own day. */
export function canTake(incoming: Incoming, { note }: Likeness, { writable, open }: Survey): boolean {
  const isOtherDay = incoming.date !== null && note.date !== null && incoming.date !== note.date;
  const wouldLayOpen = incoming.private && open.has(note.id);
  return isEditable(note.path) && writable.some(({ name }) => name === note.collection) && !isOtherDay && !wouldLayOpen;
}

/** A title proves little: "Allergies" may be anyone's, and a note that differs in a line may be from the same template. */
async function namesakeDecision(incoming: Incoming, target: Likeness): Promise<Decision | null> {
  const isRevision = revises(incoming, target);
  if (!isRevision && (incoming.title === null || incoming.bodyStart > 0 || target.words < UNRELATED)) return null;
  if (!isRevision || shareKept(incoming, target.text).share < 1) {
    // Every week's minutes have one title.
    if (isRecordOfDay(target.note) && ownDay(incoming) !== target.note.date) return null;
    const news = missingParagraphs(incoming, isRevision ? target.text : "").join("\n\n");
    if (incoming.title === null || news.length > LONGEST_REMARK || !(await staysOnSubject(news, target, true)))
      return null;
  }
  const reason = isRevision
    ? "It is a later version of the note; only what is new is added."
    : "It has the note's title and subject.";
  return { action: "append", target, clear: isRevision || target.words >= SURELY_SAME, reason };
}

export async function decide(incoming: Incoming, survey: Survey): Promise<Decision> {
  const repeated = await findRepeated(incoming, survey.alike);
  if (repeated)
    return { action: "repeat", target: repeated, clear: true, reason: "The note contains all of it, word for word." };
  const isDestination = ({ path }: { path: string }): boolean => !NO_DESTINATION.test(folderOf(path));
  const takers = survey.alike.filter((each) => canTake(incoming, each, survey) && isDestination(each.note));
  const title = nameKey(incoming.title ?? "");
  for (const each of takers.slice(0, COMPARED)) {
    const mayBeSame = title === "" || [each.note.title, ...each.note.aliases].map(nameKey).includes(title);
    const decision = mayBeSame && (await namesakeDecision(incoming, each));
    if (decision) return decision;
  }
  const target = isRemark(incoming) && (await noteNamedBy(incoming.text, survey.notes.filter(isDestination), takers));
  if (!target) {
    const near = survey.alike.slice(0, COMPARED);
    const clear = near.every(({ words, meaning }) => words < UNRELATED && (meaning ?? 0) < CLOSE_MEANING);
    const reason = clear
      ? "No note is on its subject."
      : "Some notes are like it, but it is not plainly about one of them.";
    return { action: "new", clear, reason };
  }
  const reason = "It names the note's subject, and no other.";
  return { action: "append", target, clear: target.words >= SURELY_SAME, reason };
}
