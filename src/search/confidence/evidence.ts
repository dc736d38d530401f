/** How sure it is that the notes hold what a query asks for. A ranking alone cannot say: something is always first. */

import { isGeneral } from "../query/general-words.ts";
import { writesCompounds } from "../query/related-terms.ts";
import { timeliness } from "../rank/boosts.ts";
import type { Ranking } from "../rank/rank.ts";
import { type Features, featuresOf, type VectorFeatures } from "./features.ts";

export type Evidence = {
  /** The largest share of the query's subject that one passage holds. */
  coverage: number;
  /** From 0 to 1. At 0.3 it is as likely as not that the notes cover the query. */
  confidence: number;
  /** The query names no subject: it is about the notes as a whole, or about a time. */
  broad: boolean;
};

/** The weight of length is fitted on paragraphs. A one-line note is no worse evidence than a short paragraph. */
const SHORT_PARAGRAPH = Math.log1p(20);

// Log-odds that the notes cover the query. The weights are fitted, as docs/quality.md tells.
function oddsByWords(features: Features): number {
  const { match, lead, substance, logCorpusSize, missingEntity, phrases, together, words } = features;
  const length = Math.max(SHORT_PARAGRAPH, features.length);
  // Among one or two passages every word that is found looks common, which makes `match` and `lead` too low.
  const tiny = 0.6 / 10 ** logCorpusSize;
  const accident = logCorpusSize * (3.1 - 2.1 * substance) + Math.log1p(words) - tiny;
  return (
    4.3 * match + 2.1 * lead + 1.5 * phrases + 2.4 * together + 0.5 * length - 1.1 * missingEntity - accident - 2.7
  );
}

function oddsByBoth(features: Features, { closest, few }: VectorFeatures): number {
  const { match, lead, substance, logCorpusSize, missingEntity, phrases, together, length } = features;
  const byWords = 0.6 * match + 3.7 * lead + 2.1 * phrases + 2.5 * together + 0.8 * length - missingEntity;
  return byWords + 4.1 * closest + 6.2 * few - logCorpusSize * (2.9 - 0.8 * substance) - 9.25;
}

/**
 * A short question in the asker's own words may share none with its note, which then stands out by meaning alone. A
 * long one always shares some, and closeness that shared words explain is counted above.
 */
function oddsByMeaning(
  { missingEntity, logCorpusSize, words }: Features,
  { closest, few, shared }: VectorFeatures,
  personal: boolean,
): number {
  const bar = 0.59 + 0.14 * logCorpusSize + 0.13 * Math.max(0, words - 2) + 0.2 * missingEntity + 0.5 * shared;
  return 8 * (closest + 0.6 * Math.min(0.4, closest - few) + (personal ? 0.08 : 0) - bar);
}

const ABOUT_ONESELF = /\b(?:i|me|my|we|us|our)\b/i;

function odds({ query, candidates }: Ranking, features: Features): number {
  const personal = ABOUT_ONESELF.test(query.text);
  // A compound is seldom written the same way twice, so a miss says less there.
  const ways = features.embedding
    ? [oddsByBoth(features, features.embedding), oddsByMeaning(features, features.embedding, personal)]
    : [oddsByWords(features) + (writesCompounds(query.language) ? 0.7 : 0)];
  const best = candidates[0];
  // What was typed is there, every word of it.
  if (best && query.terms.every((_, at) => best.tf.body[at]! + best.tf.head[at]! >= 1))
    ways.push(query.terms.length < 3 ? 3.5 : 1);
  if (features.together > 0.99) ways.push(0.5);
  // "How did I hurt my ankle?" is worth a look at the note called "Ankle", whatever words that has.
  // A title such as "Mercury (planet)" says that the bare name means other things too.
  const namesNote = best?.signals.named && !best.document.title.endsWith(")");
  if (namesNote && features.words <= 3 && !features.missingEntity) ways.push(0.3);
  if (best && query.required) ways.push(3.5);
  // "What should I cook?" asks the notes for a suggestion, and its general words show that.
  const general = query.terms.filter(({ word }) => isGeneral(word.folded)).length;
  const reflects = personal && !features.missingEntity && general >= features.words;
  return Math.max(...ways) + (reflects ? 1.5 : 0);
}

export function weigh(ranking: Ranking): Evidence {
  const { candidates, query } = ranking;
  const features = featuresOf(ranking);
  const broad =
    query.wordy && !query.required && query.terms.every(({ word, ofTime }) => ofTime || isGeneral(word.folded));
  const timely = broad && candidates.slice(0, 10).some(({ document }) => timeliness(document, query.period) > 0);
  const logOdds = timely ? 4 : odds(ranking, features);
  const confidence = candidates.length === 0 ? 0 : 1 / (1 + Math.exp((2.12 - logOdds) / 2.5));
  return { coverage: features.coverage, broad, confidence };
}
