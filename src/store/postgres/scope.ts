/** A `Scope` as a condition on `documents`, which the statement must call `d`. */
import { pathPatterns, toRegex, type Use } from "../../platform/glob.ts";
import { fieldKey, tagKey } from "../prepare.ts";
import type { Scope } from "../store.ts";
import { meets } from "./labels.ts";
import { type Parameters, placeKey } from "./values.ts";

export const EVERYTHING = "true";

const LABELLED = "EXISTS (SELECT FROM brain.labels l WHERE l.document_id = d.id AND";

function underPaths(paths: string[], use: Use, parameters: Parameters): string {
  const regex = parameters.add(toRegex(paths.flatMap((path) => pathPatterns(path, use))), "text");
  return `(d.normal_path || '/' ~ ${regex} OR d.collection || '/' || d.normal_path || '/' ~ ${regex})`;
}

function tagged(tag: string, parameters: Parameters, kinds = "'tag'"): string {
  const key = parameters.add(tagKey(tag), "text");
  // "0" follows "/", so the range contains the tag itself and all that are nested under it.
  return `${LABELLED} l.kind IN (${kinds}) AND l.value >= ${key} AND l.value < ${key} || '0'
    AND (l.value = ${key} OR l.value >= ${key} || '/'))`;
}

/** The ways in which rules can make a document private. */
function privateWays(
  { tags, paths, collections, ids = [] }: NonNullable<Scope["hidePrivate"]>,
  parameters: Parameters,
): string[] {
  const ways = tags.map((tag) => tagged(tag, parameters, "'tag', 'mark'"));
  if (collections.length > 0) ways.push(`d.collection = ANY (${parameters.add(collections, "text[]")})`);
  if (paths.length > 0) ways.push(underPaths(paths, "rule", parameters));
  if (ids.length > 0) ways.push(`d.id = ANY (${parameters.add(ids, "bigint[]")})`);
  return ways;
}

function identities({ notes, hashes, vectorKeys }: Scope, parameters: Parameters): string[] {
  const among = (column: string, list?: string[]): string[] =>
    list ? [`${column} = ANY (${parameters.add(list, "text[]")})`] : [];
  return [
    ...among(
      "d.place",
      notes?.map(({ collection, path }) => placeKey(collection, path)),
    ),
    ...among("d.hash", hashes),
    ...among("vector_key", vectorKeys).map((keys) => `d.id IN (SELECT document_id FROM brain.passages WHERE ${keys})`),
  ];
}

export function scopeCondition(scope: Scope, parameters: Parameters): string {
  const { collections, paths = [], tags = [], since, until, where = {}, hidePrivate } = scope;
  const among = (names: string[]): string => `d.collection = ANY (${parameters.add(names, "text[]")})`;
  const all = tags.map((tag) => tagged(tag, parameters));
  if (collections) all.push(among(collections));
  if (paths.length > 0) all.push(underPaths(paths, "filter", parameters));
  if (since || until) {
    const between = `BETWEEN ${parameters.add(since ?? "0", "text")} AND ${parameters.add(until ?? "9", "text")}`;
    all.push(`(d.day ${between} OR ${LABELLED} l.kind = 'entry' AND l.value ${between}))`);
  }
  for (const [name, value] of Object.entries(where)) {
    all.push(`${LABELLED} l.kind = 'field' AND l.value = ${parameters.add(fieldKey(name, value), "text")})`);
  }
  all.push(...(scope.conditions ?? []).map((condition) => meets(condition, parameters)));
  all.push(...identities(scope, parameters));
  if (scope.idAfter !== undefined) all.push(`d.id > ${parameters.add(scope.idAfter, "bigint")}`);
  if (hidePrivate?.unjudgedAfter !== undefined)
    all.push(`d.id <= ${parameters.add(hidePrivate.unjudgedAfter, "bigint")}`);
  const outer = scope.within && scopeCondition(scope.within, parameters);
  if (outer && outer !== EVERYTHING) all.push(outer);
  if (scope.onlyPrivate) {
    const ways = [scope.ignoreMarks ? "false" : "d.private", ...privateWays(scope.onlyPrivate, parameters)];
    all.push(`(${ways.join(" OR ")})`);
  }
  if (hidePrivate) all.push(...["d.private", ...privateWays(hidePrivate, parameters)].map((way) => `NOT (${way})`));
  return all.join(" AND ") || EVERYTHING;
}

/** The same for a row of another table, given the column that names its document. */
export function inScope(column: string, scope: Scope, parameters: Parameters): string {
  const condition = scopeCondition(scope, parameters);
  if (condition === EVERYTHING) return EVERYTHING;
  return `EXISTS (SELECT FROM brain.documents d WHERE d.id = ${column} AND ${condition})`;
}
