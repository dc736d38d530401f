/** A `Scope` as a condition on `documents`, which the statement must call `d`. */
import { pathPattern } from "../path-pattern.ts";
import { fieldKey, tagKey } from "../prepare.ts";
import type { Scope } from "../store.ts";
import { meets } from "./labels.ts";
import type { Parameters } from "./values.ts";

export const EVERYTHING = "true";

const LABELLED = "EXISTS (SELECT FROM brain.labels l WHERE l.document_id = d.id AND";

function likePattern(glob: string): string {
  return pathPattern(glob)
    .replace(/[\\%_]/g, "\\$&")
    .replaceAll("*", "%")
    .replaceAll("?", "_");
}

function underPaths(paths: string[], parameters: Parameters): string {
  const patterns = `ANY (${parameters.add(paths.map(likePattern), "text[]")})`;
  return `(d.normal_path || '/' LIKE ${patterns} OR d.collection || '/' || d.normal_path || '/' LIKE ${patterns})`;
}

function tagged(tag: string, parameters: Parameters): string {
  const key = parameters.add(tagKey(tag), "text");
  // "0" follows "/", so the range holds the tag itself and all that are nested under it.
  return `${LABELLED} l.kind = 'tag' AND l.value >= ${key} AND l.value < ${key} || '0'
    AND (l.value = ${key} OR l.value >= ${key} || '/'))`;
}

export function scopeCondition(scope: Scope, parameters: Parameters): string {
  const { collections, paths = [], tags = [], since, until, where = {}, hidePrivate } = scope;
  const among = (names: string[]): string => `d.collection = ANY (${parameters.add(names, "text[]")})`;
  const all = tags.map((tag) => tagged(tag, parameters));
  if (collections) all.push(among(collections));
  if (paths.length > 0) all.push(underPaths(paths, parameters));
  if (since) all.push(`d.day >= ${parameters.add(since, "text")}`);
  if (until) all.push(`d.day <= ${parameters.add(until, "text")}`);
  for (const [name, value] of Object.entries(where)) {
    all.push(`${LABELLED} l.kind = 'field' AND l.value = ${parameters.add(fieldKey(name, value), "text")})`);
  }
  all.push(...(scope.conditions ?? []).map((condition) => meets(condition, parameters)));
  if (hidePrivate) {
    const hidden = ["d.private", ...hidePrivate.tags.map((tag) => tagged(tag, parameters))];
    if (hidePrivate.collections.length > 0) hidden.push(among(hidePrivate.collections));
    if (hidePrivate.paths.length > 0) hidden.push(underPaths(hidePrivate.paths, parameters));
    all.push(...hidden.map((condition) => `NOT (${condition})`));
  }
  return all.join(" AND ") || EVERYTHING;
}

/** The same for a row of another table, given the column that names its document. */
export function inScope(column: string, scope: Scope, parameters: Parameters): string {
  const condition = scopeCondition(scope, parameters);
  if (condition === EVERYTHING) return EVERYTHING;
  return `EXISTS (SELECT FROM brain.documents d WHERE d.id = ${column} AND ${condition})`;
}
