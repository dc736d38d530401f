/** Packs llama.cpp and node-llama-cpp's native module for the target. The binary unpacks them on first use. */
import { existsSync } from "node:fs";
import { copyFile, mkdir, rename } from "node:fs/promises";
import { join, resolve } from "node:path";
import { RUNTIME_ASSET, RUNTIME_VERSION, runtimeName } from "../../src/models/engines/addon.ts";
import { platformPackage } from "../platform-package.ts";
import type { Target } from "./asset.ts";

const ROOT = resolve(import.meta.dir, "../..");

async function pack(target: Target, path: string): Promise<void> {
  const name = runtimeName(target);
  const bins = join(await platformPackage(`@node-llama-cpp/${name}`, RUNTIME_VERSION, target), "bins", name);
  const files: Record<string, Uint8Array> = {};
  for (const file of [...new Bun.Glob("**").scanSync({ cwd: bins, followSymlinks: true })].sort()) {
    files[file] = await Bun.file(join(bins, file)).bytes();
  }
  await Bun.write(`${path}.${process.pid}`, Bun.zstdCompressSync(await new Bun.Archive(files).bytes(), { level: 12 }));
  await rename(`${path}.${process.pid}`, path);
}

export default async function write(folder: string, target: Target): Promise<void> {
  const cached = join(ROOT, ".cache", `runtime-${target}-${RUNTIME_VERSION}.tar.zst`);
  await mkdir(join(ROOT, ".cache"), { recursive: true });
  if (!existsSync(cached)) await pack(target, cached);
  await copyFile(cached, join(folder, RUNTIME_ASSET));
}
