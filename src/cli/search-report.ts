/** The one body of `brain search`, whether its own process runs it or the host does. */

import type { Display } from "../ipc/protocol.ts";
import type { SearchOptions } from "../requests.ts";
import { previewsOf } from "../service/previews.ts";
import type { Service } from "../service/service.ts";
import type { Notice, SearchResult } from "../types.ts";
import type { Flag, FlagValues } from "./command.ts";
import { previewRoom, remarkIfEmpty, renderHit } from "./hits.ts";
import type { Link } from "./links.ts";
import { linksFor } from "./links.ts";
import { type SEARCH_FLAGS, searchOptions } from "./query-flags.ts";
import { textWidth } from "./streams.ts";
import { counted, type Palette, paletteFor } from "./text.ts";

export const FORMAT_FLAG = {
  type: "string",
  value: "FORM",
  choices: ["csv", "md", "files"],
  about: "Print the hits in another form.",
} as const satisfies Flag;

/** Searches, remarks on what the hits cannot say, and returns the result with its text for that display. */
export async function runSearch(
  service: Service,
  query: string,
  flags: FlagValues<typeof SEARCH_FLAGS & { format: typeof FORMAT_FLAG }>,
  { display, json, signal }: { display: Display; json: boolean; signal: AbortSignal },
): Promise<{ result: SearchResult; render(): string }> {
  const options = searchOptions(flags);
  const result = await service.search(query, { ...options, signal });
  if (!json) for (const remark of remarksOn(result, options)) service.notify(remark);
  if (!json && result.hits.length === 0) await remarkIfEmpty(service);
  if (flags.format) return { result, render: (await import("./hit-formats.ts")).formsOf(result)[flags.format] };
  const { config } = service;
  const colours = paletteFor(display, config.env);
  const look = { width: textWidth(config, display), link: await linksFor(service, display), colours };
  return { result, render: () => listHits(result, look) };
}

export function listHits(
  result: SearchResult,
  { width, link, colours }: { width: number; link: Link; colours: Palette },
): string {
  const previews = previewsOf(result, previewRoom(width));
  return (
    result.hits.map((hit, at) => renderHit(hit, previews[at]!, width, link, colours)).join("\n\n") || "Nothing found."
  );
}

/** What the list of hits cannot say. */
function remarksOn({ corrected, pending }: SearchResult, options: SearchOptions): Notice[] {
  const remarks: Notice[] = corrected ? [{ type: "info", message: `Searched for "${corrected}" instead.` }] : [];
  return [...remarks, ...pendingRemarks(pending, options)];
}

export function pendingRemarks(pending: SearchResult["pending"], { retrieval }: SearchOptions): Notice[] {
  const remarks: Notice[] = [];
  if (pending.files > 0) {
    remarks.push({ type: "info", message: `${counted(pending.files, "file")} not yet indexed.`, fix: "brain index" });
  }
  if (pending.passages > 0 && retrieval !== "keyword") {
    const message = `Only keywords can find ${counted(pending.passages, "passage")} that ${pending.passages === 1 ? "is" : "are"} not yet embedded.`;
    remarks.push({ type: "info", message, fix: "brain index" });
  }
  return remarks;
}
