/** The models that some process, usually the host, is fetching now. */

import { existsSync } from "node:fs";
import { CATALOGUE } from "../models/catalogue.ts";
import { partsOf } from "../models/install.ts";
import { isComplete, modelPath } from "../models/resolve.ts";
import { isDownloading } from "../platform/file-lock.ts";
import { sizeOf } from "../platform/files.ts";
import type { Config } from "../settings/config.ts";

/** `totalBytes` is null where the size is not known beforehand. */
export type DownloadStatus = { model: string; bytes: number; totalBytes: number | null };

export function downloadsUnderWay(config: Config): DownloadStatus[] {
  return CATALOGUE.flatMap((spec) => {
    if (!spec.source || isComplete(config, spec) || !isDownloading(modelPath(config, spec))) return [];
    const parts = partsOf(config, spec);
    const bytes = parts.reduce((sum, { path }) => sum + sizeOf(existsSync(path) ? path : `${path}.part`), 0);
    const known = parts.reduce((sum, { file }) => sum + (file.bytes ?? 0), 0);
    return { model: spec.id, bytes, totalBytes: spec.source.weights.bytes ? Math.max(known, bytes) : null };
  });
}
