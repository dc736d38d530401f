/** A `Scope` as a condition on `documents`, which the statement must call `d`. */
import { pathPatterns, toGlob, type Use } from "../../platform/glob.ts";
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

function underPath(path: string, use: Use): Condition {
  const sql = "(d.normal_path || '/' GLOB ? OR d.collection || '/' || d.normal_path || '/' GLOB ?)";
  const globs = new Set(pathPatterns(path, use).map((pattern) => toGlob(pattern)));
  return join(
    Array.from(globs, (glob) => ({ sql, values: [glob, glob] })),
    "OR",
  );
}

function tagged(tag: string, kinds = "'tag'"): Condition {
  const key = tagKey(tag);
  return {
    // "0" follows "/", so the range contains the tag itself and all that are nested under it.
    sql: `d.id IN (SELECT document_id FROM labels
          WHERE kind IN (${kinds}) AND value >= ? AND value < ? AND (value = ? OR value >= ?))`,
    values: [key, `${key}0`, key, `${key}/`],
  };
}

function isPrivate(rules: NonNullable<Scope["hidePrivate"]>, ignoreMarks = false): Condition {
  const { tags, paths, collections, ids = [] } = rules;
  const marked = { sql: ignoreMarks ? "0" : "d.private", values: [] };
  return join(
    [
      marked,
      inCollections(collections),
      ...(ids.length > 0 ? [{ sql: `d.id IN ${EACH}`, values: [JSON.stringify(ids)] }] : []),
      ...tags.map((tag) => tagged(tag, "'tag', 'mark'")),
      ...paths.map((path) => underPath(path, "rule")),
    ],
    "OR",
  );
}

function identities({ notes, hashes, vectorKeys }: Scope): Condition[] {
  const among = (sql: string, list?: unknown[]): Condition[] => (list ? [{ sql, values: [JSON.stringify(list)] }] : []);
  return [
    ...among(
      `d.id IN (SELECT n.id FROM json_each(?) j
                CROSS JOIN documents n ON n.collection = j.value ->> 0 AND n.path = j.value ->> 1)`,
      notes?.map(({ collection, path }) => [collection, path]),
    ),
    ...among(`d.hash IN ${EACH}`, hashes),
    ...among(`d.id IN (SELECT document_id FROM passages WHERE vector_key IN ${EACH})`, vectorKeys),
  ];
}

export function scopeCondition(scope: Scope): Condition {
  const all: Condition[] = (scope.tags ?? []).map((tag) => tagged(tag));
  if (scope.collections) all.push(inCollections(scope.collections));
  if (scope.paths?.length)
    all.push(
      join(
        scope.paths.map((path) => underPath(path, "filter")),
        "OR",
      ),
    );
  if (scope.since || scope.until) {
    const bounds = [scope.since ?? "0", scope.until ?? "9"];
    const byHeading = "SELECT document_id FROM labels WHERE kind = 'entry' AND value BETWEEN ? AND ?";
    all.push({ sql: `(d.day BETWEEN ? AND ? OR d.id IN (${byHeading}))`, values: [...bounds, ...bounds] });
  }
  for (const [name, value] of Object.entries(scope.where ?? {})) {
    const sql = "d.id IN (SELECT document_id FROM labels WHERE kind = 'field' AND value = ?)";
    all.push({ sql, values: [fieldKey(name, value)] });
  }
  all.push(...(scope.conditions ?? []).map(meets));
  all.push(...identities(scope));
  if (scope.idAfter !== undefined) all.push({ sql: "d.id > cast(? AS INTEGER)", values: [String(scope.idAfter)] });
  const outer = scope.within && scopeCondition(scope.within);
  if (outer && outer.sql !== EVERYTHING) all.push(outer);
  if (scope.onlyPrivate) all.push(isPrivate(scope.onlyPrivate, scope.ignoreMarks));
  if (scope.hidePrivate) {
    const { sql, values } = isPrivate(scope.hidePrivate);
    all.push({ sql: `NOT ${sql}`, values });
    const { unjudgedAfter } = scope.hidePrivate;
    // The plus keeps the planner from walking the ids in place of a narrower index.
    if (unjudgedAfter !== undefined) all.push({ sql: "+d.id <= cast(? AS INTEGER)", values: [String(unjudgedAfter)] });
  }
  return join(all, "AND");
}
