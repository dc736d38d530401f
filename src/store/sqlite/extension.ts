/** Loads sqlite-vec where SQLite allows it. Vector search gives the same results without it. */

import type { Database } from "bun:sqlite";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { errorMessage } from "../../errors.ts";
import { embeddedAsset } from "../../platform/assets.ts";
import { placeFile } from "../../platform/files.ts";

export type ExtensionState = { loaded: true } | { loaded: false; reason: string };

/** SQLite loads only real files, so the binary's copy is written out once. */
async function libraryPath(folder: string): Promise<string> {
  if (!Bun.isStandaloneExecutable) return (await import("sqlite-vec")).getLoadablePath();
  const asset = embeddedAsset("vec0.so");
  if (!asset) throw new Error("this system's SQLite takes no extensions");
  const path = join(folder, `vec0-${asset.size}.so`);
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const bytes = await asset.bytes();
    placeFile(path, (draft) => writeFileSync(draft, bytes, { flush: true }));
  }
  return path;
}

export async function loadSqliteVec(db: Database, folder: string | null): Promise<ExtensionState> {
  if (folder === null) return { loaded: false, reason: "it is turned off" };
  try {
    db.loadExtension(await libraryPath(folder), "sqlite3_vec_init");
    return { loaded: true };
  } catch (error) {
    return { loaded: false, reason: errorMessage(error) };
  }
}
