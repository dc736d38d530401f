/** Packs llama.cpp and node-llama-cpp's native module for the target. The binary unpacks them on first use. */
import { existsSync } from "node:fs";
import { copyFile, mkdir, mkdtemp, rename, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { $ } from "bun";
import { RUNTIME_ASSET, RUNTIME_VERSION, runtimeName } from "../../src/models/engines/addon.ts";
import type { Target } from "./asset.ts";

const ROOT = resolve(import.meta.dir, "../..");

/** Another platform's package is not installed here, so it is installed in a folder of its own. */
async function packageFolder(target: Target, work: string): Promise<string> {
  const name = `@node-llama-cpp/${runtimeName(target)}`;
  if (existsSync(join(ROOT, "node_modules", name))) return join(ROOT, "node_modules", name);
  const [os, cpu] = target.split("-");
  await Bun.write(join(work, "package.json"), JSON.stringify({ dependencies: { [name]: RUNTIME_VERSION } }));
  await $`${process.execPath} install --os=${os} --cpu=${cpu} --ignore-scripts`.cwd(work).quiet();
  return join(work, "node_modules", name);
}

async function pack(target: Target, path: string): Promise<void> {
  const work = await mkdtemp(`${path}.`);
  try {
    const bins = join(await packageFolder(target, work), "bins", runtimeName(target));
    const files: Record<string, Uint8Array> = {};
    for (const name of [...new Bun.Glob("**").scanSync({ cwd: bins, followSymlinks: true })].sort()) {
      files[name] = await Bun.file(join(bins, name)).bytes();
    }
    await Bun.write(join(work, "pack"), Bun.zstdCompressSync(await new Bun.Archive(files).bytes(), { level: 12 }));
    await rename(join(work, "pack"), path);
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}

export default async function write(folder: string, target: Target): Promise<void> {
  const cached = join(ROOT, ".cache", `runtime-${target}-${RUNTIME_VERSION}.tar.zst`);
  await mkdir(join(ROOT, ".cache"), { recursive: true });
  if (!existsSync(cached)) await pack(target, cached);
  await copyFile(cached, join(folder, RUNTIME_ASSET));
}
