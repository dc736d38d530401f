/** Writes an ONNX graph whose weights stay in a safetensors file. The field numbers are those of `onnx.proto`. */
import { entryOf, type TensorTable } from "../convert/safetensors.ts";

/** The name of a value in the graph. "" leaves out an optional input. */
export type Value = string;
export type Feeds = Record<string, { dims: number[]; data: Int32Array }>;
type Attributes = Record<string, number | number[] | { float: number }>;
type Field = [number: number, value: number | string | Uint8Array];

export const TYPE = { F32: 1, U8: 2, I8: 3, I32: 6, I64: 7 };
const ATTRIBUTE = { float: 1, int: 2, ints: 7 };
const IR_VERSION = 8;
const OPSETS = { "": 17, "com.microsoft": 1 };
const EXTERNAL = 1;

export function rowOf(length: number, valueAt: (at: number) => number): Feeds[string] {
  const data = new Int32Array(length);
  for (let at = 0; at < length; at++) data[at] = valueAt(at);
  return { dims: [1, length], data };
}

function varint(value: number): Uint8Array {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return Uint8Array.of(...bytes, Number(rest));
}

function message(...fields: Field[]): Uint8Array {
  return Buffer.concat(
    fields.flatMap(([number, value]) => {
      if (typeof value === "number") return [varint(number << 3), varint(value)];
      const bytes = typeof value === "string" ? Buffer.from(value) : value;
      return [varint((number << 3) | 2), varint(bytes.length), bytes];
    }),
  );
}

const repeated = (number: number, values: Field[1][]): Field[] => values.map((value) => [number, value]);
const bytesOf = (values: NodeJS.TypedArray): Uint8Array => new Uint8Array(values.buffer);

function attribute(name: string, value: Attributes[string]): Uint8Array {
  if (typeof value === "number") return message([1, name], [20, ATTRIBUTE.int], [3, value]);
  if (Array.isArray(value)) return message([1, name], [20, ATTRIBUTE.ints], ...repeated(8, value));
  const fixed32 = [varint((2 << 3) | 5), bytesOf(Float32Array.of(value.float))];
  return Buffer.concat([message([1, name], [20, ATTRIBUTE.float]), ...fixed32]);
}

/** A dimension that is a name may differ from run to run. */
function valueInfo(name: Value, type: number, shape?: (number | string)[]): Uint8Array {
  const dimensions = shape?.map((size) => message([typeof size === "number" ? 1 : 2, size]));
  const tensor = message([1, type], ...repeated(2, dimensions ? [message(...repeated(1, dimensions))] : []));
  return message([1, name], [2, message([1, tensor])]);
}

export class Graph {
  private readonly nodes: Uint8Array[] = [];
  private readonly inputs: Uint8Array[] = [];
  private readonly constants = new Map<Value, Uint8Array>();

  /** `file` is the name of the weights' file, without its folder. */
  constructor(
    private readonly file: string,
    readonly table: TensorTable,
  ) {}

  input(name: string, shape: (number | string)[], type = TYPE.I32): Value {
    this.inputs.push(valueInfo(name, type, shape));
    return name;
  }

  weight(name: string): Value {
    const { dtype, shape, offset, bytes } = entryOf(this.table, name);
    const place = Object.entries({ location: this.file, offset, length: bytes });
    const entries = place.map(([key, value]) => message([1, key], [2, String(value)]));
    return this.constant(name, TYPE[dtype as keyof typeof TYPE], shape, ...repeated(13, entries), [14, EXTERNAL]);
  }

  integers(...values: number[]): Value {
    return this.constant(`[${values}]`, TYPE.I64, [values.length], [9, bytesOf(BigInt64Array.from(values, BigInt))]);
  }

  float(value: number): Value {
    return this.constant(`(${value})`, TYPE.F32, [], [9, bytesOf(Float32Array.of(value))]);
  }

  /** Adds a node and returns its first output. An operator of onnxruntime's own is named as in `com.microsoft.Gelu`. */
  op(name: string, inputs: Value[], attributes: Attributes = {}, output = `${name}:${this.nodes.length}`): Value {
    const dot = name.lastIndexOf(".");
    const settings = Object.entries(attributes).map(([key, value]) => attribute(key, value));
    const [type, domain] = [name.slice(dot + 1), name.slice(0, Math.max(0, dot))];
    this.nodes.push(message(...repeated(1, inputs), [2, output], [4, type], ...repeated(5, settings), [7, domain]));
    return output;
  }

  /** The whole model, with one output of floats, named "output". */
  finish(result: Value): Uint8Array {
    const output = valueInfo(this.op("Identity", [result], {}, "output"), TYPE.F32);
    const graph = message(
      ...repeated(1, this.nodes),
      [2, this.file],
      ...repeated(5, [...this.constants.values()]),
      ...repeated(11, this.inputs),
      [12, output],
    );
    const opsets = Object.entries(OPSETS).map(([domain, version]) => message([1, domain], [2, version]));
    return message([1, IR_VERSION], [7, graph], ...repeated(8, opsets));
  }

  private constant(name: Value, type: number, shape: number[], ...data: Field[]): Value {
    this.constants.set(name, message(...repeated(1, shape), [2, type], [8, name], ...data));
    return name;
  }
}
