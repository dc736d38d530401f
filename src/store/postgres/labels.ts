/** Conditions on labels and paths. The statement must call `documents` `d`. */
import { type Condition, type LabelRange, likeAnywhere } from "../labels.ts";
import type { Parameters } from "./values.ts";

export function inRange(table: string, { kind, from, to }: LabelRange, parameters: Parameters): string {
  const [named, first, last] = [kind, from, to].map((value) => parameters.add(value, "text"));
  return `${table}.kind = ${named} AND ${table}.value >= ${first} AND ${table}.value < ${last}`;
}

export function meets({ anyOf, not }: Condition, parameters: Parameters): string {
  const tests = anyOf.map((test) =>
    "kind" in test
      ? `EXISTS (SELECT FROM brain.labels l WHERE l.document_id = d.id AND ${inRange("l", test, parameters)})`
      : `d.collection || '/' || d.normal_path ILIKE ${parameters.add(likeAnywhere(test), "text")}`,
  );
  return `${not ? "NOT " : ""}(${tests.join(" OR ") || "false"})`;
}
