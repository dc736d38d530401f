/** How well each part of a passage matches a query, beside the others of that passage. */

import type { Part, Segment } from "../../document/segments.ts";
import { keptTerms } from "../../language/analyse.ts";
import { cosines } from "../../vectors/kernels.ts";
import { toInt8 } from "../../vectors/quantise.ts";
import type { AnalysedQuery } from "../query/analyse.ts";
import type { Term } from "../query/terms.ts";
import type { Candidate } from "../retrieve/candidates.ts";
import { shareOf } from "./boosts.ts";
import { subjectsOf } from "./coverage.ts";
import type { Ranking } from "./rank.ts";

/**
 * Each is 0 in the passage's best part. `closeness` falls by 1 over the embedder's range, and `coverage` by the share of the
 * query's subject that the part lacks, with its headings and its parent item.
 */
export type MatchedPart = { units: Part; closeness: number; coverage: number };

/** A term is looked for in thousands of lines. */
const needles = new WeakMap<Term, string[]>();

function needlesOf({ forms, related, prefix }: Term): string[] {
  return [...[...forms, ...related].map((form) => ` ${form} `), ...(prefix === null ? [] : [` ${prefix}`])];
}

/** `terms` are as `analyse` gives them. */
export function contains(terms: string, term: Term): boolean {
  return needles.getOrInsertComputed(term, needlesOf).some((needle) => terms.includes(needle));
}

/** The share of the query's subject that stands in a text, or in the terms `above` it. */
export function coverageIn(text: string, query: AnalysedQuery, above = ""): number {
  const terms = above + keptTerms(text, query.language);
  return shareOf(
    subjectsOf(query).map(({ term }) => term),
    (term) => contains(terms, term),
  );
}

/** In reading order. */
export function matchParts(
  segments: Segment[],
  vectors: Int8Array[] | undefined,
  { terms }: Candidate,
  { query, embedding }: Pick<Ranking, "query" | "embedding">,
): MatchedPart[] {
  // Vectors are made of the text without its secrets, which may be cut in other places.
  const isAligned = embedding && vectors?.length === segments.length && vectors[0]?.length === embedding.vector.length;
  const own = isAligned ? [...cosines(toInt8(embedding.vector), vectors)] : [];
  const range = isAligned ? Math.max(0.05, embedding.calibration.related - embedding.calibration.unrelated) : 1;
  const best = Math.max(...own);
  const matches = segments.flatMap((parts, at) =>
    parts.map((units) => ({
      units,
      closeness: ((own[at] ?? best) - best) / range || 0,
      coverage: coverageIn([units[0]!.parent, ...units.map(({ text }) => text)].join("\n"), query, terms.head),
    })),
  );
  const most = Math.max(...matches.map(({ coverage }) => coverage));
  return matches.map((match) => ({ ...match, coverage: match.coverage - most }));
}
