/** A memory's mark is kept as a label, so that a scope can test it and no table needs a column for it. */

import type { MemoryMark } from "../types.ts";
import type { StoredDocument } from "./documents.ts";

/** `memory` is the label's value. */
export type DocumentRow = Omit<StoredDocument, "memory"> & { memory?: string | null };

/** The column `memory` for a row `d` of the documents. The first test runs once, and spares an index without memories the rest. */
export function memoryColumn(labels: string): string {
  return `CASE WHEN EXISTS (SELECT 1 FROM ${labels} m WHERE m.kind = 'memory')
    THEN (SELECT m.value FROM ${labels} m WHERE m.document_id = d.id AND m.kind || '' = 'memory') END AS memory`;
}

export function documentOfRow({ memory, ...document }: DocumentRow): StoredDocument {
  document.item ||= undefined;
  if (!memory) return document;
  const [state, by, agent] = memory.split(" ") as [MemoryMark["state"], MemoryMark["by"], string?];
  return { ...document, memory: { state, by, ...(agent && { agent }) } };
}
