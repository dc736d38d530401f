/** The lists of people and channels that lie above the day files of Slack's export. */

import { statSync } from "node:fs";
import { dirname } from "node:path";
import { readJson } from "../../platform/files.ts";
import { isTable } from "../../platform/json.ts";

/** All that the export keeps beside its channels' folders. */
export const SLACK_LIST =
  /(?:^|\/)(?:(?:org_)?users|channels|groups|dms|mpims|integration_logs|canvases|lists|huddle_transcripts|file_conversations|content_flags)\.json$/;

export type List = Record<string, unknown>[];

const NONE: List = [];
const LARGEST_LIST = 256 * 1024 * 1024;
const MOST_KEPT = 32;
/** An export has thousands of day files, and its list of people may be many megabytes long. */
const kept = new Map<string, { stamp: string; list: List }>();

/** The same array for as long as the file is unchanged. Empty for one that is missing or damaged. */
export function listAbove(dayFile: string, name: string): List {
  const path = `${dirname(dirname(dayFile))}/${name}.json`;
  const stamp = stampOfList(path);
  if (!stamp) return NONE;
  if (kept.get(path)?.stamp !== stamp) {
    const json = readJson(path);
    if (kept.size >= MOST_KEPT) kept.clear();
    kept.set(path, { stamp, list: Array.isArray(json) ? json.filter(isTable) : NONE });
  }
  return kept.get(path)!.list;
}

function stampOfList(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size <= LARGEST_LIST ? `${stats.size} ${stats.ctimeMs} ${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** A walk asks about every day of an export without a pause. The answers last only until it ends. */
const verdicts = new Map<string, boolean>();

export function liesInSlackExport(dayFile: string): boolean {
  if (verdicts.size === 0) queueMicrotask(() => verdicts.clear());
  return verdicts.getOrInsertComputed(dayFile.slice(0, dayFile.lastIndexOf("/")), () => {
    const { id, members, created } = listAbove(dayFile, "channels")[0] ?? {};
    return (
      typeof id === "string" && /^[CG][A-Z\d]{2,14}$/.test(id) && (Array.isArray(members) || created !== undefined)
    );
  });
}
