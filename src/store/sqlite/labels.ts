/** Conditions on labels and paths, and reads of labels. The statement must call `documents` `d`. */
import type { Database } from "bun:sqlite";
import { type Condition, type LabelRange, likeAnywhere } from "../labels.ts";

type Sql = { sql: string; values: string[] };
type Row = { value: string; documentId: number };

const IN_RANGE = "kind = ? AND value >= ? AND value < ?";

export function meets({ anyOf, not }: Condition): Sql {
  const tests = anyOf.map((test) =>
    "kind" in test
      ? `d.id IN (SELECT document_id FROM labels WHERE ${IN_RANGE})`
      : "d.collection || '/' || d.normal_path LIKE ? ESCAPE '\\'",
  );
  return {
    sql: `${not ? "NOT " : ""}(${tests.join(" OR ") || "0"})`,
    values: anyOf.flatMap((test) => ("kind" in test ? [test.kind, test.from, test.to] : likeAnywhere(test))),
  };
}

export function labelsIn(db: Database, { kind, from, to }: LabelRange, scope: Sql): Row[] {
  return db
    .query<Row, string[]>(
      `SELECT l.value, d.id AS documentId FROM labels l CROSS JOIN documents d ON d.id = l.document_id
       WHERE ${IN_RANGE} AND ${scope.sql} ORDER BY 1, 2`,
    )
    .all(kind, from, to, ...scope.values);
}
