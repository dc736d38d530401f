import { copyFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Target } from "./asset.ts";

/** macOS gets none: its own SQLite refuses extensions, and the WASM kernel gives the same results. */
export default async function copySqliteVec(folder: string, target: Target): Promise<void> {
  if (!target.startsWith("linux")) return;
  const library = resolve(import.meta.dir, `../../node_modules/sqlite-vec-${target}/vec0.so`);
  await copyFile(library, join(folder, "vec0.so"));
}
