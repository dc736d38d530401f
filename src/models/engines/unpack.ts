import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { embeddedAsset } from "../../platform/assets.ts";

/**
 * The system loads libraries only from real files, so the binary unpacks its own once, into `runtime/<name>`.
 * Null when brain runs as a package, which has them in `node_modules`.
 */
export async function unpackedRuntime(home: string, asset: string, name: string): Promise<string | null> {
  const pack = embeddedAsset(asset);
  if (!pack) return null;
  const folder = join(home, "runtime", name);
  if (existsSync(folder)) return folder;
  mkdirSync(dirname(folder), { recursive: true, mode: 0o700 });
  const staging = mkdtempSync(`${folder}.part-`);
  try {
    // `extract` does not say why a write failed, and does not sync what is then trusted for good.
    for (const [path, file] of await new Bun.Archive(await Bun.zstdDecompress(await pack.arrayBuffer())).files()) {
      mkdirSync(dirname(join(staging, path)), { recursive: true });
      writeFileSync(join(staging, path), await file.bytes(), { flush: true });
    }
    if (!existsSync(folder)) renameSync(staging, folder);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return folder;
}
