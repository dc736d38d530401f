/** What moves a candidate besides its own text: its note's date, name and folder, and its collection's description. */

import type { Period } from "../../scope/periods.ts";
import type { StoredDocument } from "../../store/documents.ts";
import { nameKey } from "../../text/fold.ts";
import type { AnalysedQuery, Described } from "../query/analyse.ts";
import type { Term } from "../query/terms.ts";
import { WEIGHTS } from "../query/weights.ts";
import type { Candidate } from "../retrieve/candidates.ts";
import { rescored } from "../retrieve/candidates.ts";

const DAY_MS = 86_400_000;
/** People write of things some days after they happen. */
const DAYS_AFTER = 7;

/** 1 for a note of that time, fading over the days after it. A file's time says less than a note's own date. */
export function timeliness({ day, date }: StoredDocument, period: Period | null): number {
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

export function boost(candidates: Candidate[], query: AnalysedQuery, described: Described): Candidate[] {
  const asked = ` ${nameKey(query.text)} `;
  const byNote = new Map<StoredDocument, Record<string, number>>();
  return candidates.map((candidate) => {
    const { document, tf } = candidate;
    if (!byNote.has(document)) {
      const inTitle = shareOf(query.terms, (_, at) => tf.head[at]!);
      const named = inTitle > 0 && asked.includes(` ${nameKey(document.title.replace(/ \([^()]*\)$/, ""))} `);
      const context = described.get(document.collection);
      byNote.set(document, {
        period: WEIGHTS.period * (query.period?.relative ? 2 : 1) * timeliness(document, query.period),
        named: named ? (inTitle > 0.99 ? WEIGHTS.sought : WEIGHTS.named * Math.min(1, 4 * inTitle)) : 0,
        context: context ? WEIGHTS.context * shareOf(query.terms, (term) => context.has(term)) : 0,
      });
    }
    let boosted = candidate;
    for (const [name, gain] of Object.entries(byNote.get(document)!)) {
      // In proportion to the passage's own score, with a little for each, since a period may be all there is to match.
      if (gain !== 0) boosted = rescored(boosted, boosted.score + gain * (0.3 + boosted.score), { [name]: gain });
    }
    const { template } = WEIGHTS;
    return isTemplate(document.path, query) ? rescored(boosted, boosted.score * template, { template }) : boosted;
  });
}
