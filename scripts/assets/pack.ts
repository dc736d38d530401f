import { existsSync } from "node:fs";
import { copyFile, rename } from "node:fs/promises";
import { join, resolve } from "node:path";

const CACHE = resolve(import.meta.dir, "../../.cache");

/** Writes the matching files of a folder as the `.tar.zst` that `unpackedRuntime` reads. It is cached under `name`. */
export async function packFolder(
  path: string,
  name: string,
  pattern: string,
  find: () => Promise<string>,
): Promise<void> {
  const cached = join(CACHE, `${name}.tar.zst`);
  if (!existsSync(cached)) {
    const folder = await find();
    const files: Record<string, Uint8Array> = {};
    for (const file of [...new Bun.Glob(pattern).scanSync({ cwd: folder, followSymlinks: true })].sort()) {
      files[file] = await Bun.file(join(folder, file)).bytes();
    }
    await Bun.write(
      `${cached}.${process.pid}`,
      Bun.zstdCompressSync(await new Bun.Archive(files).bytes(), { level: 12 }),
    );
    await rename(`${cached}.${process.pid}`, cached);
  }
  await copyFile(cached, path);
}
