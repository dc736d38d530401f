/** The time that a query speaks of, settled by the dates that the notes have. */

import { analyse } from "../../language/analyse.ts";
import { findCue } from "../../language/cues.ts";
import { fold } from "../../language/fold.ts";
import type { Language } from "../../language/languages.ts";
import { during, findPeriod, type Period } from "../../language/periods.ts";
import type { Scope, Store } from "../../store/store.ts";
import { wordsOf } from "./words.ts";

/** `dated` says whether the notes' dates answer for the period's words. */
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

/** The same days in each earlier year, where no year was named. */
function* yearsBack(named: Period, read: (now: Date) => Period | null): Generator<Period> {
  const now = new Date();
  let period: Period | null = named;
  for (let back = 0; period && back < YEARS_BACK; back++) {
    yield period;
    now.setFullYear(now.getFullYear() - 1);
    const earlier: Period | null = period.relative ? null : read(now);
    // A period that names its year stays where it is, and a weekday moves to another date.
    period =
      earlier && earlier.since < period.since && earlier.since.slice(5) === period.since.slice(5) ? earlier : null;
  }
}

/** "The May budget" is the name of a note that has no date, which any period would leave out. */
async function isInTitle(store: Store, scope: Scope, text: string, language: Language, time: Period): Promise<boolean> {
  if (time.relative || /\d/.test(time.words)) return false;
  const { words } = wordsOf(text, [language]);
  const at = words.findIndex(({ folded }) => folded === time.words.split(" ").at(-1));
  const [own, next] = [words[at], words[at + 1]];
  if (!own || !next || next.stop) return false;
  const terms = analyse(`${own.typed} ${next.typed}`, language).terms.match(/\S+/g) ?? [];
  if (terms.length < 2) return false;
  const passages = await store.passages(
    await store.match({ type: "terms", terms, titleOnly: true }, scope, NEWEST_NOTES),
  );
  return passages.length > 0 && passages.every(({ date }) => !date);
}

/**
 * "In November" means the latest November that has notes. Copying a folder gives every file today's time, so files'
 * times choose the year only where no note's own date can, and never answer for the month's name.
 */
export async function whenOf(
  store: Store,
  scope: Scope,
  text: string,
  language: Language,
  find = findPeriod,
): Promise<When> {
  const named = find(text);
  if (!named) return lastOfKind(store, scope, text, language);
  if (await isInTitle(store, scope, text, language, named)) return { period: null, dated: false };
  for (const byOwnDate of named.relative ? [false] : [true, false]) {
    for (const period of yearsBack(named, (now) => find(text, now))) {
      const notes = await store.documents({ ...during(scope, period), byOwnDate }, { limit: 1, newestFirst: true });
      if (notes.length > 0) return { period, dated: byOwnDate || period.relative };
    }
  }
  return { period: named, dated: false };
}
