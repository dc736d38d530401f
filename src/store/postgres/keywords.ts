/** The keyword index: GIN finds the passages that contain our own terms, and BM25 in SQL puts them in order. */
import { noStatistics } from "../statistics.ts";
import type { KeywordStore, Match, PassageTerms, Statistics } from "../store.ts";
import { type Part, type Query, readMeta, select } from "./database.ts";
import { inScope } from "./scope.ts";
import type { Parameters } from "./values.ts";

type Leaf = Extract<Match, { type: "terms" }>;
type Counted = { term: string; passages: number };

/** A lexeme, like a key of an index, has a limit of about 2,000 bytes. Only a field's name can make a term so long. */
export const LONGEST_TERM = 500;
/** No term contains a space. */
const NOTHING = "' '";

export function lexeme(term: string): string {
  return `'${term.replace(/['\\]/g, "$&$&")}'`;
}

/** A tsquery that every match satisfies. It knows neither the order of words nor where they stand. */
function candidates(match: Match): string {
  if (match.type === "without") return candidates(match.keep);
  const parts =
    match.type === "terms"
      ? match.terms.map((term, at) => {
          if (term === "" || term.length > LONGEST_TERM) return NOTHING;
          return match.prefix && at === match.terms.length - 1 ? `${lexeme(term)}:*` : lexeme(term);
        })
      : match.of.map(candidates);
  return parts.length === 0 ? NOTHING : `(${parts.join(match.type === "any" ? " | " : " & ")})`;
}

function needsOnlyWords(match: Match): boolean {
  if (match.type === "terms") return match.terms.length === 1 && !match.titleOnly && !match.bodyOnly;
  return match.type !== "without" && match.of.every(needsOnlyWords);
}

function needleOf({ terms, prefix }: Leaf): string {
  return ` ${terms.join(" ")}${prefix ? "" : " "}`;
}

function exactly(match: Match, parameters: Parameters): string {
  if (match.type === "without")
    return `(${exactly(match.keep, parameters)} AND NOT ${exactly(match.drop, parameters)})`;
  if (match.type === "terms") {
    const needle = parameters.add(needleOf(match), "text");
    if (match.bodyOnly) return `strpos(t.body, ${needle}) > 0`;
    return `(strpos(t.head, ${needle}) > 0${match.titleOnly ? "" : ` OR strpos(t.body, ${needle}) > 0`})`;
  }
  const parts = match.of.map((each) => exactly(each, parameters));
  return `(${parts.join(match.type === "any" ? " OR " : " AND ") || "false"})`;
}

function matches(match: Match, parameters: Parameters): string {
  const indexed = `t.words @@ ${parameters.add(candidates(match), "text")}::tsquery`;
  return needsOnlyWords(match) ? indexed : `${indexed} AND ${exactly(match, parameters)}`;
}

function leavesOf(match: Match): Leaf[] {
  if (match.type === "terms") return [match];
  return match.type === "without" ? leavesOf(match.keep) : match.of.flatMap(leavesOf);
}

/** Defines `totals` and `leaves`. A phrase is taken to be as rare as its last word. */
function weighed(match: Match, parameters: Parameters): string {
  const leaves = new Map(leavesOf(match).map((leaf) => [needleOf(leaf), leaf]));
  const first = [...leaves.values()].map(({ terms }) => terms.at(-1) ?? "");
  const last = [...leaves.values()].map(({ prefix }, at) => `${first[at]}${prefix ? "\u{10ffff}" : ""}`);
  const lists = [[...leaves.keys()], first, last].map((list) => parameters.add(list, "text[]"));
  return `totals AS MATERIALIZED (
      SELECT (value::json->>'passages')::float8 AS passages, (value::json->>'terms')::float8 AS terms
      FROM brain.meta WHERE key = 'statistics'),
    leaves AS MATERIALIZED (
      SELECT needle, octet_length(needle)::float8 AS size, ln(1 + (greatest(passages - n, 0) + 0.5) / (n + 0.5)) AS idf,
        0.9 * passages / greatest(terms, 1) AS penalty
      FROM totals, unnest(${lists.join(", ")}) AS leaf (needle, first, last), LATERAL (
        SELECT coalesce(sum(v.passages), 0)::float8 AS n FROM brain.vocabulary v WHERE term BETWEEN first AND last) found)`;
}

/** BM25 with k1 = 1.2 and b = 0.75, written so that the count, in which the head weighs two, is needed only once. */
const SCORE = `(SELECT sum(idf - idf / (1 + (
    (octet_length(t.body) - octet_length(replace(t.body, needle, ''))) / size + 2 * (strpos(t.head, needle) > 0)::int
  ) / (0.3 + penalty * t.length))) FROM leaves)`;

export async function readStatistics(query: Query): Promise<Statistics> {
  return (await readMeta(query, "statistics")) ?? noStatistics();
}

export function keywordStore(query: Query): KeywordStore {
  const ids = async (statement: Part): Promise<number[]> =>
    (await select<{ id: number }>(query, statement)).map(({ id }) => id);
  const counted = (rows: Counted[]): [string, number][] => rows.map(({ term, passages }) => [term, passages]);
  return {
    match: (match, scope, limit) =>
      ids(
        (p) => `WITH ${weighed(match, p)} SELECT t.id FROM brain.terms t
                WHERE ${matches(match, p)} AND ${inScope("t.first_id", scope, p, "first_id")}
                ORDER BY ${SCORE} DESC, t.id LIMIT ${p.add(limit, "bigint")}`,
      ),
    matchAmong: (match, among) =>
      ids(
        (p) => `SELECT t.id FROM brain.terms t WHERE t.id = ANY (${p.add(among, "bigint[]")}) AND ${exactly(match, p)}`,
      ),
    async passageTerms(anchors, reach) {
      if (anchors.length === 0) return [];
      const terms = `SELECT t.id, p.document_id AS "documentId", p.position, t.head, t.body, t.length
                     FROM brain.passages p JOIN brain.terms t USING (id)`;
      if (reach === 0) return query(`${terms} WHERE p.id = ANY ($1::bigint[]) AND t.id = ANY ($1)`, anchors);
      // OFFSET keeps the planner to a short range for each anchor, whose size it cannot foresee.
      return query<PassageTerms>(
        `SELECT near.* FROM brain.passages a, LATERAL (
           ${terms} WHERE p.document_id = a.document_id AND p.position BETWEEN a.position - $2::int AND a.position + $2::int
           OFFSET 0) near
         WHERE a.id = ANY ($1::bigint[])`,
        anchors,
        reach,
      );
    },
    async frequencies(terms) {
      const sql = "SELECT term, passages FROM brain.vocabulary WHERE term = ANY ($1::text[])";
      const found = new Map(terms.length > 0 ? counted(await query<Counted>(sql, terms)) : []);
      return new Map(terms.map((term) => [term, found.get(term) ?? 0]));
    },
    async vocabulary(prefix, minLength, maxLength, part = "") {
      const sql = `SELECT term, passages FROM brain.vocabulary
                   WHERE term >= $1 AND term < $2 AND length(term) BETWEEN $3 AND $4 AND strpos(term, $5) > 0 ORDER BY term`;
      return new Map(counted(await query<Counted>(sql, prefix, `${prefix}\u{10ffff}`, minLength, maxLength, part)));
    },
    statistics: () => readStatistics(query),
  };
}
