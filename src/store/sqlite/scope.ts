/** A `Scope` in SQLite's dialect. */
import { type Pattern, toGlob } from "../../platform/glob.ts";
import { LAST } from "../labels.ts";
import { anyOf, type Dialect, scopeSql } from "../scope-sql.ts";
import type { Scope } from "../store.ts";
import { EACH } from "./database.ts";

export type Condition = { sql: string; values: string[] };

const globsOf = (patterns: Pattern[]): string[] => [...new Set(patterns.map((pattern) => toGlob(pattern)))];

export function scopeCondition(scope: Scope): Condition {
  const values: string[] = [];
  const bind = (sql: string, value: string): string => {
    values.push(value);
    return sql;
  };
  const dialect: Dialect = {
    text: (value) => bind("?", value),
    among: (column, list) => bind(`${column} IN ${EACH}`, JSON.stringify(list)),
    // The plus keeps the planner from walking nearly all the ids in place of a narrower index.
    idIs: (operator, id) => bind(`${operator === "<=" ? "+" : ""}d.id ${operator} cast(? AS INTEGER)`, String(id)),
    has: (table, condition) => `d.id IN (SELECT l.document_id FROM ${table} l WHERE ${condition})`,
    matches: (text, patterns) =>
      anyOf(patterns.map((ofPath) => anyOf(globsOf(ofPath).map((glob) => bind(`${text} GLOB ?`, glob))))),
    like: (text, pattern) => bind(`${text} LIKE ? ESCAPE '\\'`, pattern),
    isOneOf: (notes) =>
      bind(
        `d.id IN (SELECT n.id FROM json_each(?) j
                  CROSS JOIN documents n ON n.collection = j.value ->> 0 AND n.path = j.value ->> 1
                    AND n.item BETWEEN j.value ->> 2 AND j.value ->> 3)`,
        JSON.stringify(notes.map(({ collection, path, item }) => [collection, path, item ?? "", item ?? LAST])),
      ),
  };
  return { sql: scopeSql(scope, dialect), values };
}
