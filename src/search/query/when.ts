/** The time that a query speaks of, settled by the dates that the notes have. */

import { findCue } from "../../language/cues.ts";
import { fold } from "../../language/fold.ts";
import type { Language } from "../../language/languages.ts";
import { during, findPeriod, type Period } from "../../language/periods.ts";
import type { Scope, Store } from "../../store/store.ts";

/** `dated` says whether the period has any notes. */
export type When = { period: Period | null; dated: boolean; isLastOfKind?: boolean };

const YEARS_BACK = 20;
const NEWEST_NOTES = 200;

/** "The last meeting" is the day of the newest note that is called a meeting, by its title or folder. */
async function lastOfKind(store: Store, scope: Scope, text: string, language: Language): Promise<When> {
  const { words, noun } = findCue("lastOfKind", text, language) ?? {};
  if (!words || !noun) return { period: null, dated: false };
  const notes = await store.documents(scope, { limit: NEWEST_NOTES, newestFirst: true });
  const day = notes.find(({ date, title, path }) => date && noun.test(fold(`${title} ${path}`)))?.date;
  return {
    period: day ? { since: day, until: day, words, relative: true } : null,
    dated: Boolean(day),
    isLastOfKind: Boolean(day),
  };
}

export async function hasDatedNotes(store: Store, scope: Scope): Promise<boolean> {
  return (await store.documents(scope, { limit: NEWEST_NOTES, newestFirst: true })).some(({ date }) => date);
}

/** "In November" means the latest November that has notes. */
export async function whenOf(
  store: Store,
  scope: Scope,
  text: string,
  language: Language,
  find = findPeriod,
): Promise<When> {
  const named = find(text);
  if (!named) return lastOfKind(store, scope, text, language);
  const now = new Date();
  let period: Period | null = named;
  for (let back = 0; period && back < YEARS_BACK; back++) {
    const notes = await store.documents(during(scope, period), { limit: 1, newestFirst: true });
    if (notes.length > 0) return { period, dated: true };
    now.setFullYear(now.getFullYear() - 1);
    const earlier: Period | null = period.relative ? null : find(text, now);
    // A period that names its year stays where it is, and a weekday moves to another date.
    period =
      earlier && earlier.since < period.since && earlier.since.slice(5) === period.since.slice(5) ? earlier : null;
  }
  return { period: named, dated: false };
}
