/** The one body of `brain search`, whether its own process runs it or the host does. */

import type { Display } from "../ipc/protocol.ts";
import type { SearchOptions } from "../requests.ts";
import type { Service } from "../service/service.ts";
import type { Notice, SearchResult } from "../types.ts";
import type { Flag, FlagValues } from "./command.ts";
import { type HitLook, previewRoom, remarkIfEmpty, renderHit } from "./hits.ts";
import { linksFor } from "./links.ts";
import { type ORDER_FLAGS, orderOf, type SEARCH_FLAGS, searchOptions } from "./query-flags.ts";
import { textWidth } from "./streams.ts";
import { counted, hang, pad, paletteFor } from "./text.ts";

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
  flags: FlagValues<typeof SEARCH_FLAGS & typeof ORDER_FLAGS & { format: typeof FORMAT_FLAG }>,
  { display, json, signal }: { display: Display; json: boolean; signal: AbortSignal },
): Promise<{ result: SearchResult; render(): string }> {
  const options = { ...searchOptions(flags), ...orderOf(flags) };
  const result = await service.searching.search(query, { ...options, signal });
  if (!json) for (const remark of remarksOn(result, options)) service.notify(remark);
  if (!json && result.hits.length === 0) await remarkIfEmpty(service);
  const isNumbered = display.isTerminal && !json && !flags.format;
  if (isNumbered && result.hits.length > 0) await service.searching.rememberList(result.hits);
  const more = result.more && `There are more hits: -n ${3 * result.hits.length} shows more.`;
  if (more && !json && !isNumbered) service.notify({ type: "info", message: more });
  if (flags.format) return { result, render: (await import("./hit-formats.ts")).formsOf(result)[flags.format] };
  const { config } = service;
  const colours = paletteFor(display, config.env);
  const look = { width: textWidth(config, display), link: await linksFor(service, display), colours, isNumbered };
  const last = more && isNumbered ? `\n\n${hang("", colours.dim(more), look.width)}` : "";
  const text = json
    ? ""
    : (await listHits(service, result, { ...look, isDated: (flags.sort ?? "relevance") !== "relevance" })) + last;
  return { result, render: () => text };
}

export async function listHits(
  service: Service,
  result: SearchResult,
  look: HitLook & { isNumbered?: boolean },
): Promise<string> {
  const { hits } = result;
  const previews = await service.searching.previews(result, previewRoom(look.width));
  const number = (at: number): string =>
    look.isNumbered ? `${pad(String(at + 1), String(hits.length).length, "right")} ` : "";
  return hits.map((hit, at) => renderHit(hit, previews[at]!, look, number(at))).join("\n\n") || "Nothing found.";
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
