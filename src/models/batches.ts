/** Runs many inputs of an encoder, those of about one length together: a short one costs half as much again alone. */

import type { Encoder, EncoderInput } from "./engines/engine.ts";
import type { Lanes } from "./lanes.ts";

/** A larger batch is no faster, and a query would wait longer for its lane. */
const MOST_TOKENS = 256;
/** Of a batch's tokens. */
const MOST_PADDING = 0.1;

/** The positions of the inputs of each batch, the longest first, so that no lane is left with a long one at the end. */
export function batchesOf(lengths: number[], lanes: number): number[][] {
  const most = Math.min(MOST_TOKENS, lengths.reduce((sum, length) => sum + length, 0) / lanes);
  const batches: number[][] = [];
  let tokens = 0;
  for (const at of [...lengths.keys()].sort((a, b) => lengths[b]! - lengths[a]!)) {
    const last = batches.at(-1) ?? [];
    const padded = (last.length + 1) * lengths[last[0]!]!;
    tokens += lengths[at]!;
    if (padded <= most && tokens >= (1 - MOST_PADDING) * padded) last.push(at);
    else {
      batches.push([at]);
      tokens = lengths[at]!;
    }
  }
  return batches;
}

/** The outputs are in the order of the inputs. */
export type EncodeAll = (inputs: EncoderInput[]) => Promise<ArrayLike<number>[]>;

export function inBatches(encoder: Encoder, lanes: Lanes, urgent: boolean, signal?: AbortSignal): EncodeAll {
  return async (inputs) => {
    const { encodeBatch } = encoder;
    if (!encodeBatch)
      return lanes.map(inputs, urgent, ({ tokens, secondAt }) => encoder.encode(tokens, secondAt), signal);
    const batches = batchesOf(
      inputs.map(({ tokens }) => tokens.length),
      encoder.lanes,
    );
    const encoded = await lanes.map(batches, urgent, (batch) => encodeBatch(batch.map((at) => inputs[at]!)), signal);
    const outputs: ArrayLike<number>[] = [];
    for (const [number, batch] of batches.entries())
      for (const [place, at] of batch.entries()) outputs[at] = encoded[number]![place]!;
    return outputs;
  };
}
