/** The families of encoders that onnxruntime runs. A graph takes one input at a time, and so needs no padding or mask. */
import type { Network } from "../../ipc/model-types.ts";
import { BERT, bertFeeds, bertGraph, DEBERTA, debertaFeeds, ROBERTA, robertaFeeds } from "./bert.ts";
import { type Feeds, type Graph, rowOf, type Value } from "./graph.ts";
import { modernBertFeeds, modernBertGraph } from "./modernbert.ts";

type Family = {
  output(graph: Graph, network: Network): Value;
  /** The inputs besides the tokens' ids. */
  feeds(tokens: number[], secondAt: number): Feeds;
};

const FAMILIES: Record<Network["family"], Family> = {
  bert: { output: bertGraph(BERT), feeds: bertFeeds },
  roberta: { output: bertGraph(ROBERTA), feeds: robertaFeeds },
  deberta: { output: bertGraph(DEBERTA), feeds: debertaFeeds },
  modernbert: { output: modernBertGraph, feeds: modernBertFeeds },
};

/** The output is a vector, a logit for each class, or a start and an end logit for each token. */
export function transformerGraph(graph: Graph, network: Network): Uint8Array {
  return graph.finish(FAMILIES[network.family].output(graph, network));
}

/** The inputs of that graph. The second text of a pair starts at `secondAt`. */
export function transformerFeeds({ family }: Network, tokens: number[], secondAt: number): Feeds {
  return { ids: rowOf(tokens), ...FAMILIES[family].feeds(tokens, secondAt) };
}
