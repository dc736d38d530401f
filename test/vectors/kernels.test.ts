import { expect, test } from "bun:test";
import { lineBlocks } from "../../src/document/blocks.ts";
import { openSqliteStore } from "../../src/store/sqlite/store.ts";
import { bestSigns, cosines, signScores } from "../../src/vectors/kernels.ts";
import { dot, packSigns, signStride, toInt8, toPlanes } from "../../src/vectors/quantise.ts";
import { seeded } from "../support/random.ts";
import { sandbox } from "../support/sandbox.ts";

const SIZES = [1, 3, 16, 17, 129, 384, 768];

function vectors(count: number, size: number, seed: number) {
  const random = seeded(seed);
  return Array.from({ length: count }, () => Float32Array.from({ length: size }, () => random.next() - 0.5));
}

const bit = (bytes: Uint8Array, offset: number, at: number) => (bytes[offset + (at >> 3)]! >> (at & 7)) & 1;

test.each(SIZES)("the cosine kernel matches the plain loop at %i dimensions", (size) => {
  const [query, ...rows] = [...vectors(8, size, size).map(toInt8), new Int8Array(size).fill(-127)];
  const plain = rows.map((row) => dot(row, query!) / Math.sqrt(dot(row, row) * dot(query!, query!)));
  for (const [at, value] of cosines(query!, rows).entries()) expect(value).toBeCloseTo(plain[at]!, 12);
  const joined = new Int8Array(Bun.concatArrayBuffers(rows.slice(1)));
  expect(cosines(query!, [rows[0]!, joined])).toEqual(cosines(query!, rows));
});

test.each(SIZES)("the sign scan and its cut match the plain loop at %i dimensions", (size) => {
  const [query, ...rows] = vectors(301, size, size);
  const [stride, centre] = [signStride(size), new Float32Array(size)];
  const bits = new Uint8Array(rows.length * stride);
  for (const [at, row] of rows.entries()) packSigns(toInt8(row), centre, bits, at * stride);
  const planes = toPlanes(query!, centre);
  const level = (at: number) => [0, 1, 2].reduce((sum, plane) => sum + (bit(planes, plane * stride, at) << plane), 0);
  const plain = rows.map((row, place) =>
    row.reduce((sum, _, at) => sum - Math.abs(7 * bit(bits, place * stride, at) - level(at)), 0),
  );
  const table = { count: rows.length, blocks: [bits.subarray(0, 100 * stride), bits.subarray(100 * stride)] };
  expect([...signScores(planes, table)]).toEqual(plain);

  const even = (at: number) => at % 2 === 0;
  const best = bestSigns(planes, table, 20, even);
  const sorted = (places: number[]) =>
    places
      .map((at) => plain[at]!)
      .sort((a, b) => b - a)
      .slice(0, 20);
  expect(best.every(even)).toBe(true);
  expect(sorted(best)).toEqual(sorted([...plain.keys()].filter(even)));
});

test.skipIf(process.platform !== "linux")("sqlite-vec and the WASM core give equal results", async () => {
  await using box = sandbox();
  const stores = [await openSqliteStore(`${box.dir}/a.db`, box.dir), await openSqliteStore(`${box.dir}/a.db`, null)];
  const [first, second] = stores as [(typeof stores)[0], (typeof stores)[0]];
  expect([(await first.sqliteVec()).loaded, (await second.sqliteVec()).loaded]).toEqual([true, false]);
  const all = vectors(1500, 384, 1);
  const state = {
    collection: "c",
    stamp: "",
    hash: "",
    pipelineVersion: "",
    modified: 0,
    origin: "record" as const,
    date: null,
    private: false,
  };
  const passages = [{ start: 0, end: 4, heading: "", startLine: 1, endLine: 1, page: null }];
  await first.replaceDocuments(
    all.map((_, at) => ({
      ...state,
      path: `${at}`,
      title: "",
      text: `${at}`,
      blocks: lineBlocks(`${at}`),
      aliases: [],
      tags: [],
      fields: {},
      links: [],
      passages,
    })),
  );
  await first.useEmbedder("e");
  await first.putVectors(
    "e",
    (await first.unembedded("e", ["c"], 2000)).map(({ key, texts: [text] }) => ({ key, vector: all[Number(text)]! })),
  );
  for (const at of [0, 700, 1499]) {
    const found = await first.nearest("e", all[at]!, {}, 50);
    expect(found[0]!.id).toBe(at + 1);
    expect(await second.nearest("e", all[at]!, {}, 50)).toEqual(found);
    // From the third scan on, the sign bits come from memory.
    expect(await first.nearest("e", all[at]!, {}, 50)).toEqual(found);
  }
  for (const store of stores) await store.close();
});
