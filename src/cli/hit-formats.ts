/** Hits for other programs and for files. */

import { GENERATED_MARK } from "../document/generated.ts";
import { memorySuffix, memoryWords } from "../document/memory-mark.ts";
import type { SearchResult } from "../types.ts";
import { toCsv } from "./csv.ts";
import { nameOf, placeOf } from "./hits.ts";
import { oneLine, plain } from "./text.ts";

const COLUMNS = [
  "score",
  "collection",
  "path",
  "startLine",
  "endLine",
  "page",
  "title",
  "heading",
  "date",
  "id",
  "text",
] as const;

function hitsAsCsv({ hits }: SearchResult): string {
  const hasMemories = hits.some(({ memory }) => memory);
  const columns = [...COLUMNS, ...(hits.some(({ item }) => item) ? (["item"] as const) : [])];
  return toCsv(
    [...columns, ...(hasMemories ? ["memory"] : [])],
    hits.map((hit) => [...columns.map((column) => hit[column] ?? null), ...(hasMemories ? [memoryWords(hit)] : [])]),
  );
}

export function quoted(text: string): string {
  return plain(text).trim().replace(/^/gm, "> ").replace(/^> $/gm, ">");
}

function hitsAsMarkdown({ query, hits }: SearchResult): string {
  const sections = hits.map((hit) => {
    const title = `## ${oneLine(hit.heading || hit.title)}`;
    return `${title}\n\n\`${placeOf(hit)}\` (${Math.round(hit.score * 100)}%)${memorySuffix(hit)}\n\n${quoted(hit.text)}`;
  });
  return [GENERATED_MARK, `# ${oneLine(query)}`, ...sections].join("\n\n");
}

/** Each file once, the best first, as `get` takes it. */
function hitsAsFiles({ hits }: SearchResult): string {
  return [...new Set(hits.map(nameOf))].join("\n");
}

export function formsOf(result: SearchResult): Record<"csv" | "md" | "files", () => string> {
  return { csv: () => hitsAsCsv(result), md: () => hitsAsMarkdown(result), files: () => hitsAsFiles(result) };
}
