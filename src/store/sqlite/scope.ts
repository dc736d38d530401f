/** A `Scope` as a condition on `documents`, which the statement must call `d`. */
import { pathPattern } from "../path-pattern.ts";
import { fieldKey, tagKey } from "../prepare.ts";
import type { Scope } from "../store.ts";
import { EACH } from "./database.ts";
import { meets } from "./labels.ts";

export type Condition = { sql: string; values: string[] };

export const EVERYTHING = "1";

function join(conditions: Condition[], operator: "AND" | "OR"): Condition {
  if (conditions.length === 0) return { sql: operator === "AND" ? EVERYTHING : "0", values: [] };
  return {
    sql: `(${conditions.map(({ sql }) => sql).join(` ${operator} `)})`,
    values: conditions.flatMap(({ values }) => values),
  };
}

function inCollections(names: string[]): Condition {
  return { sql: `d.collection IN ${EACH}`, values: [JSON.stringify(names)] };
}

function underPath(path: string): Condition {
  const glob = pathPattern(path).replaceAll("[", "[[]");
  return {
    sql: "(d.normal_path || '/' GLOB ? OR d.collection || '/' || d.normal_path || '/' GLOB ?)",
    values: [glob, glob],
  };
}

function tagged(tag: string): Condition {
  const key = tagKey(tag);
  return {
    // "0" follows "/", so the range holds the tag itself and all that are nested under it.
    sql: `d.id IN (SELECT document_id FROM labels
          WHERE kind = 'tag' AND value >= ? AND value < ? AND (value = ? OR value >= ?))`,
    values: [key, `${key}0`, key, `${key}/`],
  };
}

export function scopeCondition(scope: Scope): Condition {
  const all: Condition[] = (scope.tags ?? []).map(tagged);
  if (scope.collections) all.push(inCollections(scope.collections));
  if (scope.paths?.length) all.push(join(scope.paths.map(underPath), "OR"));
  if (scope.since) all.push({ sql: "d.day >= ?", values: [scope.since] });
  if (scope.until) all.push({ sql: "d.day <= ?", values: [scope.until] });
  for (const [name, value] of Object.entries(scope.where ?? {})) {
    const sql = "d.id IN (SELECT document_id FROM labels WHERE kind = 'field' AND value = ?)";
    all.push({ sql, values: [fieldKey(name, value)] });
  }
  all.push(...(scope.conditions ?? []).map(meets));
  if (scope.hidePrivate) {
    const { tags, paths, collections } = scope.hidePrivate;
    const marked = { sql: "d.private", values: [] };
    const hidden = join([marked, inCollections(collections), ...tags.map(tagged), ...paths.map(underPath)], "OR");
    all.push({ sql: `NOT ${hidden.sql}`, values: hidden.values });
  }
  return join(all, "AND");
}
