/** Statements of a new text that disagree with the notes, found by the check that an answer's claims get. */
import { type Doubt, examine } from "../answer/claims/doubts.ts";
import { type Outline, outlineOf, type Statement } from "../answer/claims/outline.ts";
import type { Phrase } from "../answer/claims/phrase.ts";
import type { Judge } from "../answer/claims/premises.ts";
import { doubtsAbout } from "../answer/claims/verdicts.ts";
import { type NoteRef, refOf } from "../graph/notes.ts";
import type { Likeness } from "../graph/similar.ts";
import { lineFinder } from "../graph/view.ts";
import { readFrontMatter } from "../indexing/text/front-matter.ts";
import { wording } from "./overlap.ts";

/** Both are quoted as written. `line` is in the note's text as `get` gives it. */
export type Conflict = { statement: string; existing: NoteRef & { quote: string; line: number } };

const MOST_CHARACTERS = 200_000;
const MOST_STATEMENTS = 500;
/** The closest statements are compared, since the checker takes its time over each. */
const MOST_COMPARED = 40;
const MOST_CONFLICTS = 20;
/**
 * An answer claims to retell its source, and a new text does not. So a doubt is a conflict only where the two share
 * this much of the new statement's words, or the lesser share where the checker has read them.
 */
const SAME_SUBJECT = 0.7;
const NEAR_SUBJECT = 0.5;

function bodyOf(text: string, title = ""): Outline {
  const outline = outlineOf({
    text: text.slice(readFrontMatter(text).end, MOST_CHARACTERS),
    title,
    heading: "",
    path: "",
    date: null,
  });
  const statements = outline.statements.filter(({ own }) => own.role !== "heading" && !own.text.endsWith("?"));
  return { ...outline, statements: statements.slice(0, MOST_STATEMENTS) };
}

function wordsOf(...phrases: Phrase[]): Set<string> {
  return new Set(phrases.flatMap(({ terms }) => terms.flatMap(({ figure, stem }) => (figure ? [] : stem))));
}

function closeness(words: Set<string>, existing: Set<string>): number {
  const shared = words.intersection(existing).size;
  return shared < 2 ? 0 : shared / words.size;
}

export function conflictWith({ note, text }: Likeness, statement: string, quote: string): Conflict {
  return { statement, existing: { ...refOf(note), quote, line: lineFinder(text)(text.indexOf(quote)) } };
}

/**
 * Finds statements that a note contradicts, or has with another figure. `doubtful` says that others come close to a
 * note's, and that a larger model might find that they disagree.
 */
export async function findConflicts(
  text: string,
  alike: Likeness[],
  judge?: Judge,
): Promise<{ conflicts: Conflict[]; doubtful: boolean }> {
  const { statements } = bodyOf(text);
  const candidates = alike.flatMap((likeness) => {
    const outline = bodyOf(likeness.text, likeness.note.title);
    const subjects = new Map(
      outline.statements.map((each) => [each, wordsOf(each.own, ...each.context, outline.title)]),
    );
    const said = new Set(outline.statements.map(({ quote }) => wording(quote)));
    return statements.flatMap((statement) => {
      const words = wordsOf(statement.own);
      const near = (other: Statement): number => closeness(words, subjects.get(other)!);
      const share = said.has(wording(statement.quote)) ? 0 : Math.max(0, ...outline.statements.map(near));
      return share >= NEAR_SUBJECT ? { statement, likeness, outline, near, share } : [];
    });
  });
  const conflicts: Conflict[] = [];
  const closest = new Set(candidates.toSorted((a, b) => b.share - a.share).slice(0, MOST_COMPARED));
  for (const { statement, likeness, outline, near } of candidates.filter((each) => closest.has(each))) {
    const isConflict = ({ kind, statement: other, byChecker }: Doubt): boolean =>
      other !== undefined &&
      (kind === "contradicted" || (kind === "figure" && other.own.terms.some(({ figure }) => figure))) &&
      near(other) >= (kind === "contradicted" && byChecker ? NEAR_SUBJECT : SAME_SUBJECT);
    const doubt = (await doubtsAbout(examine(statement.own.text, [outline]), judge)).find(isConflict);
    if (doubt && conflicts.push(conflictWith(likeness, statement.quote, doubt.statement!.quote)) === MOST_CONFLICTS)
      break;
  }
  return { conflicts, doubtful: candidates.length > conflicts.length };
}
