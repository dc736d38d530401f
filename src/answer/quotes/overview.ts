/** For a question about the notes as a whole, or about a time: what each of the first notes or entries has to say. */

import { wordsIn } from "../../document/segments.ts";
import type { Unit } from "../../document/units.ts";
import { analyse } from "../../language/analyse.ts";
import { contains } from "../../search/reading.ts";
import { type AnalysedQuery, type Found, hitOf } from "../../search/search.ts";
import type { Store } from "../../store/store.ts";
import { entryOf, type Piece } from "./pieces.ts";
import type { Weighed } from "./stretches.ts";

const NOTES = 6;
const PASSAGES_OF_A_NOTE = 12;
const MOST_QUOTATIONS = 4;
const MOST_WORDS = 120;

/** No passage of a note is better than another, so each note is looked at from its start. */
export async function wholeEntries(store: Store, found: Found[]): Promise<Found[]> {
  const whole: Found[] = [];
  for (const matched of [...Map.groupBy(found, entryOf).values()].slice(0, NOTES)) {
    const first = matched[0]!;
    const others = (first.revision ? [] : await store.passagesOf(first.passage.documentId))
      .filter(({ id, date }) => date === first.hit.date && !matched.some(({ passage }) => passage.id === id))
      .map((passage) => ({
        ...first,
        passage,
        hit: { ...first.hit, ...hitOf(first.candidate.document, passage, first.noteText, first.hit.score) },
      }));
    whole.push(...[...matched, ...others].slice(0, PASSAGES_OF_A_NOTE));
  }
  return whole;
}

/** Without those that are mostly what half of the entries say, but for figures and addresses. */
function withoutBoilerplate(all: Weighed[]): Weighed[] {
  const formOf = ({ text }: Unit): string =>
    text
      .replace(/\S*[\d/]\S*|\w+\.\w\S*/g, "")
      .trim()
      .toLowerCase();
  const entries = Map.groupBy(all, ({ from }) => entryOf(from));
  const forms = [...entries.values()].flatMap((some) => [...new Set(some.flatMap(({ units }) => units.map(formOf)))]);
  const counts = Map.groupBy(forms, (form) => form);
  const repeats = (unit: Unit): boolean => counts.get(formOf(unit))!.length >= Math.max(2, entries.size / 2);
  const own = all.filter(({ units, words }) => 2 * wordsIn(units.filter(repeats)) <= words);
  return own.length > 0 ? own : all;
}

/** Its words in whole sentences, which a list of names or links has none of, up to what one quotation should have. */
function substanceOf({ units }: Piece): number {
  const isSentence = ({ kind, text }: Unit): boolean =>
    kind === "sentence" && (text.match(/ \p{Ll}/gu)?.length ?? 0) >= 5;
  return Math.min(30, wordsIn(units.filter(isSentence)));
}

/** Each entry's best piece, and then more where there is room. `all` is in reading order. */
export function chooseOverview(all: Weighed[], { terms, language }: AnalysedQuery): Weighed[][] {
  // Where the question's words only name the notes ("the March meetings"), what says most is quoted first.
  const name = analyse(`${all[0]?.from.hit.title} ${all[0]?.from.hit.path}`, language).terms;
  const isAsked = terms.some((term) => !term.word.framing && !term.ofTime && !contains(name, term));
  const ordered = withoutBoilerplate(all).toSorted(
    (a, b) => (isAsked ? 0 : substanceOf(b) - substanceOf(a)) || b.chance - a.chance,
  );
  const firsts = Array.from(Map.groupBy(ordered, ({ from }) => entryOf(from)).values(), ([first]) => first!);
  const stretches: Weighed[][] = [];
  let words = 0;
  for (const piece of new Set([...firsts, ...ordered])) {
    if (words > 0 && words + piece.words > MOST_WORDS) continue;
    const beside = stretches.find((some) =>
      some.some((each) => each.from === piece.from && Math.abs(all.indexOf(each) - all.indexOf(piece)) === 1),
    );
    if (!beside && stretches.length === MOST_QUOTATIONS) continue;
    if (beside) beside.push(piece);
    else stretches.push([piece]);
    words += piece.words;
  }
  return stretches.map((some) => all.filter((each) => some.includes(each)));
}
