/**
 * Several inputs in one run. Each is padded to the longest, and they make one row of tokens: the first token of each, then
 * the second of each. In that order attention can read a head's numbers where they lie, with no copy.
 */
import { type Feeds, type Graph, rowOf, TYPE, type Value } from "./graph.ts";

/** Added to the attention score of a key that must not be seen. */
export const UNSEEN = -1e4;

/** `each` has the feeds of one padded input, and `lengths` how many of its tokens are no padding. */
export function batchFeeds(each: Feeds[], lengths: number[]): Feeds {
  function interleaved(name: string): Feeds[string] {
    const rows = each.map((feeds) => feeds[name]!.data);
    return rowOf(rows.length * rows[0]!.length, (at) => rows[at % rows.length]![Math.floor(at / rows.length)]!);
  }
  const joined = (): Feeds => Object.fromEntries(Object.keys(each[0]!).map((name) => [name, interleaved(name)]));
  return {
    ...(each.length > 1 ? joined() : each[0]),
    lengths: { dims: [lengths.length], data: Int32Array.from(lengths) },
  };
}

export class Batch {
  /** The positions in one input, as floats. */
  readonly positions: Value;
  /** For the attention scores, as [inputs, 1, queries, keys]. A whole square is added faster than one row many times. */
  readonly padding: Value;
  private readonly count: Value;
  /** How many tokens of each input are no padding, as [inputs, 1, 1]. */
  private readonly lengths: Value;
  /** 1 or 0, as [inputs, 1, tokens]. */
  private readonly isToken: Value;

  constructor(
    private readonly graph: Graph,
    private readonly heads: number,
    private readonly headSize: number,
  ) {
    const asFloats = (value: Value): Value => graph.op("Cast", [value], { to: TYPE.F32 });
    const lengths = asFloats(graph.input("lengths", ["inputs"]));
    this.count = graph.op("Shape", [lengths]);
    this.lengths = graph.op("Reshape", [lengths, graph.integers(-1, 1, 1)]);
    const longest = graph.op("ReduceMax", [lengths], { keepdims: 0 });
    this.positions = graph.op("Range", [graph.float(0), longest, graph.float(1)]);
    this.isToken = asFloats(graph.op("Less", [this.positions, this.lengths]));
    const ofKeys = graph.op("Mul", [graph.op("Sub", [graph.float(1), this.isToken]), graph.float(UNSEEN)]);
    const square = graph.op("Concat", [graph.op("Shape", [this.positions]), graph.integers(1)], { axis: 0 });
    this.padding = graph.op("Expand", [graph.op("Unsqueeze", [ofKeys, graph.integers(1)]), square]);
  }

  /**
   * The queries, keys and values are rows, and so is the result. `bias` is added to the scores. onnxruntime's own
   * MultiHeadAttention copies all three, and takes 1.6 times as long on short inputs.
   */
  attend(inputs: Value[], bias: Value, scale: number): Value {
    const { graph, heads, headSize } = this;
    const [queries, keys, values] = inputs.map((row) => this.apart(row, heads, headSize)) as [Value, Value, Value];
    // `transBatch` reads [tokens, inputs, heads, size] as [inputs, heads, tokens, size].
    const asKeys = { transBatchA: 1, transBatchB: 1, transB: 1, alpha: { float: scale } };
    const scores = graph.op("com.microsoft.FusedMatMul", [queries, keys], asKeys);
    const shares = graph.op("Softmax", [graph.op("Add", [scores, bias])], { axis: -1 });
    const mixed = graph.op("com.microsoft.FusedMatMul", [shares, values], { transBatchB: 1 });
    const byToken = graph.op("Transpose", [mixed], { perm: [2, 0, 1, 3] });
    return graph.op("Reshape", [byToken, graph.integers(1, -1, heads * headSize)]);
  }

  /** As [1, positions, the heads of all inputs end to end]. `attend` takes that for a row too. */
  byPosition(row: Value): Value {
    const { graph } = this;
    const width = graph.op("Mul", [this.count, graph.integers(this.heads * this.headSize)]);
    return graph.op("Reshape", [row, graph.op("Concat", [graph.integers(1, -1), width], { axis: 0 })]);
  }

  /** A row of the first token of each input. */
  firsts(row: Value): Value {
    const { graph } = this;
    return graph.op("Slice", [row, graph.integers(0), this.count, graph.integers(1)]);
  }

  /** The mean of each input's tokens. */
  means(row: Value): Value {
    const { graph } = this;
    const shares = graph.op("Div", [this.isToken, this.lengths]);
    return graph.op("com.microsoft.FusedMatMul", [shares, this.apart(row, this.heads * this.headSize)], {
      transBatchB: 1,
    });
  }

  /** As [tokens, inputs, ...sizes]. */
  private apart(row: Value, ...sizes: number[]): Value {
    const { graph } = this;
    const shape = graph.op("Concat", [graph.integers(-1), this.count, graph.integers(...sizes)], { axis: 0 });
    return graph.op("Reshape", [row, shape]);
  }
}
