/**
 * The graphs of BERT, RoBERTa and DeBERTa-v3, for one input at a time and so without padding or a mask. A matrix is
 * used in the precision that the file has it in, so the makers' own file gives the float32 model.
 */
import type { Network } from "../../ipc/model-types.ts";
import { entryOf } from "../convert/safetensors.ts";
import { type Graph, TYPE, type Value } from "./graph.ts";

export type Feeds = Record<string, { dims: number[]; data: Int32Array }>;

const FAMILIES = {
  bert: { epsilon: 1e-12, projections: ["query", "key", "value"] },
  roberta: { epsilon: 1e-5, projections: ["query", "key", "value"] },
  deberta: { epsilon: 1e-7, projections: ["query_proj", "key_proj", "value_proj"] },
};
const ROBERTA_FIRST_POSITION = 2;
/** DeBERTa-v3 has this many buckets for the distances in each direction, up to the longest. */
const BUCKETS = 256;
const LONGEST_DISTANCE = 511;

/** The output is the mean of the tokens, a logit for each class, or a start and an end logit for each token. */
export function transformerGraph(graph: Graph, network: Network): Uint8Array {
  return graph.finish(new Transformer(graph, network).output());
}

/** The inputs of that graph. The second text of a pair starts at `secondAt`. */
export function transformerFeeds({ family }: Network, tokens: number[], secondAt: number): Feeds {
  const count = tokens.length;
  const row = (value: (at: number) => number): Feeds[string] => ({
    dims: [1, count],
    data: Int32Array.from(tokens, (_, at) => value(at)),
  });
  const ids = row((at) => tokens[at]!);
  if (family === "bert") return { ids, positions: row((at) => at), types: row((at) => Number(at >= secondAt)) };
  if (family === "roberta") return { ids, positions: row((at) => at + ROBERTA_FIRST_POSITION), types: row(() => 0) };
  // Only the buckets that so short an input can reach are multiplied.
  const reach = bucketOf(count - 1);
  const byDistance = Int32Array.from({ length: 2 * count - 1 }, (_, at) => reach + bucketOf(count - 1 - at));
  const relative = new Int32Array(count * count);
  for (let query = 0; query < count; query++) {
    relative.set(byDistance.subarray(count - 1 - query, 2 * count - 1 - query), query * count);
  }
  return {
    ids,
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

type Quantized = { bytes: Value; zero: Value; scales: Value };
/** Which byte stands for 0. */
type ByteRange = { zero: number; smallestScale: number };

const EITHER_SIGN: ByteRange = { zero: 128, smallestScale: 1e-9 };
/** GELU never goes below -0.17, so nearly all the bytes are left for positive values. */
const AFTER_GELU: ByteRange = { zero: 16, smallestScale: 0.17 / 16 };

class Transformer {
  /** A model with a head has its encoder under the family's name. */
  private readonly root: string;
  private readonly headSize: number;
  private readonly distances?: Distances;
  /** By the value that they stand for. The query, key and value projections share one. */
  private readonly quantized = new Map<Value, Quantized>();

  constructor(
    private readonly graph: Graph,
    private readonly network: Network,
  ) {
    this.root = network.output === "mean" ? "" : `${network.family}.`;
    this.headSize = entryOf(graph.table, `${this.root}embeddings.LayerNorm.bias`).shape[0]! / network.heads;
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
    if (output === "mean") return graph.op("ReduceMean", [states], { axes: [1] });
    if (output === "span") return this.linear("qa_outputs", states);
    const pooled =
      family === "deberta"
        ? graph.op("com.microsoft.Gelu", [this.linear("pooler.dense", states)])
        : graph.op("Tanh", [this.linear(`${root}pooler.dense`, states)]);
    return this.linear("classifier", pooled);
  }

  private embed(): Value {
    const { graph } = this;
    const lookUp = (table: string, input: string): Value => {
      const name = `${this.root}embeddings.${table}_embeddings`;
      const ids = graph.input(input, [1, "tokens"]);
      const rows = graph.op("Gather", [graph.weight(`${name}.weight`), ids]);
      if (!this.isQuantized(name)) return rows;
      const scales = graph.op("Unsqueeze", [
        graph.op("Gather", [graph.weight(`${name}.scale`), ids]),
        graph.integers(2),
      ]);
      return graph.op("Mul", [graph.op("Cast", [rows], { to: TYPE.F32 }), scales]);
    };
    const parts = [lookUp("word", "ids")];
    if (!this.distances) parts.push(lookUp("position", "positions"), lookUp("token_type", "types"));
    return this.normalize(`${this.root}embeddings.LayerNorm`, graph.op("Sum", parts));
  }

  private embedDistances(): Distances {
    const { graph, root } = this;
    const relative = graph.input("relative", [1, "tokens", "tokens"]);
    const forEachHead = (index: Value): Value => graph.op("Expand", [index, graph.integers(this.network.heads, 1, 1)]);
    return {
      embeddings: this.normalize(`${root}encoder.LayerNorm`, graph.weight(`${root}encoder.rel_embeddings.weight`)),
      range: ["firstBucket", "endBucket"].map((name) => graph.op("Cast", [graph.input(name, [1])], { to: TYPE.I64 })),
      byQuery: forEachHead(relative),
      byKey: forEachHead(graph.op("Transpose", [relative], { perm: [0, 2, 1] })),
    };
  }

  private layer(name: string, states: Value, firstOnly: boolean): Value {
    const { graph } = this;
    const kept = firstOnly ? this.first(states, 1) : states;
    const attended = this.linear(`${name}.attention.output.dense`, this.attend(name, kept, states, firstOnly));
    const mixed = this.normalize(`${name}.attention.output.LayerNorm`, graph.op("Add", [attended, kept]));
    const outer = this.linear(`${name}.output.dense`, this.expand(`${name}.intermediate.dense`, mixed));
    return this.normalize(`${name}.output.LayerNorm`, graph.op("Add", [outer, mixed]));
  }

  /** The first half of the feed-forward block. Beside int8's error, that of the quicker GELU does not count. */
  private expand(name: string, input: Value): Value {
    const { graph } = this;
    if (!this.isQuantized(name)) return graph.op("com.microsoft.Gelu", [this.floatLinear(name, input)]);
    const activations = graph.op("com.microsoft.FastGelu", [this.product(name, input), graph.weight(`${name}.bias`)]);
    this.quantize(activations, AFTER_GELU);
    return activations;
  }

  private attend(layer: string, asking: Value, states: Value, firstOnly: boolean): Value {
    const { graph, distances } = this;
    const { family, heads } = this.network;
    const names = FAMILIES[family].projections.map((name) => `${layer}.attention.self.${name}`);
    const inputs = names.map((name, at) => this.linear(name, at === 0 ? asking : states));
    // DeBERTa's score is the sum of three products: content by content, content by distance and distance by content.
    const scale = 1 / Math.sqrt(this.headSize * (distances ? 3 : 1));
    if (distances) {
      const scores = (content: Value, projection: string, index: Value): Value =>
        graph.op("GatherElements", [this.byDistance(content, projection, scale), index], { axis: 2 });
      const { byQuery, byKey } = distances;
      const ofQueries = scores(inputs[0]!, names[1]!, firstOnly ? this.first(byQuery, 1) : byQuery);
      const ofKeys = scores(inputs[1]!, names[0]!, firstOnly ? this.first(byKey, 2) : byKey);
      const bias = graph.op("Add", [ofQueries, graph.op("Transpose", [ofKeys], { perm: [0, 2, 1] })]);
      inputs.push("", "", graph.op("Unsqueeze", [bias, graph.integers(0)]));
    }
    return graph.op("com.microsoft.MultiHeadAttention", inputs, { num_heads: heads, scale: { float: scale } });
  }

  /** Each token's product with each distance, as [heads, tokens, buckets]. The constant side is folded at load. */
  private byDistance(content: Value, projection: string, scale: number): Value {
    const { graph } = this;
    const { embeddings, range } = this.distances!;
    const split = (value: Value, perm: number[]): Value => {
      const shape = graph.integers(-1, this.network.heads, this.headSize);
      return graph.op("Transpose", [graph.op("Reshape", [value, shape])], { perm });
    };
    const projected = graph.op("Mul", [this.floatLinear(projection, embeddings), graph.float(scale)]);
    const inUse = graph.op("Slice", [split(projected, [1, 2, 0]), ...range, graph.integers(2)]);
    return graph.op("MatMul", [split(content, [1, 0, 2]), inUse]);
  }

  private linear(name: string, input: Value): Value {
    if (!this.isQuantized(name)) return this.floatLinear(name, input);
    return this.graph.op("Add", [this.product(name, input), this.graph.weight(`${name}.bias`)]);
  }

  /** In int8, and without the bias. */
  private product(name: string, input: Value): Value {
    const { graph } = this;
    const { bytes, zero, scales } = this.quantized.get(input) ?? this.quantize(input, EITHER_SIGN);
    const [weight, weightScales] = [graph.weight(`${name}.weight`), graph.weight(`${name}.scale`)];
    const unscaled = graph.op("com.microsoft.MatMulIntegerToFloat", [
      bytes,
      weight,
      graph.float(1),
      weightScales,
      zero,
    ]);
    return graph.op("Mul", [unscaled, scales]);
  }

  /**
   * A scale for each token. A few tokens have activations far larger than the others', so the one scale of
   * onnxruntime's own DynamicQuantizeMatMul doubles the error, and is only a twentieth faster.
   */
  private quantize(input: Value, range: ByteRange): Quantized {
    const { graph } = this;
    const sizes = range === EITHER_SIGN ? graph.op("Abs", [input]) : input;
    const peaks = graph.op("ReduceMax", [sizes], { axes: [0, 2], keepdims: 0 });
    const fitting = graph.op("Mul", [peaks, graph.float(1 / (255 - range.zero))]);
    const scales = graph.op("Max", [fitting, graph.float(range.smallestScale)]);
    const zero = graph.op("Cast", [graph.float(range.zero)], { to: TYPE.U8 });
    const zeros = graph.op("Expand", [zero, graph.op("Shape", [scales])]);
    const bytes = graph.op("QuantizeLinear", [input, scales, zeros], { axis: 1 });
    return this.quantized.getOrInsert(input, {
      bytes,
      zero,
      scales: graph.op("Unsqueeze", [scales, graph.integers(1)]),
    });
  }

  private floatLinear(name: string, input: Value): Value {
    const { graph } = this;
    const stored = graph.weight(`${name}.weight`);
    const weight = this.isQuantized(name)
      ? graph.op("Mul", [graph.op("Cast", [stored], { to: TYPE.F32 }), graph.weight(`${name}.scale`)])
      : graph.op("Transpose", [stored]);
    return graph.op("Add", [graph.op("MatMul", [input, weight]), graph.weight(`${name}.bias`)]);
  }

  private normalize(name: string, input: Value): Value {
    const { graph } = this;
    const epsilon = { float: FAMILIES[this.network.family].epsilon };
    return graph.op("LayerNormalization", [input, graph.weight(`${name}.weight`), graph.weight(`${name}.bias`)], {
      epsilon,
    });
  }

  private first(value: Value, axis: number): Value {
    return this.graph.op("Gather", [value, this.graph.integers(0)], { axis });
  }

  private isQuantized(name: string): boolean {
    return this.graph.table.has(`${name}.scale`);
  }
}
