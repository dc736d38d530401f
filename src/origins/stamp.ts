/** What the file system says about a file, without opening it. */

import { type Stats, statSync } from "node:fs";
import { dirname } from "node:path";
import { SLACK_DAY } from "../formats/formats.ts";
import type { Config } from "../settings/config.ts";

/**
 * The change time catches editors and sync tools that put the modification time back. The inode tells apart two files of
 * one size and time, whose folders have swapped names.
 */
export type Times = Pick<Stats, "size" | "mtimeMs" | "ctimeMs" | "ino">;

/** A day of Slack's export takes its names and its privacy from the lists above it. Its own bytes do not show it unchanged. */
export function dependsOnLists(location: string): boolean {
  return SLACK_DAY.test(location);
}

/** The same stats, with the time at which the file or a list that it depends on last changed. `seen` spares a walk the repeats. */
export function withLists(location: string, stats: Stats, seen = new Map<string, number>()): Stats {
  if (!dependsOnLists(location)) return stats;
  const changed = seen.getOrInsertComputed(dirname(dirname(location)), (folder) =>
    Math.max(changeTime(`${folder}/channels.json`), changeTime(`${folder}/users.json`)),
  );
  stats.ctimeMs = Math.max(stats.ctimeMs, changed);
  return stats;
}

function changeTime(path: string): number {
  try {
    return statSync(path).ctimeMs;
  } catch {
    return 0;
  }
}

export function stampOf({ size, mtimeMs, ctimeMs, ino }: Times): string {
  return `${size}:${Math.round(mtimeMs)}:${Math.round(ctimeMs)}:${ino}`;
}

/**
 * The stamp to store with content read just now. A second write within one tick of the file system's clock would
 * leave the same times, so a file that young gets a stamp that matches nothing, and is compared by content next time.
 */
export function stampToStore(stats: Stats): string {
  const tickMs = stats.ctimeMs % 1000 === 0 ? 2000 : 12;
  return Math.abs(Date.now() - stats.ctimeMs) < tickMs ? `${stampOf(stats)}?` : stampOf(stats);
}

/** Some file systems keep a small file inside its directory entry, so that it has no blocks either. */
const LARGEST_INLINE_FILE = process.platform === "darwin" ? 0 : 160;

/** Whether a sync service has taken the content away. Opening such a file would download it. */
export function isEvicted(stats: Stats, { settings }: Config): boolean {
  return stats.blocks === 0 && stats.size > LARGEST_INLINE_FILE && !settings["sources.read_evicted"];
}

/** The name of the file that an iCloud placeholder stands for. */
export function evictedName(name: string): string | undefined {
  return name.startsWith(".") && name.endsWith(".icloud") ? name.slice(1, -".icloud".length) : undefined;
}
