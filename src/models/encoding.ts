/** Turns texts into a model's input, and its output into vectors and scores, alike for every engine. */
import { BrainError } from "../errors.ts";
import type { ClaimPair, Judgement, ModelSpec } from "../ipc/model-types.ts";
import type { EncodeAll } from "./batches.ts";
import type { Encoder, EncoderInput } from "./engines/engine.ts";
import type { DescribedModel, ModelFacts } from "./facts.ts";

const MOST_WINDOWS = 8;
/** Hardly any token is longer, so text beyond this many characters a token is not worth tokenizing. */
const LONGEST_TOKEN = 16;
/** So small an overhang is dropped: it would not be worth a window of its own. */
const OVERHANG = 0.25;

/** Cuts an overlong input into equal windows that fit. */
export function windows(tokens: number[], room: number): number[][] {
  const count = Math.min(MOST_WINDOWS, Math.max(1, Math.ceil(tokens.length / room - OVERHANG)));
  const size = Math.min(room, Math.ceil(tokens.length / count));
  return Array.from({ length: count }, (_, at) => tokens.slice(at * size, (at + 1) * size));
}

/** Throws on a vector that could never be compared with another. */
export function unitVector(values: ArrayLike<number>, model: string): Float32Array {
  const vector = Float32Array.from(values);
  const length = Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0));
  if (length > 0 && Number.isFinite(length)) return vector.map((value) => value / length);
  throw new BrainError("bad-vectors", { message: `${model} returned an empty or broken vector.`, fix: "brain doctor" });
}

export function tokenize(encoder: Encoder, text: string, most: number): Promise<number[]> {
  return encoder.tokenize(text.slice(0, most * LONGEST_TOKEN).toWellFormed());
}

/** One for each window. */
async function embeddingInputs(
  encoder: Encoder,
  spec: ModelSpec,
  text: string,
  as: "query" | "passage",
): Promise<EncoderInput[]> {
  const { before, after } = encoder.frame;
  const prefix = spec.prefixes?.[as] ?? "";
  const room = encoder.tokens - before.length - after.length;
  const tokens = await tokenize(encoder, prefix + text, room * MOST_WINDOWS);
  const lead =
    prefix && tokens.length > room ? tokens.splice(0, (await encoder.tokenize(prefix.trimEnd())).length) : [];
  const inputs = windows(tokens, room - lead.length).map((window) => [...before, ...lead, ...window, ...after]);
  return (inputs[0]!.length > 0 ? inputs : [await encoder.tokenize(".")]).map((each) => ({ tokens: each }));
}

function oneByOne(encoder: Encoder): EncodeAll {
  return (inputs) => Array.fromAsync(inputs, ({ tokens, secondAt }) => encoder.encode(tokens, secondAt));
}

/** An overlong text gets the mean of its windows' vectors, so that its end can be found too. */
export async function embedTexts(
  encoder: Encoder,
  spec: ModelSpec,
  texts: string[],
  as: "query" | "passage",
  encodeAll = oneByOne(encoder),
): Promise<Float32Array[]> {
  const inputs = await Array.fromAsync(texts, (text) => embeddingInputs(encoder, spec, text, as));
  const outputs = await encodeAll(inputs.flat());
  return inputs.map(({ length }) => {
    const vectors = outputs.splice(0, length).map((each) => unitVector(each, spec.id));
    return length === 1
      ? vectors[0]!
      : unitVector(
          vectors.reduce((sum, each) => sum.map((value, at) => value + each[at]!)),
          spec.id,
        );
  });
}

export function logitOf(probability: number): number {
  const bounded = Math.min(1 - 1e-6, Math.max(1e-6, probability));
  return Math.log(bounded / (1 - bounded));
}

/** The tokens before, between and after a query and a passage. */
async function pairFrame(encoder: Encoder, facts: ModelFacts): Promise<number[][]> {
  const { before, after } = encoder.frame;
  if (!facts.rerankTemplate) return [before, facts.doubleSeparator ? [...after, ...after] : after, after];
  return Promise.all(facts.rerankTemplate.split(/\{query\}|\{document\}/).map((part) => encoder.tokenize(part, true)));
}

/** The logits of a reranker. The query may take a third of the input, and a passage is cut to the rest. */
export async function scorePassages(
  encoder: Encoder,
  model: DescribedModel,
  query: string,
  passages: string[],
  encodeAll = oneByOne(encoder),
): Promise<number[]> {
  const [before = [], between = [], after = []] = await pairFrame(encoder, model.facts);
  const asked = (await tokenize(encoder, query, encoder.tokens)).slice(0, Math.floor(encoder.tokens / 3));
  const first = [...before, ...asked, ...between];
  const room = encoder.tokens - first.length - after.length;
  const offset = encoder.hasTokenTypes ? 0 : (model.passageOffset ?? 0);
  const inputs = await Array.fromAsync(passages, async (passage) => {
    const second = [...(await tokenize(encoder, passage, room)).slice(0, room), ...after];
    return { tokens: [...first, ...second.map((id) => id + offset)], secondAt: first.length };
  });
  // llama.cpp itself turns the two outputs of Qwen's rerankers into probabilities.
  const isProbability = model.facts.architecture.startsWith("qwen3");
  return (await encodeAll(inputs)).map((output) => (isProbability ? logitOf(output[0]!) : output[0]!));
}

/** The claim may take half of the input, and the source is cut to the rest. */
export async function judgePair(encoder: Encoder, { source, claim }: ClaimPair): Promise<Judgement> {
  const { before, after } = encoder.frame;
  const second = [...(await tokenize(encoder, claim, encoder.tokens)).slice(0, encoder.tokens / 2), ...after];
  const room = encoder.tokens - before.length - after.length - second.length;
  const first = [...before, ...(await tokenize(encoder, source, room)).slice(0, room), ...after];
  const odds = Array.from(await encoder.encode([...first, ...second], first.length), Math.exp);
  const [contradiction, entailment, neutral] = odds as [number, number, number];
  const total = contradiction + entailment + neutral;
  return { entailment: entailment / total, neutral: neutral / total, contradiction: contradiction / total };
}
