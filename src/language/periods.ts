/** Finds the time that a query speaks of, in whichever language it may be. */
import { CODES, DATA, groupsIn, type LanguageCode, wordsIn } from "./all.ts";
import { dayOf } from "./days.ts";
import { isAscii } from "./fold.ts";
import { languagesByScript, stopLanguages } from "./languages.ts";
import { boundedTimeIn, EARLIEST_YEAR, looseTimeIn, twoYears } from "./loose-periods.ts";
import { bareTime, type NamedTime, type Reading, timeIn } from "./period-rules.ts";
import { slotsIn } from "./slots.ts";
import { wordingOf, wordsBetween } from "./wording.ts";

export type Period = {
  /** Inclusive, YYYY-MM-DD. */
  since: string;
  until: string;
  /** The folded words that named it. */
  words: string;
  /** It was named from today ("last week"), so its words will not be found in the notes of that time. */
  relative: boolean;
};

export function describePeriod({ since, until }: Pick<Period, "since" | "until">): string {
  if (since.startsWith(`${EARLIEST_YEAR}`)) return `up to ${until}`;
  return since === until ? since : `${since} to ${until}`;
}

/** The part of a scope that lies within a period. */
export function during<Scope extends { since?: string; until?: string }>(
  scope: Scope,
  { since, until }: Pick<Period, "since" | "until">,
): Scope {
  return { ...scope, since: [since, scope.since ?? since].sort()[1], until: [until, scope.until ?? until].sort()[0] };
}

const IN_LATIN = CODES.filter((code) => DATA[code].periods && !DATA[code].script);
/** Languages share small words, so one that trails by this many may still be the query's. */
const DOUBTFUL_VOTES = 1;

function isSmallIn(code: LanguageCode, word: string): boolean {
  return wordsIn(DATA[code].questions?.small).includes(word);
}

/** "Winter Olympics" and "Fall of Rome" are names. */
function withoutNamedSeasons(query: string): string {
  return query.replace(/\b[A-Z][a-z]+(?= (?:of )?\p{Lu}\p{Ll})/gu, (word) =>
    groupsIn(DATA.en.periods!.seasons).flat().includes(word.toLowerCase()) ? "x" : word,
  );
}

/** The query as each language that it could be in would read it, the likeliest first. English counts in any. */
function* readingsOf(query: string, now: Date): Generator<Reading[]> {
  const text = wordingOf(query);
  const byScript = languagesByScript(text).filter(([code]) => DATA[code].periods);
  // Without kana, a query is as likely Japanese as Chinese.
  const likeliest = byScript.filter(([, count]) => byScript.every(([, other]) => other <= count));
  yield likeliest.map(([code]) => ({ text, code, now, slots: slotsIn(text, code) }));
  const words = text.split(" ");
  const voters = words.flatMap((word) => (word < "\u0370" ? stopLanguages(word) : []));
  const votes = (code: LanguageCode): number => voters.filter((each) => each === code).length;
  const ranked = (byScript.length > 0 ? IN_LATIN.slice(0, 1) : IN_LATIN).toSorted((a, b) => votes(b) - votes(a));
  for (const code of ranked) {
    if (code !== "en" && votes(code) + DOUBTFUL_VOTES < votes(ranked[0]!)) continue;
    const isShown = (): boolean => votes(code) > 0 || !isAscii(query) || words.some((word) => isSmallIn(code, word));
    // The German for "here" is the French for "yesterday".
    const allows = (word: string): boolean =>
      code === "en" ||
      (!ranked.some((other) => votes(other) > votes(code) && isSmallIn(other, word)) &&
        (!wordsIn(DATA[code].periods!.lookalikes).includes(word) || isShown()));
    const own = code === "en" ? wordingOf(withoutNamedSeasons(query)) : text;
    yield [{ text: own, code, now, slots: slotsIn(own, code, allows) }];
  }
}

function firstPeriod(query: string, now: Date, read: (reading: Reading) => NamedTime | null): Period | null {
  for (const readings of readingsOf(query, now)) {
    const found = readings.map((reading) => ({ reading, time: read(reading) }));
    const length = ({ time }: (typeof found)[number]): number => (time ? time.end - time.start : 0);
    const { reading, time } = found.sort((a, b) => length(b) - length(a))[0] ?? {};
    if (!reading || !time) continue;
    const { start, end, gap } = time;
    const between = (from: number, to: number): string => wordsBetween(reading.text, from, to, reading.code);
    const words = gap ? `${between(start, gap[0])} ${between(gap[1], end)}` : between(start, end);
    return { since: dayOf(time.span[0]), until: dayOf(time.span[1]), words, relative: time.relative };
  }
  return null;
}

export function findPeriod(query: string, now: Date = new Date()): Period | null {
  return firstPeriod(query, now, timeIn);
}

/** Also "before June", for a question whose answer lies in dated entries. */
export function findBoundedPeriod(query: string, now: Date = new Date()): Period | null {
  return firstPeriod(query, now, (reading) => boundedTimeIn(reading) ?? twoYears(reading)) ?? findPeriod(query, now);
}

/** For a question that is known to ask about a time: "summer 2024", "highlights of March". */
export function findLoosePeriod(query: string, now: Date = new Date()): Period | null {
  return firstPeriod(query, now, looseTimeIn);
}

/** For a value that is known to be a time, such as `--since march`. In a query a bare month or year is only a word. */
export function periodNamed(value: string, now: Date = new Date()): Period | null {
  return findPeriod(value, now) ?? firstPeriod(value.trim(), now, bareTime);
}
