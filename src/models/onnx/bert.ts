/** The graphs of BERT, RoBERTa and DeBERTa-v3, which normalise after each half of a layer. */

import type { Network } from "../../ipc/model-types.ts";
import { entryOf } from "../convert/safetensors.ts";
import { Batch } from "./batch.ts";
import { type Feeds, type Graph, rowOf, TYPE, type Value } from "./graph.ts";
import { type ByteRange, Layers } from "./layers.ts";

/** `head` names the two layers of a classifier. */
type Variant = { epsilon: number; projections: string[]; head: [string, string] };

export const BERT: Variant = {
  epsilon: 1e-12,
  projections: ["query", "key", "value"],
  head: ["bert.pooler.dense", "classifier"],
};
export const ROBERTA: Variant = { ...BERT, epsilon: 1e-5, head: ["classifier.dense", "classifier.out_proj"] };
export const DEBERTA: Variant = {
  epsilon: 1e-7,
  projections: ["query_proj", "key_proj", "value_proj"],
  head: ["pooler.dense", "classifier"],
};
const ROBERTA_FIRST_POSITION = 2;
/** DeBERTa-v3 has this many buckets for the distances in each direction, up to the longest. */
const BUCKETS = 256;
const LONGEST_DISTANCE = 511;

export function bertGraph(variant: Variant): (graph: Graph, network: Network) => Value {
  return (graph, network) => new Bert(graph, network, variant).output();
}

export function bertFeeds(count: number, secondAt: number): Feeds {
  return { positions: rowOf(count, (at) => at), types: rowOf(count, (at) => Number(at >= secondAt)) };
}

export function robertaFeeds(count: number): Feeds {
  return { positions: rowOf(count, (at) => at + ROBERTA_FIRST_POSITION), types: rowOf(count, () => 0) };
}

export function debertaFeeds(count: number): Feeds {
  // Only the buckets that so short an input can reach are multiplied.
  const reach = bucketOf(count - 1);
  const byDistance = Int32Array.from({ length: 2 * count - 1 }, (_, at) => reach + bucketOf(count - 1 - at));
  const relative = new Int32Array(count * count);
  for (let query = 0; query < count; query++) {
    relative.set(byDistance.subarray(count - 1 - query, 2 * count - 1 - query), query * count);
  }
  return {
    relative: { dims: [1, count, count], data: relative },
    firstBucket: { dims: [1], data: Int32Array.of(BUCKETS - reach) },
    endBucket: { dims: [1], data: Int32Array.of(BUCKETS + reach + 1) },
  };
}

/** Short distances have a bucket each, and longer ones share them on a logarithmic scale. */
function bucketOf(distance: number): number {
  const [size, exact] = [Math.abs(distance), BUCKETS / 2];
  if (size <= exact) return distance;
  const share = Math.log(size / exact) / Math.log(LONGEST_DISTANCE / exact);
  return Math.sign(distance) * (exact + Math.ceil(share * (exact - 1)));
}

/** DeBERTa's embeddings of distances, the range of them in use, and which belongs to each query and key. */
type Distances = { embeddings: Value; range: Value[]; byQuery: Value; byKey: Value };

/** GELU never goes below -0.17, so nearly all the bytes are left for positive values. */
const AFTER_GELU: ByteRange = { zero: 16, smallestScale: 0.17 / 16 };

class Bert {
  /** A model with a head has its encoder under the family's name. */
  private readonly root: string;
  private readonly headSize: number;
  private readonly distances?: Distances;
  private readonly layers: Layers;
  private readonly batch: Batch;

  constructor(
    private readonly graph: Graph,
    private readonly network: Network,
    private readonly variant: Variant,
  ) {
    this.layers = new Layers(graph, variant.epsilon);
    this.root = network.output === "mean" ? "" : `${network.family}.`;
    this.headSize = entryOf(graph.table, `${this.root}embeddings.LayerNorm.bias`).shape[0]! / network.heads;
    this.batch = new Batch(graph, network.heads, this.headSize);
    if (network.family === "deberta") this.distances = this.embedDistances();
  }

  output(): Value {
    const { graph, root } = this;
    const { family, layers, output } = this.network;
    let states = this.embed();
    for (let layer = 0; layer < layers; layer++) {
      // A classifier reads the first token alone, so the last layer need not compute the others.
      states = this.layer(`${root}encoder.layer.${layer}`, states, output === "classes" && layer === layers - 1);
    }
    if (output === "mean") return this.batch.means(states);
    if (output === "span") return this.layers.linear("qa_outputs", states);
    const [pooler, classifier] = this.variant.head;
    const pooled = graph.op(family === "deberta" ? "com.microsoft.Gelu" : "Tanh", [this.layers.linear(pooler, states)]);
    return this.layers.linear(classifier, pooled);
  }

  private embed(): Value {
    const { graph } = this;
    const lookUp = (table: string, input: string): Value =>
      this.layers.lookUp(`${this.root}embeddings.${table}_embeddings`, input);
    const parts = [this.layers.words()];
    if (!this.distances) parts.push(lookUp("position", "positions"), lookUp("token_type", "types"));
    return this.layers.normalize(`${this.root}embeddings.LayerNorm`, graph.op("Sum", parts));
  }

  private embedDistances(): Distances {
    const { graph, root } = this;
    const relative = graph.input("relative", [1, "tokens", "tokens"]);
    const forEachHead = (index: Value): Value => graph.op("Expand", [index, graph.integers(this.network.heads, 1, 1)]);
    return {
      embeddings: this.layers.normalize(
        `${root}encoder.LayerNorm`,
        graph.weight(`${root}encoder.rel_embeddings.weight`),
      ),
      range: ["firstBucket", "endBucket"].map((name) => graph.op("Cast", [graph.input(name, [1])], { to: TYPE.I64 })),
      byQuery: forEachHead(relative),
      byKey: forEachHead(graph.op("Transpose", [relative], { perm: [0, 2, 1] })),
    };
  }

  private layer(name: string, states: Value, firstOnly: boolean): Value {
    const { graph } = this;
    const kept = firstOnly ? this.batch.firsts(states) : states;
    const attended = this.layers.linear(`${name}.attention.output.dense`, this.attend(name, kept, states, firstOnly));
    const mixed = this.layers.normalize(`${name}.attention.output.LayerNorm`, graph.op("Add", [attended, kept]));
    const outer = this.layers.linear(`${name}.output.dense`, this.expand(`${name}.intermediate.dense`, mixed));
    return this.layers.normalize(`${name}.output.LayerNorm`, graph.op("Add", [outer, mixed]));
  }

  /** The first half of the feed-forward block. Beside int8's error, that of the quicker GELU does not count. */
  private expand(name: string, input: Value): Value {
    const { graph } = this;
    if (!this.layers.isQuantized(name)) return graph.op("com.microsoft.Gelu", [this.layers.floatLinear(name, input)]);
    const activations = graph.op("com.microsoft.FastGelu", [
      this.layers.product(name, input),
      graph.weight(`${name}.bias`),
    ]);
    this.layers.quantize(activations, AFTER_GELU);
    return activations;
  }

  private attend(layer: string, asking: Value, states: Value, firstOnly: boolean): Value {
    const { graph, distances, batch } = this;
    const names = this.variant.projections.map((name) => `${layer}.attention.self.${name}`);
    const inputs = [
      this.layers.linear(names[0]!, asking),
      // The keys' bias adds the same to all of a query's scores, which changes nothing, unless distances multiply it.
      distances ? this.layers.linear(names[1]!, states) : this.layers.product(names[1]!, states),
      this.layers.linear(names[2]!, states),
    ];
    // DeBERTa's score is the sum of three products: content by content, content by distance and distance by content.
    const scale = 1 / Math.sqrt(this.headSize * (distances ? 3 : 1));
    let bias = firstOnly ? this.layers.first(batch.padding, 2) : batch.padding;
    if (distances) {
      const scores = (content: Value, projection: string, index: Value): Value =>
        graph.op("GatherElements", [this.byDistance(content, projection, scale), index], { axis: 2 });
      const { byQuery, byKey } = distances;
      const ofQueries = scores(inputs[0]!, names[1]!, firstOnly ? this.layers.first(byQuery, 1) : byQuery);
      const ofKeys = scores(inputs[1]!, names[0]!, firstOnly ? this.layers.first(byKey, 2) : byKey);
      const both = graph.op("Add", [ofQueries, graph.op("Transpose", [ofKeys], { perm: [0, 2, 1] })]);
      bias = graph.op("Unsqueeze", [both, graph.integers(0)]);
    }
    return batch.attend(inputs, bias, scale);
  }

  /** Each token's product with each distance, as [heads, tokens, buckets]. The constant side is folded at load. */
  private byDistance(content: Value, projection: string, scale: number): Value {
    const { graph } = this;
    const { embeddings, range } = this.distances!;
    const split = (value: Value, perm: number[]): Value => {
      const shape = graph.integers(-1, this.network.heads, this.headSize);
      return graph.op("Transpose", [graph.op("Reshape", [value, shape])], { perm });
    };
    const projected = graph.op("Mul", [this.layers.floatLinear(projection, embeddings), graph.float(scale)]);
    const inUse = graph.op("Slice", [split(projected, [1, 2, 0]), ...range, graph.integers(2)]);
    return graph.op("MatMul", [split(content, [1, 0, 2]), inUse]);
  }
}
