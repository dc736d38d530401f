/** The compounds of the notes that contain a word, as "Hausratversicherung" contains "Versicherung". */

import type { Language } from "../../language/languages.ts";
import { stem } from "../../language/stem.ts";
import type { Statistics, Store } from "../../store/store.ts";
import { writesCompounds } from "./related-terms.ts";
import type { QueryWord } from "./words.ts";

const LEAST_ROOT = 4;
/** A shorter root turns up by chance in the middle of other words. */
const LEAST_INNER_ROOT = 6;
const LEAST_OTHER_PART = 3;
const MOST_COMPOUNDS = 24;
/** Finding them reads the whole vocabulary. In a larger index that is worth it only for a word that finds nothing. */
const SMALL_INDEX = 5000;

/** Each with the number of passages that contain it. `frequency` is the word's own. */
export async function compoundsOf(
  store: Store,
  { folded, language: own }: QueryWord,
  frequency: number,
  { languages, passages }: Statistics,
): Promise<Map<string, number>> {
  // One word does not show its language, so one that is unknown may be of any that the notes have.
  const others = frequency === 0 ? (Object.keys(languages) as Language[]).filter((each) => languages[each]! > 0) : [];
  const language = [own, ...others].find(writesCompounds);
  if (!language || /\d/.test(folded) || (frequency > 0 && passages > SMALL_INDEX)) return new Map();
  const root = stem(folded, language);
  if (root.length < LEAST_ROOT) return new Map();
  const found = await store.vocabulary("", root.length + LEAST_OTHER_PART, 64, root);
  const isPart = (term: string): boolean =>
    !term.includes("#") && (root.length >= LEAST_INNER_ROOT || term.startsWith(root) || term.endsWith(root));
  const compounds = [...found].filter(([term]) => isPart(term)).sort(([, a], [, b]) => b - a);
  return new Map(compounds.slice(0, MOST_COMPOUNDS));
}
