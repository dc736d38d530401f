/** The graph of a ModernBERT embedder: rotary positions, mostly local attention, a gated feed-forward block, no biases. */
import type { Network } from "../../ipc/model-types.ts";
import { entryOf } from "../convert/safetensors.ts";
import { Batch } from "./batch.ts";
import type { Graph, Value } from "./graph.ts";
import { Layers } from "./layers.ts";

const EPSILON = 1e-5;
/** Every so many layers, one sees all tokens. The others see this many on each side. */
const [GLOBAL_EVERY, REACH] = [3, 64];
const MOST_TOKENS = 512;
/** Added to an attention score for each token of distance beyond the reach. */
const OUT_OF_REACH = -1e4;

/** The output is the first token. */
export function modernBertGraph(graph: Graph, { layers: count, heads, thetas }: Network): Value {
  const layers = new Layers(graph, EPSILON);
  const width = entryOf(graph.table, "final_norm.weight").shape[0]!;
  const batch = new Batch(graph, width);
  let local: Value | undefined;
  const rotations = thetas!.map((theta) => rotationTables(graph, theta, width / heads));
  const part = (value: Value, at: number, size: number): Value =>
    graph.op("Slice", [value, graph.integers(at * size), graph.integers((at + 1) * size), graph.integers(2)]);

  function attend(name: string, input: Value, isGlobal: boolean, firstOnly: boolean): Value {
    const all = layers.linear(`${name}.Wqkv`, input);
    const [queries, keys, values] = [0, 1, 2].map((at) => batch.apart(part(all, at, width))) as [Value, Value, Value];
    const kept = (value: Value, axis: number): Value => (firstOnly ? layers.first(value, axis) : value);
    const rotated = (value: Value): Value =>
      graph.op("com.microsoft.RotaryEmbedding", [value, graph.integers(0), ...rotations[isGlobal ? 0 : 1]!]);
    local ??= localBias(graph, batch.positions(keys));
    const inputs = [
      rotated(kept(queries, 1)),
      rotated(keys),
      values,
      "",
      batch.lengths,
      isGlobal ? "" : kept(local, 2),
    ];
    return layers.linear(
      `${name}.Wo`,
      batch.together(graph.op("com.microsoft.MultiHeadAttention", inputs, { num_heads: heads })),
    );
  }

  function feedForward(name: string, input: Value): Value {
    const both = layers.linear(`${name}.Wi`, input);
    const inner = entryOf(graph.table, `${name}.Wi.weight`).shape.find((size) => size !== width)! / 2;
    const silu = graph.op("com.microsoft.QuickGelu", [part(both, 0, inner)], { alpha: { float: 1 } });
    return layers.linear(`${name}.Wo`, graph.op("Mul", [silu, part(both, 1, inner)]));
  }

  let states = layers.normalize("embeddings.norm", layers.words());
  for (let layer = 0; layer < count; layer++) {
    const name = `layers.${layer}`;
    // The last layer need not compute the other tokens.
    const isLast = layer === count - 1;
    const input = layer === 0 ? states : layers.normalize(`${name}.attn_norm`, states);
    states = graph.op("Add", [
      isLast ? batch.firsts(states) : states,
      attend(`${name}.attn`, input, layer % GLOBAL_EVERY === 0, isLast),
    ]);
    states = graph.op("Add", [states, feedForward(`${name}.mlp`, layers.normalize(`${name}.mlp_norm`, states))]);
  }
  return layers.normalize("final_norm", states);
}

/** As [1, 1, queries, keys]. */
function localBias(graph: Graph, positions: Value): Value {
  const keys = graph.op("Unsqueeze", [positions, graph.integers(0)]);
  const distances = graph.op("Abs", [graph.op("Sub", [graph.op("Transpose", [keys]), keys])]);
  const beyond = graph.op("Relu", [graph.op("Sub", [distances, graph.float(REACH)])]);
  return graph.op("Unsqueeze", [graph.op("Mul", [beyond, graph.float(OUT_OF_REACH)]), graph.integers(0, 1)]);
}

/** The cosine and the sine of each position's angle, for each pair of a head's numbers. They are folded at load. */
function rotationTables(graph: Graph, theta: number, headSize: number): Value[] {
  const upTo = (end: number): Value => graph.op("Range", [graph.float(0), graph.float(end), graph.float(1)]);
  const exponents = graph.op("Mul", [upTo(headSize / 2), graph.float(-2 / headSize)]);
  const positions = graph.op("Unsqueeze", [upTo(MOST_TOKENS), graph.integers(1)]);
  const angles = graph.op("Mul", [positions, graph.op("Pow", [graph.float(theta), exponents])]);
  return [graph.op("Cos", [angles]), graph.op("Sin", [angles])];
}
