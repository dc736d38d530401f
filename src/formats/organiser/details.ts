/** What an event or a contact says of itself, as labelled values. */

import { collapse } from "../model/marks.ts";
import type { Writer } from "../model/writer.ts";

/** `label` tells one of several apart, as in "Phone (work)". */
export type Detail = { name: string; label?: string; value: string };

/** In one row, so that no value is found or quoted without the name that it belongs to. */
export function writeDetails(details: Detail[], writer: Writer): void {
  const cells = details.flatMap(({ name, label, value }) =>
    collapse(value) ? collapse(`${name}${label ? ` (${label})` : ""}: ${value}`) : [],
  );
  writer.row({ text: [...new Set(cells)].join("; ") });
}

export function writeProse(text: string, writer: Writer): void {
  for (const paragraph of text.split(/\n\s*\n/)) writer.paragraph(paragraph);
}

/** For `Extracted.fields`, without the empty ones. */
export function fieldsOf(values: Record<string, string[]>): Record<string, string[]> {
  const filled = Object.entries(values).map(([name, all]) => [name, all.map(collapse).filter(Boolean)] as const);
  return Object.fromEntries(filled.filter(([, all]) => all.length > 0));
}

/** Some programs give every entry the same UID, or none. The second that asks for a key gets it with a number. */
export function distinctKeys(): (key: string) => string {
  const uses = new Map<string, number>();
  return (key) => {
    const before = uses.get(key) ?? 0;
    uses.set(key, before + 1);
    return before ? `${key} ${before}` : key;
  };
}
