/** A `Scope` as a condition on `documents`, which the statement must call `d`. Each store supplies its dialect. */
import { type Pattern, pathPatterns, type Use } from "../platform/glob.ts";
import type { NoteName } from "./documents.ts";
import { fieldKey, tagKey } from "./keys.ts";
import { type Condition, type LabelRange, likeAnywhere } from "./labels.ts";
import type { Scope } from "./store.ts";
import type { TaskFilter } from "./tasks.ts";

/** Each call returns SQL and binds its values. SQLite binds by position, so use each result once, and in order. */
export type Dialect = {
  text(value: string): string;
  among(column: string, list: string[] | number[]): string;
  idIs(operator: ">" | "<=", id: number): string;
  /** The document has a row in this table, called `l`, that meets the condition. */
  has(table: "labels" | "passages", condition: string): string;
  /** The text matches one of the patterns, which come in a list for each path. */
  matches(text: string, patterns: Pattern[][]): string;
  /** The text is `LIKE` the pattern, whatever its case. */
  like(text: string, pattern: string): string;
  isOneOf(notes: NoteName[]): string;
};

type Rules = NonNullable<Scope["hidePrivate"]>;

export const EVERYTHING = "true";
const FULL_PATH = "d.collection || '/' || d.normal_path";

export function anyOf(conditions: string[]): string {
  return `(${conditions.join(" OR ") || "false"})`;
}

/** For a row of `labels`. */
export function inRange(table: string, { kind, from, to }: LabelRange, sql: Dialect): string {
  return `${table}.kind = ${sql.text(kind)} AND ${table}.value >= ${sql.text(from)} AND ${table}.value < ${sql.text(to)}`;
}

/** The day that a row `t` of the tasks is ordered by. One with no day sorts last. */
export const DEADLINE = "coalesce(t.due, t.scheduled, 'never')";

/** For a row `t` of the tasks. */
export function taskSql({ status, dueBy }: TaskFilter, sql: Pick<Dialect, "text">): string {
  const tests = [status && `t.status = ${sql.text(status)}`, dueBy && `${DEADLINE} <= ${sql.text(dueBy)}`];
  return tests.filter(Boolean).join(" AND ") || EVERYTHING;
}

function underPaths(paths: string[], use: Use, sql: Dialect): string {
  const patterns = paths.map((path) => pathPatterns(path, use));
  return anyOf(["d.normal_path", FULL_PATH].map((path) => sql.matches(`${path} || '/'`, patterns)));
}

function tagged(tag: string, kinds: string, sql: Dialect): string {
  const key = tagKey(tag);
  // "0" follows "/", so the range contains the tag itself and all that are nested under it.
  return sql.has(
    "labels",
    `l.kind IN (${kinds}) AND l.value >= ${sql.text(key)} AND l.value < ${sql.text(`${key}0`)}
     AND (l.value = ${sql.text(key)} OR l.value >= ${sql.text(`${key}/`)})`,
  );
}

function meets(condition: Condition, sql: Dialect): string {
  const tests = condition.anyOf.map((test) =>
    "kind" in test ? sql.has("labels", inRange("l", test, sql)) : sql.like(FULL_PATH, likeAnywhere(test)),
  );
  return `${condition.not ? "NOT " : ""}${anyOf(tests)}`;
}

/** The ways in which a document can be private. */
function privateWays({ tags, paths, collections, ids = [] }: Rules, sql: Dialect, ignoreMarks = false): string[] {
  const ways = ignoreMarks ? [] : ["d.private"];
  if (collections.length > 0) ways.push(sql.among("d.collection", collections));
  if (ids.length > 0) ways.push(sql.among("d.id", ids));
  ways.push(...tags.map((tag) => tagged(tag, "'tag', 'mark'", sql)));
  if (paths.length > 0) ways.push(underPaths(paths, "rule", sql));
  return ways;
}

export function scopeSql(scope: Scope, sql: Dialect): string {
  const { collections, paths = [], tags = [], since, until, where = {}, conditions = [], hidePrivate } = scope;
  const all = tags.map((tag) => tagged(tag, "'tag'", sql));
  if (collections) all.push(sql.among("d.collection", collections));
  if (paths.length > 0) all.push(underPaths(paths, "filter", sql));
  if (since || until) {
    const between = (): string => `BETWEEN ${sql.text(since ?? "0")} AND ${sql.text(until ?? "9")}`;
    const day = `(d.day ${between()}${scope.byOwnDate ? " AND d.date IS NOT NULL" : ""})`;
    all.push(anyOf([day, sql.has("labels", `l.kind = 'entry' AND l.value ${between()}`)]));
  }
  for (const [name, value] of Object.entries(where))
    all.push(sql.has("labels", `l.kind = 'field' AND l.value = ${sql.text(fieldKey(name, value))}`));
  all.push(...conditions.map((condition) => meets(condition, sql)));
  if (scope.notes) all.push(sql.isOneOf(scope.notes));
  if (scope.ids) all.push(scope.ids.length > 0 ? sql.among("d.id", scope.ids) : "false");
  if (scope.areItems !== undefined) all.push(`d.item ${scope.areItems ? "<>" : "="} ''`);
  if (scope.hashes) all.push(sql.among("d.hash", scope.hashes));
  if (scope.vectorKeys) all.push(sql.has("passages", sql.among("l.vector_key", scope.vectorKeys)));
  if (scope.idAfter !== undefined) all.push(sql.idIs(">", scope.idAfter));
  if (scope.within) all.push(scopeSql(scope.within, sql));
  if (scope.onlyPrivate) all.push(anyOf(privateWays(scope.onlyPrivate, sql, scope.ignoreMarks)));
  if (hidePrivate) all.push(...privateWays(hidePrivate, sql).map((way) => `NOT (${way})`));
  if (hidePrivate?.unjudgedAfter !== undefined) all.push(sql.idIs("<=", hidePrivate.unjudgedAfter));
  return all.filter((condition) => condition !== EVERYTHING).join(" AND ") || EVERYTHING;
}
