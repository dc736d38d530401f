import { closeSync, constants, fstatSync, openSync, readFileSync } from "node:fs";
import { type Limits, MEGABYTE, pastLimit, Unreadable } from "./unreadable.ts";
import { stampToStore } from "./walk/stamp.ts";

export type FileContent = { bytes: Uint8Array; stamp: string; modified: number };

/** The stamp is taken before the bytes, so that a write in between shows as a change next time. */
export function readContent(location: string, limits: Limits): FileContent {
  // Without O_NONBLOCK, opening a pipe that has taken a note's place would wait for ever.
  const descriptor = openSync(location, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Unreadable("special", "is not a regular file");
    if (stats.size > limits["limits.file_mb"] * MEGABYTE) throw pastLimit("is larger", "limits.file_mb", limits);
    return { stamp: stampToStore(stats), modified: Math.round(stats.mtimeMs), bytes: readFileSync(descriptor) };
  } finally {
    closeSync(descriptor);
  }
}
