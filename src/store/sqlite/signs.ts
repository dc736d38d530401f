/** The sign bits of the vectors in use, one row for each segment, packed in blocks so that a search reads them in a few large rows. */
import type { Database } from "bun:sqlite";
import { bestSigns, type SignRows } from "../../vectors/kernels.ts";
import { meanDirection, packSigns, signStride, toPlanes } from "../../vectors/quantise.ts";
import { readMeta, writeMeta } from "./database.ts";

/** In passages. */
const BLOCK_SIZE = 1024;
/** The mean of this many vectors no longer moves enough to matter. */
const SETTLED_SAMPLE = 4096;

/** One search scans twice. A process that goes on to a third is a server, and keeps the bits in memory. */
const STREAMED_SCANS = 2;

type Centre = { sample: number; values: number[] };
type Loaded = { version: number; centre: number[]; ids: Uint32Array; scans: number; blocks?: Uint8Array[] };

const loaded = new WeakMap<Database, Loaded>();

export function blockOf(passageId: number): number {
  return Math.floor(passageId / BLOCK_SIZE);
}

export function asInt8(blob: Uint8Array): Int8Array {
  return new Int8Array(blob.buffer, blob.byteOffset, blob.length);
}

export function splitVectors(blob: Uint8Array | null, dimensions: number): Int8Array[] {
  const all = asInt8(blob ?? new Uint8Array());
  return Array.from({ length: all.length / dimensions }, (_, at) =>
    all.subarray(at * dimensions, (at + 1) * dimensions),
  );
}

/** What each of these passages is found by: its segments, or else its whole. */
function embeddedBetween(db: Database, first: number, last: number, limit: number): [number, Int8Array][] {
  const rows = db
    .query(
      `SELECT p.id, v.data, v.segments FROM passages p CROSS JOIN vectors v ON v.id = p.vector_id
       WHERE p.id BETWEEN ? AND ? ORDER BY p.id LIMIT ?`,
    )
    .values(first, last, limit) as [number, Uint8Array, Uint8Array | null][];
  return rows.flatMap(([id, whole, segments]) =>
    splitVectors(segments?.length ? segments : whole, whole.length).map((vector): [number, Int8Array] => [id, vector]),
  );
}

/** Moves the centre each time the vectors have grown fourfold, until it has settled. True when it moved. */
function recentre(db: Database): boolean {
  const known = readMeta<Centre>(db, "centre")?.sample ?? 0;
  if (known >= SETTLED_SAMPLE) return false;
  const wanted = Math.min(SETTLED_SAMPLE, Math.max(1, 4 * known));
  if (!db.query("SELECT 1 FROM vectors LIMIT 1 OFFSET ?").get(wanted - 1)) return false;
  const sample = embeddedBetween(db, 0, Number.MAX_SAFE_INTEGER, SETTLED_SAMPLE);
  const { size } = new Set(sample.map(([id]) => id));
  if (size < wanted) return false;
  const values = [...meanDirection(sample.map(([, data]) => data))].map((value) => Number(value.toFixed(5)));
  writeMeta(db, "centre", { sample: size, values } satisfies Centre);
  return true;
}

function everyBlock(db: Database): number[] {
  const sql = `SELECT DISTINCT id / ${BLOCK_SIZE} FROM passages WHERE vector_id IS NOT NULL UNION SELECT block FROM sign_blocks`;
  return db.query(sql).values().flat() as number[];
}

/** Brings these blocks in line with their passages. It runs inside the transaction that changed them. */
export function packBlocks(db: Database, blocks: Set<number> | "all"): void {
  if (blocks === "all") writeMeta(db, "centre", null);
  else if (blocks.size === 0) return;
  const moved = recentre(db);
  const centre = readMeta<Centre>(db, "centre")?.values ?? [];
  const stride = signStride(centre.length);
  for (const block of moved || blocks === "all" ? everyBlock(db) : blocks) {
    const rows = embeddedBetween(db, block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE - 1, BLOCK_SIZE);
    const bits = new Uint8Array(rows.length * stride);
    for (const [at, [, data]] of rows.entries()) packSigns(data, centre, bits, at * stride);
    const ids = new Uint8Array(Uint32Array.from(rows, ([id]) => id).buffer);
    if (rows.length === 0) db.query("DELETE FROM sign_blocks WHERE block = ?").run(block);
    else db.query("INSERT OR REPLACE INTO sign_blocks VALUES (?, ?, ?)").run(block, ids, bits);
  }
  writeMeta(db, "signs_version", (readMeta<number>(db, "signs_version") ?? 0) + 1);
}

function load(db: Database): Loaded {
  const version = readMeta<number>(db, "signs_version") ?? 0;
  const known = loaded.get(db);
  if (known?.version === version) return known;
  const centre = readMeta<Centre>(db, "centre")?.values ?? [];
  const ids = db.query("SELECT ids FROM sign_blocks ORDER BY block").values().flat() as Uint8Array[];
  const fresh = { version, centre, ids: new Uint32Array(Bun.concatArrayBuffers(ids)), scans: 0 };
  loaded.set(db, fresh);
  return fresh;
}

function* blocksOf(db: Database, signs: Loaded): Generator<Uint8Array> {
  const read = db.query<{ bits: Uint8Array<ArrayBuffer> }, []>("SELECT bits FROM sign_blocks ORDER BY block");
  if (++signs.scans > STREAMED_SCANS) {
    signs.blocks ??= read.all().map(({ bits }) => bits);
    return yield* signs.blocks;
  }
  for (const { bits } of read.iterate()) {
    yield bits;
    // Freed now, its memory serves for the next block. Fresh pages for each would triple the time.
    bits.buffer.transfer(0);
  }
}

/** The passages whose sign bits agree best with the query, among `allowed` if that is given. */
export function shortlist(db: Database, query: Float32Array, limit: number, allowed?: Set<number>): number[] {
  const signs = load(db);
  const { centre, ids } = signs;
  if (ids.length === 0) return [];
  // More vectors mean more near misses between the query and its true neighbours, so the list grows with them.
  const wanted = Math.ceil(Math.max(3 * limit, 80 + Math.sqrt(ids.length) / 3));
  const rows = (): SignRows => ({ count: ids.length, blocks: blocksOf(db, signs) });
  const planes = toPlanes(query, centre);
  for (let count = wanted; ; count *= 4) {
    const best = bestSigns(planes, rows(), count, allowed && ((at) => allowed.has(ids[at]!)));
    const passages = new Set(best.map((at) => ids[at]!));
    // The best segments may belong to few passages, as the rows of a table do.
    if (passages.size >= 1.5 * limit || best.length < count) return [...passages];
  }
}
