/** The graphs and tokenizers against transformers, whose outputs `scripts/write-model-references.py` wrote. */
import { dlopen } from "bun:ffi";
import { afterAll, describe, expect, test } from "bun:test";
import { catalogued } from "../../src/models/catalogue.ts";
import { quantizeRows } from "../../src/models/convert/int8.ts";
import {
  readSafetensors,
  readTable,
  type StoredTensor,
  writeSafetensors,
} from "../../src/models/convert/safetensors.ts";
import { loadOnnxRuntime, openOnnxEncoder } from "../../src/models/engines/onnx.ts";
import { describeModel } from "../../src/models/facts.ts";
import { pullModels } from "../../src/models/manage.ts";
import { installedModel } from "../../src/models/resolve.ts";
import { tokenPlaces } from "../../src/models/spans.ts";
import references from "../fixtures/model-references.json";
import { RELEASE_TESTS } from "../release/release-folder.ts";
import { modelBox } from "../support/models.ts";
import { seeded } from "../support/random.ts";
import { MULTILINGUAL_MODELS } from "../support/sandbox.ts";
import { openWeights, publishedWeights } from "../support/weights.ts";

const box = modelBox({ "download.ask_over_mb": 1000 });
const apart = modelBox({ "download.ask_over_mb": 1000 }, { BRAIN_MODELS_DIR: MULTILINGUAL_MODELS });
afterAll(() => Promise.all([box, apart].map((each) => each[Symbol.asyncDispose]())));
const boxOf = (id: string) => (catalogued(id)!.englishOnly ? box : apart);
for (const id of Object.keys(references)) await pullModels(boxOf(id), [id]);

const numbers = (text: string) => text.split(" ").map(Number);
/** The length of the difference, as a share of the reference's length, or of 2 for a logit near 0. */
const error = (output: ArrayLike<number>, reference: number[]) =>
  Math.hypot(...reference.map((value, at) => output[at]! - value)) /
  Math.max(reference.length === 1 ? 2 : 0, Math.hypot(...reference));

describe.each(Object.entries(references))("%s", (id, cases) => {
  const box = boxOf(id);
  test("has the reference's tokens, and in int8 is near its outputs", async () => {
    await using encoder = await openOnnxEncoder(box.home, await describeModel(installedModel(box.config, id)!), 1);
    const { before, after } = encoder.frame;
    for (const { texts, tokens, output } of cases) {
      const first = [...before, ...(await encoder.tokenize(texts[0]!)), ...after];
      const between = catalogued(id)!.source!.network!.family === "roberta" ? after : [];
      const second = texts[1] ? [...between, ...(await encoder.tokenize(texts[1])), ...after] : [];
      expect([...first, ...second]).toEqual(numbers(tokens));
      expect(error(await encoder.encode(numbers(tokens), first.length), numbers(output))).toBeLessThan(0.13);
    }
    const batch = cases.map(({ tokens }) => ({
      tokens: numbers(tokens),
      secondAt: numbers(tokens).indexOf(after[0]) + 1,
    }));
    for (const [at, output] of ((await encoder.encodeBatch?.(batch)) ?? []).entries())
      expect(error(output, [...(await encoder.encode(batch[at].tokens, batch[at].secondAt))])).toBeLessThan(0.02);
    const framing = [...before, ...after];
    expect(
      (await encoder.tokenize("[CLS] a [SEP] <s> b </s> <|return|>")).filter((token) => framing.includes(token)),
    ).toEqual([]);
  });

  test("gives an input the same in a batch as alone, from one token to the most", async () => {
    await using encoder = await openOnnxEncoder(box.home, await describeModel(installedModel(box.config, id)!), 1);
    const words = cases.flatMap(({ tokens }) => numbers(tokens));
    const inputOf = (length: number) => ({ tokens: Array.from({ length }, (_, at) => words[at % words.length]) });
    for (const lengths of [[1], [1, 1], [3, encoder.tokens, 1]]) {
      const batch = lengths.map(inputOf);
      const alone = await Array.fromAsync(batch, ({ tokens }) => encoder.encode(tokens));
      expect(alone.flatMap((output) => Array.from(output)).every(Number.isFinite)).toBe(true);
      for (const [at, output] of ((await encoder.encodeBatch?.(batch)) ?? []).entries())
        expect(error(output, Array.from(alone[at]))).toBeLessThan(0.02);
    }
  });

  // The seven published files are 1.6 GB together.
  test.skipIf(!RELEASE_TESTS)(
    "in float32 equals the reference",
    async () => {
      const spec = catalogued(id)!;
      using model = await openWeights(box, spec, await publishedWeights(box, spec));
      for (const { tokens, output } of cases) {
        const input = numbers(tokens);
        expect(error(model.run(input, input.indexOf(input.at(-1)!) + 1), numbers(output))).toBeLessThan(0.001);
      }
    },
    600_000,
  );
});

test.skipIf(process.platform !== "linux")("onnxruntime is told to send no telemetry", async () => {
  await loadOnnxRuntime(box.home);
  const { getenv } = dlopen("libc.so.6", { getenv: { args: ["ptr"], returns: "cstring" } }).symbols;
  expect(String(getenv(Buffer.from("ORT_DISABLE_TELEMETRY\0")))).toBe("1");
});

test("tensors of any size are read back as written, each at a multiple of its numbers' width", () => {
  const random = seeded(1);
  const tensors = new Map<string, StoredTensor>();
  for (let at = 0; at < 60; at++) {
    const values = new [Float32Array, Int8Array, Uint8Array][at % 3]!(1 + random.int(70)).map(() => random.int(100));
    tensors.set(`é${at}`, { shape: [values.length], values });
  }
  const file = writeSafetensors(tensors);
  const table = readTable(file);
  for (const [name, tensor] of tensors) {
    const { offset, bytes } = table.get(name)!;
    expect(offset % tensor.values.BYTES_PER_ELEMENT).toBe(0);
    expect(file.slice(offset, offset + bytes)).toEqual(new Uint8Array(tensor.values.buffer));
  }
  expect(readSafetensors(file)("é0")).toEqual(tensors.get("é0"));
});

test("a quantized row is within half a step of its numbers, and uses its range without passing it", () => {
  const random = seeded(2);
  const values = Float32Array.from({ length: 9 * 17 }, (_, at) => (random.int(2001) - 1000) * Math.floor(at / 17) ** 3);
  const { weights, scales } = quantizeRows({ shape: [9, 17], values }, 63);
  for (const [row, scale] of scales.values.entries()) {
    const bytes = [...weights.values.subarray(17 * row, 17 * row + 17)];
    expect(Math.max(...bytes.map(Math.abs))).toBe(row === 0 ? 0 : 63);
    for (const [at, byte] of bytes.entries())
      expect(Math.abs(byte * scale - values[17 * row + at]!)).toBeLessThanOrEqual(0.501 * scale);
  }
});

test("a token's place is the characters that its bytes touch, less white space", () => {
  const random = seeded(3);
  for (let run = 0; run < 300; run++) {
    const characters = Array.from(
      { length: 1 + random.int(12) },
      () => ["a", " ", "\n", "é", "预", "🌱"][random.int(6)]!,
    );
    const text = characters.join("");
    const owners = characters.flatMap((character, at) => Array<number>(Buffer.byteLength(character)).fill(at));
    const tokens: number[][] = [];
    while (owners.length > 0) tokens.push(owners.splice(0, 1 + random.int(5)));
    const places = tokenPlaces(
      text,
      tokens.map(({ length }) => length),
    );
    expect(places.map(({ start, end }) => text.slice(start, end))).toEqual(
      tokens.map((token) =>
        characters
          .slice(token[0], token.at(-1)! + 1)
          .join("")
          .trim(),
      ),
    );
  }
});
