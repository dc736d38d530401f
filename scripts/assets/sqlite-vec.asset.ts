import { copyFile } from "node:fs/promises";
import { join } from "node:path";
import { dependencies } from "../../package.json";
import { platformPackage } from "../platform-package.ts";
import type { Target } from "./asset.ts";

/** macOS gets none: its own SQLite refuses extensions, and the WASM kernel gives the same results. */
export default async function copySqliteVec(folder: string, target: Target): Promise<void> {
  if (!target.startsWith("linux")) return;
  const source = await platformPackage(`sqlite-vec-${target}`, dependencies["sqlite-vec"], target);
  await copyFile(join(source, "vec0.so"), join(folder, "vec0.so"));
}
