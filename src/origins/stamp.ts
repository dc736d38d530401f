/** What the file system says about a file, without opening it. */

import type { Stats } from "node:fs";
import type { Config } from "../settings/config.ts";

/**
 * The change time catches editors and sync tools that put the modification time back. The inode tells apart two files of
 * one size and time, whose folders have swapped names.
 */
export type Times = Pick<Stats, "size" | "mtimeMs" | "ctimeMs" | "ino">;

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
