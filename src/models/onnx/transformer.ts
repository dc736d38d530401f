/** The families of encoders that onnxruntime runs. */

import type { Network } from "../../ipc/model-types.ts";
import type { EncoderInput } from "../engines/engine.ts";
import { batchFeeds } from "./batch.ts";
import { BERT, bertFeeds, bertGraph, DEBERTA, debertaFeeds, ROBERTA, robertaFeeds } from "./bert.ts";
import { type Feeds, type Graph, rowOf, type Value } from "./graph.ts";
import { modernBertGraph } from "./modernbert.ts";

type Family = {
  output(graph: Graph, network: Network): Value;
  /** The inputs besides the tokens' ids. */
  feeds(count: number, secondAt: number): Feeds;
};

const FAMILIES: Record<Network["family"], Family> = {
  bert: { output: bertGraph(BERT), feeds: bertFeeds },
  roberta: { output: bertGraph(ROBERTA), feeds: robertaFeeds },
  deberta: { output: bertGraph(DEBERTA), feeds: debertaFeeds },
  modernbert: { output: modernBertGraph, feeds: () => ({}) },
};

/** The output is a vector, a logit for each class, or a start and an end logit for each token. */
export function transformerGraph(graph: Graph, network: Network): Uint8Array {
  return graph.finish(FAMILIES[network.family].output(graph, network));
}

/** DeBERTa's distances are those of one input, and a span has an output for each token. */
export function takesBatches({ family, output }: Network): boolean {
  return family !== "deberta" && output !== "span";
}

/** The inputs of that graph. Its output has those of the batch end to end. */
export function transformerFeeds({ family }: Network, inputs: EncoderInput[]): Feeds {
  const lengths = inputs.map(({ tokens }) => tokens.length);
  const longest = Math.max(...lengths);
  const each = inputs.map(({ tokens, secondAt = longest }) => ({
    ids: rowOf(longest, (at) => tokens[at] ?? 0),
    ...FAMILIES[family].feeds(longest, secondAt),
  }));
  return batchFeeds(each, lengths);
}
