/** Says, before any provider is called, whether a question is off the notes' subjects, and else how sure an answer is. */
import { ON_SUBJECT, type Retrieved } from "../search/search.ts";
import type { Config } from "../settings/config.ts";
import type { AskResult } from "../types.ts";
import { type Features, sigmoid, weightedSum, weightsOf } from "../vectors/linear.ts";
import { sum } from "../vectors/numbers.ts";
import { CONFIDENCE } from "./confidence.fitted.ts";

/** The confidence at which the fitted log-odds are 0, and the default of `answer.thin_below`. */
export const SURE = 0.5;

/** The gate's own, with what the reranker made of the best passage, and the reader of the best quotation. */
export function answerFeatures({ evidence, candidates }: Retrieved, read: Features = {}): Features {
  const logits = candidates.flatMap(({ signals }) => signals.logit ?? []);
  // A reranked score is the fourth root of the odds against the best, and the first stage's falls much like it.
  const others = sum(candidates.slice(1).map(({ score }) => (score / candidates[0]!.score) ** 4));
  return {
    ...evidence.features,
    /** The log-odds of the best passage against all the others. */
    lead: -Math.log(Math.max(0.02, others)),
    ...(logits.length > 0 && { logit: Math.max(...logits) }),
    ...read,
  };
}

/** Under `ON_SUBJECT` for a question on another subject. Above it, it rises with the odds that the notes settle it. */
function confidenceOf(retrieved: Retrieved, read?: Features): number {
  const { confidence } = retrieved.evidence;
  if (confidence < ON_SUBJECT) return confidence;
  const features = answerFeatures(retrieved, read);
  const unread = retrieved.reranker ? weightsOf(CONFIDENCE.reranked, retrieved.reranker.id) : CONFIDENCE.words;
  const weights = "margin" in features ? CONFIDENCE.read : unread;
  const settles = sigmoid(weightedSum(weights, features) + Math.log((SURE - ON_SUBJECT) / (1 - SURE)));
  // Among a few notes some passage always has a clear lead, also for a question that only just passed the gate.
  return Math.min(confidence, ON_SUBJECT + (1 - ON_SUBJECT) * settles);
}

export function grade({ settings }: Config, retrieved: Retrieved, read?: Features): AskResult["evidence"] {
  const confidence = confidenceOf(retrieved, read);
  if (confidence < settings["answer.refuse_below"]) return "none";
  return confidence < settings["answer.thin_below"] ? "thin" : "strong";
}

/**
 * Whether a model is warned. It is shown far more than is read, and most `thin` sources do contain the answer, so only
 * the lower half of that band is.
 */
export function isDoubtful({ settings }: Config, retrieved: Retrieved): boolean {
  return confidenceOf(retrieved) < (settings["answer.refuse_below"] + settings["answer.thin_below"]) / 2;
}

/** Whether a question is refused before anything reads it. Reading can raise the confidence only from `ON_SUBJECT` up. */
export function isOffSubject({ settings }: Config, { evidence }: Retrieved): boolean {
  return evidence.confidence < Math.min(ON_SUBJECT, settings["answer.refuse_below"]);
}
