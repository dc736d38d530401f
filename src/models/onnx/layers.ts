/**
 * The layers that all families of encoders are made of. A matrix is used in the precision that the file has it in, so the
 * makers' own file gives the float32 model.
 */
import { type Graph, TYPE, type Value } from "./graph.ts";
import { wordTableOf } from "./word-embeddings.ts";

type Quantized = { bytes: Value; zero: Value; scales: Value };
/** Of a matrix that holds several side by side, each `size` columns wide. */
type Part = { at: number; size: number };
/** Which byte stands for 0. */
export type ByteRange = { zero: number; smallestScale: number };

const EITHER_SIGN: ByteRange = { zero: 128, smallestScale: 1e-9 };

export class Layers {
  /** By the value that they stand for. The query, key and value projections share one. */
  private readonly quantized = new Map<Value, Quantized>();

  constructor(
    private readonly graph: Graph,
    private readonly epsilon: number,
  ) {}

  /** The rows of a table of embeddings that an input of the graph names. */
  lookUp(name: string, input: string): Value {
    const { graph } = this;
    return graph.op("Gather", [graph.weight(`${name}.weight`), graph.input(input, [1, "tokens"])]);
  }

  /** The embeddings of the tokens, which the session reads for the feed `ids`. */
  words(): Value {
    return this.graph.input("words", [1, "tokens", wordTableOf(this.graph.table).rows.shape[1]!], TYPE.F32);
  }

  linear(name: string, input: Value): Value {
    return this.biased(name, this.product(name, input));
  }

  /** Without the bias. */
  product(name: string, input: Value, part?: Part): Value {
    const { values, scales } = this.unscaledProduct(name, input, part);
    return scales ? this.graph.op("Mul", [values, scales]) : values;
  }

  /** In int8, each token's values are yet to be multiplied by its scale. */
  unscaledProduct(name: string, input: Value, part?: Part): { values: Value; scales?: Value } {
    const { graph } = this;
    const stored = graph.weight(`${name}.weight`);
    if (!this.isQuantized(name))
      return { values: graph.op("MatMul", [input, this.columns(graph.op("Transpose", [stored]), part)]) };
    const { bytes, zero, scales } = this.quantized.get(input) ?? this.quantize(input, EITHER_SIGN);
    const weights = [stored, graph.weight(`${name}.scale`)].map((each) => this.columns(each, part));
    const inputs = [bytes, weights[0]!, graph.float(1), weights[1]!, zero];
    return { values: graph.op("com.microsoft.MatMulIntegerToFloat", inputs), scales };
  }

  /**
   * A scale for each token. A few tokens have activations far larger than the others', so the one scale of
   * onnxruntime's own DynamicQuantizeMatMul doubles the error, and is only a twentieth faster.
   */
  quantize(input: Value, range: ByteRange): Quantized {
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

  floatLinear(name: string, input: Value): Value {
    const { graph } = this;
    const stored = graph.weight(`${name}.weight`);
    const weight = this.isQuantized(name)
      ? graph.op("Mul", [graph.op("Cast", [stored], { to: TYPE.F32 }), graph.weight(`${name}.scale`)])
      : graph.op("Transpose", [stored]);
    return this.biased(name, graph.op("MatMul", [input, weight]));
  }

  normalize(name: string, input: Value): Value {
    const inputs = [input, this.graph.weight(`${name}.weight`), ...this.biasOf(name)];
    return this.graph.op("LayerNormalization", inputs, { epsilon: { float: this.epsilon } });
  }

  first(value: Value, axis: number): Value {
    return this.graph.op("Gather", [value, this.graph.integers(0)], { axis });
  }

  isQuantized(name: string): boolean {
    return this.graph.table.has(`${name}.scale`);
  }

  /** The weights are cut once, at load. To cut the product would copy it in every run. */
  private columns(weights: Value, part?: Part): Value {
    if (!part) return weights;
    const range = [part.at * part.size, (part.at + 1) * part.size, -1];
    return this.graph.op("Slice", [weights, ...range.map((each) => this.graph.integers(each))]);
  }

  private biased(name: string, value: Value): Value {
    return this.biasOf(name).reduce((sum, bias) => this.graph.op("Add", [sum, bias]), value);
  }

  /** None or one. */
  private biasOf(name: string): Value[] {
    return this.graph.table.has(`${name}.bias`) ? [this.graph.weight(`${name}.bias`)] : [];
  }
}
