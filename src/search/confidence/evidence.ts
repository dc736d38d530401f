/** The gate: how sure it is that a query is on the notes' subjects. A ranking alone cannot say: something is always first. */
import { type Features, sigmoid, weightedSum, weightsOf } from "../../vectors/linear.ts";
import { timeliness } from "../rank/boosts.ts";
import type { Ranking } from "../rank/rank.ts";
import { featuresOf } from "./features.ts";
import { GATE } from "./gate.fitted.ts";

export type Evidence = {
  features: Features;
  /** From 0 to 1. Under `ON_SUBJECT` the query is taken to be off the notes' subjects. */
  confidence: number;
};

export const ON_SUBJECT = 0.3;
/** Spreads the log-odds, so that the scores of good hits do not all crowd at 1. */
const TEMPERATURE = 3;

export function weigh(ranking: Ranking): Evidence {
  const { candidates, query, embedding } = ranking;
  const features = featuresOf(ranking);
  const isTimely = query.broad && candidates.slice(0, 10).some((each) => timeliness(each, query.period) > 0);
  const weights = embedding && "closest" in features ? weightsOf(GATE.hybrid, embedding.embedder.id) : GATE.keyword;
  const fitted = weightedSum(weights, features);
  // The notes of a time are the answer to a question about that time, whatever their words.
  const logOdds = isTimely ? Math.max(fitted, TEMPERATURE) : fitted;
  const confidence = sigmoid(logOdds / TEMPERATURE + Math.log(ON_SUBJECT / (1 - ON_SUBJECT)));
  return { features, confidence: candidates.length === 0 ? 0 : confidence };
}
