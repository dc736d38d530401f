/** What a ranking shows of whether the notes cover its query, as the named features of the gate. */

import { dataOf } from "../../language/languages.ts";
import { closeness, isBlind } from "../../models/calibration.ts";
import type { Features } from "../../vectors/linear.ts";
import { largest, sum } from "../../vectors/numbers.ts";
import { presence, sizeOf, subjectsOf } from "../rank/coverage.ts";
import type { Ranking } from "../rank/rank.ts";
import { fullScore } from "../retrieve/bm25.ts";
import type { Candidate } from "../retrieve/candidates.ts";

const READ = 10;
const FEW = 5;

function vectorFeatures({ candidates, embedding, query }: Ranking): Features {
  const cosines = candidates.flatMap(({ cosine }) => cosine ?? []).sort((a, b) => b - a);
  if (!embedding || cosines.length === 0 || isBlind(embedding.calibration)) return {};
  const few = cosines.slice(0, FEW).map((cosine) => Math.max(0, closeness(cosine, embedding.calibration)));
  return {
    /** The closest passage, and the mean of the closest few, within the embedder's own range. */
    closest: few[0]!,
    /** The same for the passage that is ranked first. */
    first: closeness(candidates[0]!.cosine ?? cosines[0]!, embedding.calibration),
    // The passages that quotation marks rule out must not raise the mean by their absence.
    few: sum(few) / (query.required ? Math.min(FEW, query.statistics.passages) : few.length),
  };
}

export function featuresOf(ranking: Ranking): Features {
  const { candidates, query } = ranking;
  const top = candidates.slice(0, READ);
  const subjects = subjectsOf(query);
  const best = (measure: (each: Candidate) => number): number => largest(top.map(measure));
  const names = subjects.filter(
    ({
      term: {
        word: { typed },
      },
    }) =>
      !dataOf(query.language).capitalisesNouns && typed[0] !== typed[0]!.toLowerCase() && !query.text.startsWith(typed),
  );
  const lacksName = (each: Candidate): boolean => names.some((name) => presence(name, each, ranking, "noteTf") === 0);
  const wordSize = sum(query.terms.map(sizeOf)) / (query.terms.length || 1);
  const coverage = best(({ signals }) => signals.coverage!);
  const logCorpusSize = Math.min(4, Math.log10(Math.max(1, query.statistics.passages)));
  return {
    /** The largest share of the query's subject that one passage contains. */
    coverage,
    /** The best note's BM25 as a share of what the query could score. One or two passages give BM25 nothing to go on. */
    match: query.statistics.passages > 2 ? best(({ noteScore }) => noteScore) / fullScore(query.terms) : coverage,
    /** Neighbouring words of the query that are neighbours in a passage, from 0 to 1. */
    phrases: Math.min(1, (best(({ tf }) => tf.adjacent.filter(Boolean).length) * wordSize ** 2) / 2),
    /** The query names the title of one of the best notes. */
    named: best(({ signals }) => signals.named ?? 0),
    /** The query has a name that none of the best notes contains. */
    missingEntity: Number(names.length > 0 && top.slice(0, FEW).every(lacksName)),
    /** The share of its terms that are characters or pairs of them, which match by accident more often than words do. */
    unspaced: subjects.filter(({ term }) => /pair|character/.test(term.word.kind)).length / (subjects.length || 1),
    /** A larger index and a longer query offer more matches by accident. */
    logCorpusSize,
    /** From 0 at 300 notes to 1 at 1,000, which have many subjects for an unrelated question to brush against. */
    manyNotes: Math.min(1, Math.max(0, (query.statistics.documents - 300) / 700)),
    logWords: Math.log1p(Math.min(12, Math.max(2, sum(subjects.map(({ size }) => size))))),
    ...vectorFeatures(ranking),
  };
}
