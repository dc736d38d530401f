/** A `Scope` in the dialect of Postgres. */

import { toRegex } from "../../platform/glob.ts";
import type { NoteName } from "../documents.ts";
import { anyOf, type Dialect, EVERYTHING, scopeSql } from "../scope-sql.ts";
import type { Scope } from "../store.ts";
import { type Parameters, placeKey } from "./values.ts";

export function dialect(parameters: Parameters): Dialect {
  const text: Dialect["text"] = (value) => parameters.add(value, "text");
  const among: Dialect["among"] = (column, list) =>
    `${column} = ANY (${parameters.add(list, typeof list[0] === "number" ? "bigint[]" : "text[]")})`;
  const placeOf = ({ collection, path, item }: NoteName): string => placeKey(collection, path, item);
  return {
    text,
    among,
    idIs: (operator, id) => `d.id ${operator} ${parameters.add(id, "bigint")}`,
    has: (table, condition) => `EXISTS (SELECT FROM brain.${table} l WHERE l.document_id = d.id AND ${condition})`,
    matches: (path, patterns) => `${path} ~ ${text(toRegex(patterns.flat()))}`,
    like: (path, pattern) => `${path} ILIKE ${text(pattern)}`,
    isOneOf: (notes) => anyOf(["d.place", "d.container"].map((column) => among(column, notes.map(placeOf)))),
  };
}

export function scopeCondition(scope: Scope, parameters: Parameters): string {
  return scopeSql(scope, dialect(parameters));
}

/** The same for a row of another table, given the column that names its document by `key`. */
export function inScope(column: string, scope: Scope, parameters: Parameters, key: "id" | "first_id" = "id"): string {
  const condition = scopeCondition(scope, parameters);
  if (condition === EVERYTHING) return EVERYTHING;
  return `EXISTS (SELECT FROM brain.documents d WHERE d.${key} = ${column} AND ${condition})`;
}
