/**
 * Several inputs in one run. Each is padded to the longest, and they lie end to end as one row of tokens, so that only
 * attention and pooling need to know where one ends.
 */
import { type Feeds, type Graph, TYPE, type Value } from "./graph.ts";

export function batchFeeds(lengths: number[]): Feeds {
  return { lengths: { dims: [lengths.length], data: Int32Array.from(lengths) } };
}

export class Batch {
  /** How many tokens of each input are no padding. */
  readonly lengths: Value;
  private readonly shape: Value;

  constructor(
    private readonly graph: Graph,
    private readonly width: number,
  ) {
    this.lengths = graph.input("lengths", ["inputs"]);
    this.shape = graph.op("Concat", [graph.op("Shape", [this.lengths]), graph.integers(-1, width)], { axis: 0 });
  }

  /** As [inputs, tokens, width]. */
  apart(row: Value): Value {
    return this.graph.op("Reshape", [row, this.shape]);
  }

  together(inputs: Value): Value {
    return this.graph.op("Reshape", [inputs, this.graph.integers(1, -1, this.width)]);
  }

  /** A row of the first token of each input. */
  firsts(row: Value): Value {
    return this.together(this.graph.op("Gather", [this.apart(row), this.graph.integers(0)], { axis: 1 }));
  }

  /** The positions in one input, as floats. `inputs` is what `apart` gives. */
  positions(inputs: Value): Value {
    const { graph } = this;
    const count = graph.op("Squeeze", [graph.op("Shape", [inputs], { start: 1, end: 2 })]);
    return graph.op("Range", [graph.float(0), graph.op("Cast", [count], { to: TYPE.F32 }), graph.float(1)]);
  }

  /** The mean of each input's tokens. */
  means(row: Value): Value {
    const { graph } = this;
    const inputs = this.apart(row);
    const lengths = graph.op("Reshape", [graph.op("Cast", [this.lengths], { to: TYPE.F32 }), graph.integers(-1, 1, 1)]);
    const isToken = graph.op("Cast", [graph.op("Less", [this.positions(inputs), lengths])], { to: TYPE.F32 });
    return graph.op("MatMul", [graph.op("Div", [isToken, lengths]), inputs]);
  }
}
