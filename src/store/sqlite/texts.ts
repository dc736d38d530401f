/**
 * The table `texts`. Documents with the same short text share a row. A long text lies in pieces, each in a row of its own,
 * so that an edit writes only one or two. Its own row then has their list, as JSON and not as a BLOB, and is never shared.
 */
import type { Database } from "bun:sqlite";
import { type Edit, shiftOf } from "../../document/edits.ts";
import { EACH } from "./database.ts";
import { pack, unpack } from "./packed.ts";

/** The id of its row, and its length in characters. */
type Piece = [id: number, length: number];

const LONGEST_PIECE = 256 * 1024;

function insert(db: Database, body: Uint8Array | string, hash: string = crypto.randomUUID()): number {
  return Number(db.query("INSERT INTO texts (hash, body) VALUES (?, ?)").run(hash, body).lastInsertRowid);
}

/** Empty for a short text. */
function piecesOf(db: Database, documentId: number): Piece[] {
  const sql = "SELECT body FROM documents d JOIN texts t ON t.id = text_id WHERE d.id = ? AND typeof(body) = 'text'";
  return JSON.parse(db.query<{ body: string }, [number]>(sql).get(documentId)?.body ?? "[]");
}

/** Of equal lengths, so that edits leave no crumbs. */
function insertPieces(db: Database, text: string): Piece[] {
  const size = Math.ceil(text.length / Math.ceil(text.length / LONGEST_PIECE));
  const pieces: Piece[] = [];
  for (let start = 0; start < text.length; start += pieces.at(-1)![1]) {
    const endsInPair = (text.codePointAt(start + size - 1) ?? 0) > 0xffff;
    const piece = text.slice(start, start + size + Number(endsInPair));
    pieces.push([insert(db, pack(piece.toWellFormed())), piece.length]);
  }
  return pieces;
}

/** Returns the id of its row. */
export function insertText(db: Database, text: string): number {
  if (text.length > LONGEST_PIECE) return insert(db, JSON.stringify(insertPieces(db, text)));
  const body = text.toWellFormed();
  const hash = Bun.CryptoHasher.hash("sha256", body, "base64").slice(0, 22);
  const known = db.query<{ id: number }, [string]>("SELECT id FROM texts WHERE hash = ?").get(hash);
  return known?.id ?? insert(db, pack(body), hash);
}

/** Like `insertText`, but takes the untouched pieces from a document that is about to be removed. Null if it has none. */
export function reviseText(db: Database, documentId: number, text: string, edits: Edit[]): number | null {
  const old = piecesOf(db, documentId);
  if (old.length === 0) return null;
  const [pieces, left]: [Piece[], Piece[]] = [[], []];
  let [start, written] = [0, 0];
  for (const piece of old) {
    const end = start + piece[1];
    const shift = shiftOf(edits, { start: start - 1, end: end + 1 });
    if (shift === undefined) left.push(piece);
    else {
      pieces.push(...insertPieces(db, text.slice(written, start + shift)), piece);
      written = end + shift;
    }
    start = end;
  }
  pieces.push(...insertPieces(db, text.slice(written)));
  const sql = "UPDATE texts SET body = ? WHERE id = (SELECT text_id FROM documents WHERE id = ?)";
  db.query(sql).run(JSON.stringify(left), documentId);
  return insert(db, JSON.stringify(pieces));
}

/** Those that no document has any more. */
export function removeTexts(db: Database, ids: number[]): void {
  const lists = db
    .query(`SELECT body FROM texts WHERE id IN ${EACH} AND typeof(body) = 'text'`)
    .values(JSON.stringify(ids)) as [string][];
  const pieces = lists.flatMap(([list]) => (JSON.parse(list) as Piece[]).map(([id]) => id));
  db.query(
    `DELETE FROM texts WHERE id IN ${EACH} AND NOT EXISTS (SELECT 1 FROM documents WHERE text_id = texts.id)`,
  ).run(JSON.stringify([...ids, ...pieces]));
}

function readRows(db: Database, documentIds: number[]): [number, Uint8Array | string][] {
  const sql = `SELECT d.id, t.body FROM documents d JOIN texts t ON t.id = d.text_id WHERE d.id IN ${EACH}`;
  return db.query(sql).values(JSON.stringify(documentIds)) as [number, Uint8Array | string][];
}

function joinPieces(db: Database, list: string): string {
  const read = db.query<{ body: Uint8Array }, [number]>("SELECT body FROM texts WHERE id = ?");
  return unpack((JSON.parse(list) as Piece[]).map(([id]) => read.get(id)?.body as Uint8Array));
}

export function readTexts(db: Database, documentIds: number[]): Map<number, string> {
  const rows = readRows(db, documentIds);
  // A list and its pieces must be read as of one moment.
  if (!db.inTransaction && rows.some(([, body]) => typeof body === "string"))
    return db.transaction(() => readTexts(db, documentIds))();
  return new Map(rows.map(([id, body]) => [id, typeof body === "string" ? joinPieces(db, body) : unpack(body)]));
}
