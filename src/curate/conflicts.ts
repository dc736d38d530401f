/** Statements of a new text that disagree with the notes. */
import { contradicts } from "../answer/claims/polarity.ts";
import { type NoteRef, refOf } from "../graph/notes.ts";
import { contentTerms, type Likeness } from "../graph/similar.ts";
import { lineFinder } from "../graph/view.ts";
import { readFrontMatter } from "../indexing/text/front-matter.ts";
import { fold } from "../text/fold.ts";
import { type Sentence, sentencesOf, withoutMarkup } from "../text/sentences.ts";
import { wording } from "./overlap.ts";

/** Both are quoted as written. `line` is in the note's text as `get` gives it. */
export type Conflict = { statement: string; existing: NoteRef & { quote: string; line: number } };

type Statement = Sentence & { plain: string; subject: Set<string>; values: Set<string> };

const VALUE = new RegExp(
  `\\d+(?:[.,:]\\d+)*|\\b(?:${[
    "(?:mon|tues|wednes|thurs|fri|satur|sun)day",
    "january|february|march|april|june|july|august|september|october|november|december|(?<=(?:in|of|by|until|\\d) )may",
    "two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|fifteen|twenty|thirty|sixty|ninety",
  ].join("|")})(?=s?\\b)`,
  "g",
);
const NUMBERS: Record<string, number> = {
  ...{ two: 2, three: 3, four: 4, five: 5, six: 6, seven: 7, eight: 8, nine: 9, ten: 10, eleven: 11, twelve: 12 },
  ...{ fifteen: 15, twenty: 20, thirty: 30, sixty: 60, ninety: 90 },
};
const MOST_STATEMENTS = 500;
const MOST_CONFLICTS = 20;
/** The share of their other words that two statements have in common when they are about the same thing. */
const SAME_SUBJECT = 0.7;
const NEAR_SUBJECT = 0.5;

function statementsOf(text: string): Statement[] {
  const bodyStart = readFrontMatter(text).end;
  const sentences = sentencesOf(text).filter((each) => each.start >= bodyStart && !/^#{1,6} |\?$/.test(each.text));
  return sentences.slice(0, MOST_STATEMENTS).map((sentence) => {
    const plain = withoutMarkup(sentence.text);
    const values = (fold(plain).match(VALUE) ?? []).map((value) =>
      String(NUMBERS[value] ?? value).replace(/,(?=\d{3})/g, ""),
    );
    const subject = contentTerms(fold(plain).replace(VALUE, " ")).filter((term) => term !== "s");
    return { ...sentence, plain, values: new Set(values), subject: new Set(subject) };
  });
}

function closeness(a: Statement, b: Statement): number {
  const shared = a.subject.intersection(b.subject).size;
  return shared < 2 ? 0 : (2 * shared) / (a.subject.size + b.subject.size);
}

/** One that only adds a figure to the other agrees with it. */
function disagree(a: Statement, b: Statement): boolean {
  return (!a.values.isSubsetOf(b.values) && !b.values.isSubsetOf(a.values)) || contradicts(a.plain, [b.plain]);
}

export function conflictWith({ note, text }: Likeness, statement: string, quote: string): Conflict {
  return { statement, existing: { ...refOf(note), quote, line: lineFinder(text)(text.indexOf(quote)) } };
}

/**
 * Finds statements in much the same words but for a figure, a date, a "not" or an opposite. `doubtful` says that others
 * come close to a note's, and that only a model could tell whether they agree.
 */
export function findConflicts(text: string, alike: Likeness[]): { conflicts: Conflict[]; doubtful: boolean } {
  const statements = statementsOf(text);
  const conflicts: Conflict[] = [];
  let doubtful = false;
  for (const likeness of alike) {
    const existing = statementsOf(likeness.text);
    const said = new Set(existing.map((each) => wording(each.text)));
    for (const statement of statements.filter((each) => !said.has(wording(each.text)))) {
      const near = existing.map((other) => ({ other, share: closeness(statement, other) }));
      const best = near.reduce((most, { share }) => Math.max(most, share), NEAR_SUBJECT);
      const closest = near.filter(({ share }) => share >= best).map(({ other }) => other);
      if (best >= SAME_SUBJECT && closest.every((other) => disagree(statement, other))) {
        conflicts.push(conflictWith(likeness, statement.text, closest[0]!.text));
      } else if (closest.length > 0) doubtful = true;
      if (conflicts.length === MOST_CONFLICTS) return { conflicts, doubtful };
    }
  }
  return { conflicts, doubtful };
}
