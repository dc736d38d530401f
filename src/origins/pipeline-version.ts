/** What tells whether a document has to be made again: its bytes, and the code and settings that read them. */

import type { ChunkOptions } from "../document/chunk-options.ts";
import type { Config } from "../settings/config.ts";

/** Raise it with any change to a parser or the chunker that alters their output; indexes then renew themselves. */
const VERSION = 5;

export function chunkSettings({ settings }: Config): ChunkOptions {
  return {
    size: settings["chunk.size"],
    minSize: settings["chunk.min_size"],
    overlap: settings["chunk.overlap"],
    delimiters: settings["chunk.delimiters"],
  };
}

export function pipelineVersionOf(config: Config, ocr = false): string {
  return `${VERSION}.${shortHash(chunkSettings(config))}${ocr ? `.${config.settings["ocr.languages"]}` : ""}`;
}

export function isReadByThisVersion({ pipelineVersion }: { pipelineVersion: string }): boolean {
  return pipelineVersion.startsWith(`${VERSION}.`);
}

export function shortHash(value: unknown): string {
  return Bun.hash.crc32(JSON.stringify(value)).toString(36);
}

export function contentHash(bytes: Uint8Array): string {
  return Bun.SHA256.hash(bytes, "base64url").slice(0, 22);
}
