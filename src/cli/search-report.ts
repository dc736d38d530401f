/** What `brain search` prints, whether its own process searched or the host did. */
import type { SearchOptions } from "../requests.ts";
import { previewsOf } from "../search/preview.ts";
import type { Notice, SearchResult } from "../types.ts";
import type { Flag } from "./command.ts";
import { previewRoom, renderHit } from "./hits.ts";
import type { Link } from "./links.ts";
import { counted, type Palette } from "./text.ts";

export const FORMAT_FLAG = {
  type: "string",
  value: "FORM",
  choices: ["csv", "md", "files"],
  about: "Print the hits in another form.",
} as const satisfies Flag;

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
export function remarksOn({ corrected, pending }: SearchResult, { retrieval }: SearchOptions): Notice[] {
  const remarks: Notice[] = corrected ? [{ type: "info", message: `Searched for "${corrected}" instead.` }] : [];
  if (pending.files > 0) {
    remarks.push({ type: "info", message: `${counted(pending.files, "file")} not yet indexed.`, fix: "brain index" });
  }
  if (pending.passages > 0 && retrieval !== "keyword") {
    const message = `Only keywords can find ${counted(pending.passages, "passage")} that ${pending.passages === 1 ? "is" : "are"} not yet embedded.`;
    remarks.push({ type: "info", message, fix: "brain index" });
  }
  return remarks;
}
