/** A memory's mark is kept as a label, so that a scope can test it and no table needs a column for it. */

import { readMemory, STATE_FIELD } from "../document/memory.ts";
import type { MemoryMark } from "../types.ts";
import type { NewDocument, StoredDocument } from "./documents.ts";
import type { Label } from "./labels.ts";

/** `memory` is the label's value. */
export type DocumentRow = Omit<StoredDocument, "memory"> & { memory?: string | null };

/** Only a Markdown file can be a memory: an upload or a mail must not pass for what the user said. */
export function memoryLabels({ origin, path, fields, text }: NewDocument): Label[] {
  const mayBe = origin === "file" && /\.md$/i.test(path) && Object.hasOwn(fields, STATE_FIELD);
  const mark = mayBe && readMemory(text)?.mark;
  return mark ? [{ kind: "memory", value: [mark.state, mark.by, mark.agent ?? []].flat().join(" ") }] : [];
}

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
