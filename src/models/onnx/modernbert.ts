/** The graph of a ModernBERT embedder: rotary positions, mostly local attention, a gated feed-forward block, no biases. */
import type { Network } from "../../ipc/model-types.ts";
import { entryOf } from "../convert/safetensors.ts";
import { Batch, UNSEEN } from "./batch.ts";
import type { Graph, Value } from "./graph.ts";
import { Layers } from "./layers.ts";

const EPSILON = 1e-5;
/** Every so many layers, one sees all tokens. The others see this many on each side. */
const [GLOBAL_EVERY, REACH] = [3, 64];
const MOST_TOKENS = 512;

/** The output is the first token. */
export function modernBertGraph(graph: Graph, { layers: count, heads, thetas }: Network): Value {
  const layers = new Layers(graph, EPSILON);
  const width = entryOf(graph.table, "final_norm.weight").shape[0]!;
  const batch = new Batch(graph, heads, width / heads);
  const nearby = graph.op("Add", [batch.padding, localBias(graph, batch.positions)]);
  const rotations = thetas!.map((theta) => rotationTables(graph, theta, width / heads));

  function attend(name: string, input: Value, isGlobal: boolean, firstOnly: boolean): Value {
    const projected = (at: number, row: Value): Value => layers.product(`${name}.Wqkv`, row, { at, size: width });
    const tables = rotations[isGlobal ? 0 : 1]!;
    const rotated = (row: Value): Value =>
      graph.op("com.microsoft.RotaryEmbedding", [batch.byPosition(row), graph.integers(0), ...tables]);
    const asking = firstOnly ? batch.firsts(input) : input;
    const inputs = [rotated(projected(0, asking)), rotated(projected(1, input)), projected(2, input)];
    const bias = isGlobal ? batch.padding : nearby;
    const mixed = batch.attend(inputs, firstOnly ? layers.first(bias, 2) : bias, Math.sqrt(heads / width));
    return layers.linear(`${name}.Wo`, mixed);
  }

  function feedForward(name: string, input: Value): Value {
    const size = entryOf(graph.table, `${name}.Wi.weight`).shape.find((each) => each !== width)! / 2;
    const gate = layers.product(`${name}.Wi`, input, { at: 0, size });
    const { values, scales } = layers.unscaledProduct(`${name}.Wi`, input, { at: 1, size });
    const silu = graph.op("com.microsoft.QuickGelu", [gate], { alpha: { float: 1 } });
    const output = layers.product(`${name}.Wo`, graph.op("Mul", [silu, values]));
    // The scale can wait for the output, which is a quarter as wide.
    return scales ? graph.op("Mul", [output, scales]) : output;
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
  return graph.op("Unsqueeze", [graph.op("Mul", [beyond, graph.float(UNSEEN)]), graph.integers(0, 1)]);
}

/** The cosine and the sine of each position's angle, for each pair of a head's numbers. They are folded at load. */
function rotationTables(graph: Graph, theta: number, headSize: number): Value[] {
  const upTo = (end: number): Value => graph.op("Range", [graph.float(0), graph.float(end), graph.float(1)]);
  const exponents = graph.op("Mul", [upTo(headSize / 2), graph.float(-2 / headSize)]);
  const positions = graph.op("Unsqueeze", [upTo(MOST_TOKENS), graph.integers(1)]);
  const angles = graph.op("Mul", [positions, graph.op("Pow", [graph.float(theta), exponents])]);
  return [graph.op("Cos", [angles]), graph.op("Sin", [angles])];
}
