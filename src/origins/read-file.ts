import { closeSync, constants, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { usageError } from "../errors.ts";
import { extensionOf, formatOf } from "../formats/formats.ts";
import { formatByName } from "../formats/shapes.ts";
import { chooseExtension, openingOf } from "../formats/sniff.ts";
import type { LimitKey } from "../formats/unreadable.ts";
import { type Limits, MEGABYTE, pastLimit, Unreadable } from "../formats/unreadable.ts";
import { readUpTo } from "../platform/streams.ts";
import type { Config } from "../settings/config.ts";
import { diskPlace } from "./place.ts";
import { stampToStore, withLists } from "./stamp.ts";

export type FileContent = {
  bytes: Uint8Array;
  stamp: string;
  modified: number;
  location: string;
  /** Where its place settles its format. */
  extension?: string;
  /** A large mailbox or a log is left for its parser to stream. `bytes` is then its digest, which changes when it does. */
  stream?: { file: string; extension: string };
};

const LEAST_STREAMED = 8 * MEGABYTE;

/**
 * The stamp is taken before the bytes, so that a write in between shows as a change next time. `digest: false` gives a
 * streamed file no `bytes`, and so leaves it unread.
 */
export function readContent(location: string, limits: Limits, { digest = true } = {}): FileContent {
  // Without O_NONBLOCK, opening a pipe that has taken a note's place would wait for ever.
  const descriptor = openSync(location, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = withLists(location, fstatSync(descriptor));
    if (!stats.isFile()) throw new Unreadable("special", "is not a regular file");
    const placed = formatByName(location);
    const facts = { location, stamp: stampToStore(stats), modified: Math.round(stats.mtimeMs) };
    const isLarge = stats.size > Math.min(LEAST_STREAMED, limits["limits.file_mb"] * MEGABYTE);
    const extension = placed ?? (isLarge ? chooseExtension(extensionOf(location), openingOf(descriptor)) : "");
    const limit = formatOf(extension || extensionOf(location))?.isStreamed ? "limits.mailbox_mb" : "limits.file_mb";
    if (stats.size > limits[limit] * MEGABYTE) throw pastLimit("is larger", limit, limits);
    if (!formatOf(extension)?.isStreamed) return { ...facts, extension: placed, bytes: readFileSync(descriptor) };
    return { ...facts, bytes: digest ? digestOf(descriptor) : new Uint8Array(), stream: { file: location, extension } };
  } finally {
    closeSync(descriptor);
  }
}

function digestOf(descriptor: number): Uint8Array {
  const [hash, piece] = [new Bun.SHA256(), Buffer.allocUnsafe(MEGABYTE)];
  for (let size = readSync(descriptor, piece); size > 0; size = readSync(descriptor, piece))
    hash.update(piece.subarray(0, size));
  return Buffer.from(hash.digest("hex"));
}

/** A file that the user named, which may be a pipe, as with `<(command)`. */
export function readNamedFile(config: Config, path: string): Promise<Uint8Array> {
  const { kind, root } = diskPlace(config, path);
  if (kind === "folder") throw usageError(`${path} is a folder; name a file in it.`);
  const file = Bun.file(root);
  if (Number.isFinite(file.size) && file.size > config.settings["limits.file_mb"] * MEGABYTE)
    throw pastLimit("is larger", "limits.file_mb", config.settings).named(path);
  return readStream(file.stream(), config.settings, path);
}

/** Stops reading as soon as the limit is passed. */
export function readStream(
  stream: ReadableStream<Uint8Array> | null,
  limits: Limits,
  name: string,
): Promise<Uint8Array> {
  return readUpTo(stream, limits["limits.file_mb"] * MEGABYTE, () =>
    pastLimit("is larger", "limits.file_mb", limits).named(name),
  );
}

let limitKeys: LimitKey[] | undefined;

export function limitsOf({ settings }: Config): Limits {
  limitKeys ??= Object.keys(settings).filter((key): key is LimitKey => key.startsWith("limits."));
  return Object.fromEntries(limitKeys.map((key) => [key, settings[key]])) as Limits;
}
