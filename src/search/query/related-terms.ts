/** Terms that are not a word's stem, yet are likely to mean much the same. */

import { dataOf, type Language } from "../../language/languages.ts";
import { stem } from "../../language/stem.ts";
import type { Store } from "../../store/store.ts";
import type { QueryWord } from "./words.ts";

const LEAST_ROOT = 5;
const LEAST_PART = 4;
const MOST_RELATED = 4;

export function writesCompounds(language: Language): boolean {
  return dataOf(language).writesCompounds === true;
}

/**
 * English stems are close to roots, so a term must be the word with little or nothing taken off: "automation" is no
 * relative of "automobile". Other languages' stems keep more endings, so theirs may part near the end.
 */
function sameRoot(term: string, root: string, { folded, language }: QueryWord): boolean {
  const plain = folded.length - root.length <= 3 ? root : folded;
  if (language === "en") return term.startsWith(plain) || (folded.startsWith(term) && root.length - term.length < 2);
  if (term.startsWith(root) || folded.startsWith(term)) return true;
  return term.startsWith(root.slice(0, Math.ceil(0.75 * Math.max(root.length, term.length))));
}

/** The longest word of the notes that a compound begins with, and the longest that it ends with. */
async function partsOf(store: Store, { folded, language }: QueryWord): Promise<[string, number][]> {
  if (!writesCompounds(language) || folded.length <= 2 * LEAST_PART) return [];
  const cuts = Array.from({ length: folded.length - 2 * LEAST_PART + 1 }, (_, at) => LEAST_PART + at);
  const sides = [cuts.toReversed().map((at) => folded.slice(0, at)), cuts.map((at) => folded.slice(at))].map((parts) =>
    parts.map((part) => stem(part, language)).filter((part) => part.length >= LEAST_PART),
  );
  const frequencies = await store.frequencies(sides.flat());
  return sides.flatMap((parts) =>
    parts
      .map((part): [string, number] => [part, frequencies.get(part)!])
      .filter(([, count]) => count > 0)
      .slice(0, 1),
  );
}

/** Each with the number of passages that contain it. `stems` are the word's own. */
export async function relatedTerms(store: Store, word: QueryWord, stems: string[]): Promise<Map<string, number>> {
  const root = stems[0]!;
  if (root.length < LEAST_ROOT || /\d/.test(word.folded)) return new Map();
  const near = await store.vocabulary(
    root.slice(0, LEAST_ROOT),
    Math.max(LEAST_ROOT, root.length - 4),
    root.length + 4,
  );
  const related = [...near].filter(([term]) => !stems.includes(term) && sameRoot(term, root, word));
  return new Map([...related.sort(([, a], [, b]) => b - a).slice(0, MOST_RELATED), ...(await partsOf(store, word))]);
}

/** How the compounds end that are a kind of this word. */
export function endingOf({ folded, language }: QueryWord): string | null {
  const ending = writesCompounds(language) ? stem(folded, language) : "";
  return ending.length >= LEAST_ROOT ? ending : null;
}
