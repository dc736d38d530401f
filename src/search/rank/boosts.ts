/** What moves a candidate besides its own text: its date, its note's folder, and its collection's description. */

import { DAY_MS } from "../../language/days.ts";
import type { Period } from "../../language/periods.ts";
import type { AnalysedQuery, Described } from "../query/analyse.ts";
import type { Term } from "../query/terms.ts";
import { WEIGHTS } from "../query/weights.ts";
import type { Candidate } from "../retrieve/candidates.ts";
import { rescored } from "../retrieve/candidates.ts";

/** People write of things some days after they happen. */
const DAYS_AFTER = 7;

/** 1 for a note of that time, fading over the days after it. A file's time says less than a note's own date. */
export function timeliness({ document, date }: Candidate, period: Period | null): number {
  const day = date ?? document.day;
  if (!period || day < period.since) return 0;
  const late = (Date.parse(day) - Date.parse(period.until)) / DAY_MS;
  const fit = late <= 0 ? 1 : period.relative ? 0 : Math.max(0, 0.8 * (1 - late / (2 * DAYS_AFTER)));
  return fit * (date === null ? 0.6 : 1);
}

export function shareOf(terms: Term[], counts: (term: Term, at: number) => number | boolean): number {
  let [held, all] = [0, 0];
  for (const [at, term] of terms.entries()) {
    all += term.idf * term.weight;
    held += term.idf * term.weight * Number(counts(term, at));
  }
  return all > 0 ? held / all : 0;
}

/** A note in a folder of templates, unless the query asks for one. */
export function isTemplate(path: string, { text }: AnalysedQuery): boolean {
  return /(?:^|\/)[\d _.-]*templates\//i.test(path) && !/templat/i.test(text);
}

/** A line of tags or the like, which matches by its note's title alone, and would lead that note for being so short. */
function isStub({ document, terms, tf }: Candidate): boolean {
  return (
    document.passages > 1 &&
    !tf.body.some(Boolean) &&
    tf.head.some(Boolean) &&
    terms.body.trim().split(" ", 4).length <= 3
  );
}

export function boost(candidates: Candidate[], query: AnalysedQuery, described: Described): Candidate[] {
  return candidates.map((candidate) => {
    const { collection, path } = candidate.document;
    const context = described.get(collection);
    // The time is the very subject of a question that has no other, or that names it from today.
    const periodWeight = WEIGHTS.period * (query.broad || query.period?.relative ? 2 : 1);
    const gains = {
      period: periodWeight * timeliness(candidate, query.period),
      context: context ? WEIGHTS.context * shareOf(query.terms, (term) => context.has(term)) : 0,
    };
    let boosted = candidate;
    for (const [name, gain] of Object.entries(gains)) {
      // In proportion to the passage's own score, with a little for each, since a period may be all there is to match.
      if (gain !== 0) boosted = rescored(boosted, boosted.score + gain * (0.3 + boosted.score), { [name]: gain });
    }
    const { template, stub } = WEIGHTS;
    if (isStub(candidate)) boosted = rescored(boosted, boosted.score * stub, { stub });
    return isTemplate(path, query) ? rescored(boosted, boosted.score * template, { template }) : boosted;
  });
}

/**
 * For a question about the latest state: the dated entries that are close to the best change places, so that
 * the newest leads. One that only mentions the subject scores less, and stays where it is. `ranked` is best first.
 */
export function newestFirst(ranked: Candidate[], isClose: (candidate: Candidate) => boolean): Candidate[] {
  const close = ranked.filter((each) => each.date !== null && isClose(each));
  const byDate = close.toSorted((a, b) => b.date!.localeCompare(a.date!));
  return ranked.map((candidate) => {
    const place = close.indexOf(candidate);
    // Equal scores would be put back in order of path.
    const score = candidate.score * (1 - place * 1e-9);
    return place < 0 ? candidate : rescored(byDate[place]!, score, { latest: 1 / (1 + place) });
  });
}
