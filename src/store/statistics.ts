/** The figures that scoring needs, which every write to a store keeps current. */
import type { Statistics } from "./store.ts";

export function noStatistics(): Statistics {
  return { documents: 0, passages: 0, terms: 0, languages: {} };
}

/** Counts passages in, or out. */
export function count(statistics: Statistics, passages: { language: string; length: number }[], sign: 1 | -1): void {
  const { languages } = statistics;
  statistics.passages += sign * passages.length;
  for (const { language, length } of passages) {
    statistics.terms += sign * length;
    languages[language] = (languages[language] ?? 0) + sign;
    if (languages[language] === 0) delete languages[language];
  }
}
