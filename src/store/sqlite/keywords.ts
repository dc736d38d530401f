/** The keyword index, on FTS5. */

import type { Database } from "bun:sqlite";
import { Cache } from "../../platform/cache.ts";
import { EVERYTHING } from "../scope-sql.ts";
import { noStatistics } from "../statistics.ts";
import type { KeywordStore, Match, Statistics } from "../store.ts";
import { EACH, mapFile, readMeta } from "./database.ts";
import { unpackTerms } from "./packed.ts";
import { scopeCondition } from "./scope.ts";
import { readTermList, termsContaining } from "./term-list.ts";

const RANK = "bm25(keywords, 2.0, 1.0)";

function expression(match: Match): string {
  if (match.type === "without") return `(${expression(match.keep)} NOT ${expression(match.drop)})`;
  if (match.type === "terms") {
    const phrase = `"${match.terms.join(" ").replaceAll('"', '""')}"${match.prefix ? "*" : ""}`;
    return match.titleOnly ? `head : ${phrase}` : match.bodyOnly ? `body : ${phrase}` : phrase;
  }
  return match.of.length === 0 ? '""' : `(${match.of.map(expression).join(match.type === "any" ? " OR " : " AND ")})`;
}

export function statistics(db: Database): Statistics {
  return readMeta(db, "statistics") ?? noStatistics();
}

/** FTS5 counts a term by reading its postings, so common terms cost the most. They also come up again and again. */
const COMMON = 100;
/** One keyword search reads each page once, and gains nothing from a memory map. A server does. */
const MATCHES_UNMAPPED = 8;

const UNPACKED_KEPT = 4000;
/** In passages. A larger index has too many terms to keep. */
const LISTED_UP_TO = 20_000;

/** What holds until the next write: the frequencies of common terms, and the list of all. */
type Kept = { version: string; counts: Map<string, number>; list?: string };

/** Differs after any write to the keyword index: an addition moves the last id, and a removal the statistics. */
function keywordsVersion(db: Database): string {
  const sql =
    "SELECT (SELECT seq FROM sqlite_sequence WHERE name = 'passages'), (SELECT value FROM meta WHERE key = 'statistics')";
  return db.query(sql).values().join();
}

export function keywordStore(db: Database): KeywordStore {
  let matches = 0;
  /** A passage's terms never change, and a search reads its best passages twice: alone, and with their notes. */
  const unpacked = new Cache<number, [head: string, body: string]>(UNPACKED_KEPT, () => 1);
  let kept: Kept | undefined;
  function current(): Kept {
    const version = keywordsVersion(db);
    if (kept?.version !== version) kept = { version, counts: new Map() };
    return kept;
  }
  return {
    async match(query, scope, limit) {
      if (++matches > MATCHES_UNMAPPED) mapFile(db);
      const { sql, values } = scopeCondition(scope);
      const joins =
        sql === EVERYTHING
          ? ""
          : "CROSS JOIN passages p ON p.id = keywords.rowid CROSS JOIN documents d ON d.id = p.document_id";
      return db
        .query(
          `SELECT keywords.rowid FROM keywords ${joins} WHERE keywords MATCH ? AND ${sql} ORDER BY ${RANK} LIMIT ?`,
        )
        .values(expression(query), ...values, limit)
        .flat() as number[];
    },
    async matchAmong(query, ids) {
      // The plus makes it one pass over the matches; without it FTS5 would start the query again for each id.
      return db
        .query(`SELECT rowid FROM keywords WHERE keywords MATCH ? AND +rowid IN ${EACH}`)
        .values(expression(query), JSON.stringify(ids))
        .flat() as number[];
    },
    async passageTerms(ids, reach) {
      const around = `passages a ON a.id = j.value
        CROSS JOIN passages p ON p.document_id = a.document_id AND p.position BETWEEN a.position - ?2 AND a.position + ?2`;
      const rows = db
        .query(
          `SELECT p.id, p.document_id, p.position, p.length, t.terms FROM json_each(?1) j
           CROSS JOIN ${reach > 0 ? around : "passages p ON p.id = j.value"} CROSS JOIN passage_terms t ON t.id = p.id`,
        )
        .values(JSON.stringify(ids), ...(reach > 0 ? [reach] : [])) as [number, number, number, number, Uint8Array][];
      return rows.map(([id, documentId, position, length, terms]) => {
        const [head, body] = unpacked.get(id) ?? unpacked.set(id, unpackTerms(terms));
        return { id, documentId, position, head, body, length };
      });
    },
    async frequencies(terms) {
      const { counts } = current();
      const find = db.query<{ doc: number }, [string]>("SELECT doc FROM vocabulary WHERE term = ?");
      return new Map(
        terms.map((term) => {
          const count = counts.get(term) ?? find.get(term)?.doc ?? 0;
          if (count >= COMMON) counts.set(term, count);
          return [term, count];
        }),
      );
    },
    async vocabulary(prefix, minLength, maxLength, part = "") {
      if (prefix === "" && part !== "" && statistics(db).passages <= LISTED_UP_TO) {
        const known = current();
        known.list ??= readTermList(db);
        const fits = ({ length }: string[]): boolean => minLength <= length && length <= maxLength;
        return new Map(termsContaining(known.list, part).filter(([term]) => fits([...term])));
      }
      const sql =
        "SELECT term, doc FROM vocabulary WHERE term >= ? AND term < ? AND length(term) BETWEEN ? AND ? AND instr(term, ?)";
      return new Map(
        db.query(sql).values(prefix, `${prefix}\u{10ffff}`, minLength, maxLength, part) as [string, number][],
      );
    },
    statistics: async () => statistics(db),
  };
}
