/** Tells by its meaning a question that asks for a look over the notes ("what is on my mind?"), and names no subject. */
import type { QueryEmbedding } from "../search/search.ts";
import type { Store } from "../store/store.ts";
import { dot } from "../vectors/quantise.ts";

const OVERVIEWS = [
  "What has been on my mind these past weeks?",
  "Sum up everything I have written down",
  "Which things deserve my attention first?",
  "What problems are still open?",
  "What have I achieved?",
  "Which patterns and ideas recur in my writing?",
  "What do I have to do next?",
  "What did we agree on so far?",
  "Have I overlooked something important?",
  "What do I care about and enjoy?",
  "How is our work going overall?",
  "Suggest something from my notes",
];
const FACTS = [
  "What is our policy on travel expenses?",
  "Where did I put the spare key?",
  "Who won the match?",
  "When does my passport expire?",
  "How do I descale the kettle?",
  "What is the capital of Peru?",
  "What did the vet say about the cat?",
  "How much did we pay for the sofa?",
  "Which team owns the billing service?",
  "Why do leaves turn red?",
  "What did Maria do on her birthday?",
  "Who called?",
];
/** For the gate's confidence plus the question's place between the mean of the factual examples, 0, and of the others, 1. */
const THRESHOLD = 0.7;

type Axis = { direction: number[]; from: number; to: number };

async function measure({ embedder }: QueryEmbedding, signal?: AbortSignal): Promise<Axis> {
  const meanOf = async (questions: string[]): Promise<Float32Array> => {
    const vectors = await embedder.embed(questions, "query", signal);
    return vectors[0]!.map((_, at) => vectors.reduce((total, vector) => total + vector[at]!, 0) / vectors.length);
  };
  const [facts, overviews] = [await meanOf(FACTS), await meanOf(OVERVIEWS)];
  const direction = overviews.map((value, at) => value - facts[at]!);
  return { direction: [...direction], from: dot(facts, direction), to: dot(overviews, direction) };
}

/** The axis is measured once for an embedder, and kept with the index. */
export async function asksForOverview(
  store: Store,
  embedding: QueryEmbedding,
  confidence: number,
  signal?: AbortSignal,
): Promise<boolean> {
  const key = `overview:1:${embedding.embedder.id}`;
  const known = await store.meta<Axis>(key);
  const { direction, from, to } = known ?? (await measure(embedding, signal));
  if (!known) await store.setMeta(key, { direction, from, to });
  return dot(embedding.vector, Float32Array.from(direction)) > from + (THRESHOLD - confidence) * (to - from);
}
