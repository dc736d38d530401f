/** What moves a candidate besides its own text: its note's date, name and folder, and its collection's description. */
import type { Collection } from "../collections.ts";
import type { StoredDocument } from "../store/documents.ts";
import { analyse } from "../text/analyse.ts";
import { nameKey } from "../text/fold.ts";
import type { Candidate } from "./candidates.ts";
import type { Period } from "./periods.ts";
import type { Plan } from "./plan.ts";
import { stemsOf, type Term } from "./terms.ts";
import { WEIGHTS } from "./weights.ts";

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

/** For each collection, which of the query's terms its description holds. */
export type Described = Map<string, Set<Term>>;

export function describedTerms(collections: Collection[], { terms }: Plan): Described {
  const described = collections.filter(({ context }) => context !== "");
  return new Map(
    described.map(({ name, context }) => {
      const { terms: held, language } = analyse(context);
      const holds = ({ word }: Term): boolean => held.includes(` ${stemsOf(word.folded, [language])[0]} `);
      return [name, new Set(terms.filter(holds))];
    }),
  );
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
export function isBlankForm(path: string, { text }: Plan): boolean {
  return /(?:^|\/)[\d _.-]*templates\//i.test(path) && !/templat/i.test(text);
}

export function boost(candidates: Candidate[], plan: Plan, described: Described): void {
  const query = ` ${nameKey(plan.text)} `;
  const byNote = new Map<StoredDocument, Record<string, number>>();
  for (const candidate of candidates) {
    const { document, tally } = candidate;
    if (!byNote.has(document)) {
      const inTitle = shareOf(plan.terms, (_, at) => tally.head[at]!);
      const named = inTitle > 0 && query.includes(` ${nameKey(document.title.replace(/ \([^()]*\)$/, ""))} `);
      const context = described.get(document.collection);
      byNote.set(document, {
        period: WEIGHTS.period * (plan.period?.relative ? 2 : 1) * timeliness(document, plan.period),
        named: named ? (inTitle > 0.99 ? WEIGHTS.sought : WEIGHTS.named * Math.min(1, 4 * inTitle)) : 0,
        context: context ? WEIGHTS.context * shareOf(plan.terms, (term) => context.has(term)) : 0,
      });
    }
    for (const [name, gain] of Object.entries(byNote.get(document)!)) {
      if (gain === 0) continue;
      // In proportion to the passage's own score, with a little for each, since a period may be all there is to match.
      candidate.score += gain * (0.3 + candidate.score);
      candidate.signals[name] = gain;
    }
    if (!isBlankForm(document.path, plan)) continue;
    candidate.score *= WEIGHTS.template;
    candidate.signals.template = WEIGHTS.template;
  }
}
