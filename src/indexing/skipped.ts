import type { Skipped } from "../store/documents.ts";
import type { LeftOut } from "./walk/walk.ts";

/** Something that is not indexed. A folder's path ends in a slash; `reason` reads on from the path. */
export type SkippedFile = { collection: string; path: string; code: string; reason: string };

const BY_RULE = new Set([
  "mask",
  "hidden",
  "tooling",
  "ignored",
  "excluded",
  "obsidian",
  "generated",
  "agent-files",
  "no-conversation",
  "deleted",
  "other-collection",
]);

/** Whether a user would miss it: it is left out because of a problem, and not by a rule. */
export function isNotable({ code }: SkippedFile): boolean {
  return !BY_RULE.has(code);
}

/** What the walk left out together with what could not be read, by path. */
export function skippedFiles(collection: string, leftOut: LeftOut[], failed: Skipped[]): SkippedFile[] {
  return [...leftOut, ...failed]
    .map(({ path, code, reason }) => ({ collection, path, code, reason }))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}
