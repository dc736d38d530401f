/** Statements of a new text that disagree with the notes, found by the check that an answer's claims get. */
import { type Doubt, examine } from "../answer/claims/doubts.ts";
import { type Outline, outlineOf, type Part, type Statement } from "../answer/claims/outline.ts";
import type { Term } from "../answer/claims/phrase.ts";
import type { Judge } from "../answer/claims/premises.ts";
import { doubtsAbout } from "../answer/claims/verdicts.ts";
import { readFrontMatter } from "../document/front-matter.ts";
import { lineFinder } from "../document/ranges.ts";
import { type NoteRef, refOf } from "../graph/notes.ts";
import type { Likeness } from "../graph/similar.ts";
import { largest } from "../vectors/numbers.ts";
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

/** A statement with the stems of its own words, and of those and of what it is filed under. */
type Worded = { statement: Statement; own: Set<string>; all: Set<string> };

function stemsOf(terms: Term[]): Set<string> {
  return new Set(terms.flatMap(({ figure, stem }) => (figure ? [] : stem)));
}

/** Headings, questions and the labels of lists and links state nothing. */
function read(text: string, title = ""): { outline: Outline; statements: Worded[] } {
  const body = text.slice(readFrontMatter(text).end, MOST_CHARACTERS);
  const outline = outlineOf({ text: body, title, heading: "", path: "", date: null });
  const stating = outline.statements.filter(({ own }) => own.role !== "heading" && !/[?:]$/.test(own.text));
  const statements = stating.slice(0, MOST_STATEMENTS).map((statement) => {
    const heading = statement.context.findLast(({ role }) => role === "heading");
    const around = [outline.title, heading ?? [], speakerOf(statement) ?? []].flat().flatMap(({ terms }) => terms);
    return { statement, own: stemsOf(statement.own.terms), all: stemsOf([...statement.own.terms, ...around]) };
  });
  return { outline, statements };
}

function speakerOf({ context }: Statement): Part | undefined {
  return context.findLast(({ role }) => role === "speaker");
}

/** The share of a new statement's words that an existing one has. With another name or speaker it is about another thing. */
function closeness({ statement, own }: Worded, existing: Worded): number {
  const shared = own.intersection(existing.all).size;
  if (shared < 2 || own.isDisjointFrom(existing.own)) return 0;
  const names = statement.own.names.filter(({ initial, terms }) => !initial || terms.length > 1);
  const isSameSpeaker = speakerOf(statement)?.text === speakerOf(existing.statement)?.text;
  const hasSameNames = stemsOf(names.flatMap(({ terms }) => terms)).isSubsetOf(existing.all);
  return hasSameNames && (isSameSpeaker || !speakerOf(statement)) ? shared / own.size : 0;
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
  const incoming = read(text).statements;
  const candidates = alike.flatMap((likeness) => {
    const { outline, statements } = read(likeness.text, likeness.note.title);
    const said = new Set(statements.map(({ statement }) => wording(statement.quote)));
    return incoming.flatMap((each) => {
      const shares = said.has(wording(each.statement.quote)) ? [] : statements.map((other) => closeness(each, other));
      const share = largest(shares);
      if (share < NEAR_SUBJECT) return [];
      const closest = statements.filter((_, at) => shares[at] === share).map(({ statement }) => statement);
      return { statement: each.statement, likeness, share, outline: { ...outline, statements: closest } };
    });
  });
  const conflicts: Conflict[] = [];
  const compared = new Set(candidates.toSorted((a, b) => b.share - a.share).slice(0, MOST_COMPARED));
  for (const { statement, likeness, share, outline } of candidates.filter((each) => compared.has(each))) {
    const isConflict = ({ kind, byChecker }: Doubt): boolean =>
      kind === "contradicted" ? byChecker || share >= SAME_SUBJECT : kind === "figure" && share >= SAME_SUBJECT;
    const other = (await doubtsAbout(examine(statement.own.text, [outline]), judge)).find(isConflict)?.statement;
    if (other && conflicts.push(conflictWith(likeness, statement.quote, other.quote)) === MOST_CONFLICTS) break;
  }
  return { conflicts, doubtful: candidates.length > conflicts.length };
}
