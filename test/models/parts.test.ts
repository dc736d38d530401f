import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gguf } from "@huggingface/gguf";
import { batchesOf } from "../../src/models/batches.ts";
import { quantize, writeGguf } from "../../src/models/convert/gguf.ts";
import { scorePassages, windows } from "../../src/models/encoding.ts";
import type { Encoder } from "../../src/models/engines/engine.ts";
import { describeModel } from "../../src/models/facts.ts";
import { Lanes } from "../../src/models/lanes.ts";
import { resolveModel } from "../../src/models/resolve.ts";
import { failureOf } from "../support/models.ts";
import { seeded } from "../support/random.ts";
import { sandbox } from "../support/sandbox.ts";

test("windows fit, keep their order, and lose at most a small overhang", () => {
  const random = seeded(3);
  for (let round = 0; round < 500; round++) {
    const room = 4 + random.int(300);
    const tokens = Array.from({ length: random.int(8 * room) }, (_, at) => at);
    const parts = windows(tokens, room);
    expect(Math.max(...parts.map((part) => part.length))).toBeLessThanOrEqual(room);
    expect(parts.flat()).toEqual(tokens.slice(0, parts.flat().length));
    expect(tokens.length - parts.flat().length).toBeLessThanOrEqual(room / 4);
  }
});

test("Q8_0 keeps each number to within a step of its block", () => {
  const random = seeded(4);
  const values = Float32Array.from({ length: 32 * 50 }, (_, at) =>
    at < 32 ? 0 : (random.next() - 0.5) * 10 ** ((at >> 5) % 3),
  );
  const view = new DataView(quantize(values).buffer);
  for (const [at, value] of values.entries()) {
    const scale = view.getFloat16((at >> 5) * 34, true);
    expect(Math.abs(scale * view.getInt8((at >> 5) * 34 + 2 + (at % 32)) - value)).toBeLessThanOrEqual(scale * 0.6);
  }
});

const METADATA = {
  "general.architecture": "bert",
  "bert.context_length": 77,
  "bert.pooling_type": 2,
  on: true,
  half: 0.5,
  words: ["é", ""],
};
const FILE = writeGguf(METADATA, [
  { name: "a", shape: [3], values: Float32Array.of(1, 2, 3), quantize: false },
  { name: "b", shape: [2, 32], values: new Float32Array(64), quantize: true },
]);

test("a written GGUF file is read back by Hugging Face's parser, and describes its model", async () => {
  await using box = sandbox({ "m.gguf": FILE });
  const path = join(box.notes, "m.gguf");
  const { metadata, tensorInfos } = await gguf(path, { allowLocalFile: true });
  expect(metadata).toMatchObject(METADATA);
  expect(tensorInfos).toMatchObject([
    { name: "a", offset: 0n },
    { name: "b", shape: [32n, 2n], offset: 32n },
  ]);
  expect(await describeModel(resolveModel(path, "embedder"))).toMatchObject({
    tokens: 77,
    pooling: "cls",
    facts: { role: "embedder" },
  });
});

test("a file cut at any point before its last tensor is refused as damaged", async () => {
  await using box = sandbox();
  const path = join(box.notes, "m.gguf");
  for (let length = 0; length < FILE.length - 96; length += 23) {
    writeFileSync(path, FILE.subarray(0, length));
    expect((await failureOf(describeModel(resolveModel(path, "embedder")))).code).toBe("model-damaged");
  }
});

test.each([
  { facts: { architecture: "bert" }, input: "^q$p$", score: 0.75 },
  { facts: { architecture: "bert", doubleSeparator: true }, input: "^q$$p$", score: 0.75 },
  {
    facts: { architecture: "qwen3", rerankTemplate: "Q:{query} D:{document}?" },
    input: "Q:q D:p?",
    score: Math.log(3),
  },
])("a pair is framed as $input and scaled once", async ({ facts, input, score }) => {
  const codes = (text: string) => [...Buffer.from(text)];
  let sent = "";
  const encoder = {
    tokens: 64,
    frame: { before: codes("^"), after: codes("$") },
    tokenize: async (text) => codes(text),
    async encode(tokens) {
      sent = String.fromCharCode(...tokens);
      return [0.75];
    },
  } as unknown as Encoder;
  expect((await scorePassages(encoder, { ...resolveModel("./r.gguf", "reranker"), facts }, "q", ["p"]))[0]).toBeCloseTo(
    score,
  );
  expect(sent).toBe(input);
});

test("lanes keep their width and the order of results, and urgent work goes first", async () => {
  const lanes = new Lanes(2);
  const started: string[] = [];
  let [running, most] = [0, 0];
  const job = async (item: string) => {
    started.push(item);
    most = Math.max(most, ++running);
    await Bun.sleep(1);
    running--;
    return item.toUpperCase();
  };
  const results = await Promise.all([lanes.map([..."abcdef"], false, job), lanes.map(["q"], true, job)]);
  expect(results).toEqual([[..."ABCDEF"], ["Q"]]);
  expect([started.join(""), most]).toEqual(["abqcdef", 2]);
});

test("batches have each input once, with little padding, and enough of them for every lane", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const lengths = Array.from({ length: random.int(60) }, () => 1 + random.int(random.pick([8, 60, 500])));
    const batches = batchesOf(lengths, 2);
    expect(batches.flat().sort((a, b) => a - b)).toEqual([...lengths.keys()]);
    expect(batches.length).toBeGreaterThanOrEqual(Math.min(2, lengths.length));
    for (const own of batches.filter(({ length }) => length > 1).map((batch) => batch.map((at) => lengths[at]))) {
      const padded = own.length * Math.max(...own);
      expect(padded).toBeLessThanOrEqual(Math.min(256, own.reduce((sum, each) => sum + each) / 0.9));
    }
  }
});
