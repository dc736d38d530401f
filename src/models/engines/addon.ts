/**
 * Loads node-llama-cpp's native module, without the library around it. That library cannot be compiled into a binary,
 * takes 400 ms to start, and cannot give a reranker's exact input. Its version is pinned and its types are checked.
 */
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { optionalDependencies } from "../../../package.json";
import { BrainError, errorMessage, toBrainError } from "../../errors.ts";
import { embeddedAsset } from "../../platform/assets.ts";
import type { Addon } from "./addon-types.ts";

export const RUNTIME_VERSION = optionalDependencies["@node-llama-cpp/linux-x64"];
export const RUNTIME_ASSET = "runtime.tar.zst";

const LOG_ERRORS = 2;

/** The name of the package under `@node-llama-cpp/` for a platform such as `linux-x64`, and of its folder in `bins/`. */
export function runtimeName(platform: string): string {
  return platform.replace("darwin", "mac").replace("mac-arm64", "mac-arm64-metal");
}

let loaded: Promise<Addon> | undefined;

export function loadAddon(home: string): Promise<Addon> {
  loaded ??= load(home).catch((error) => {
    loaded = undefined;
    throw error;
  });
  return loaded;
}

async function load(home: string): Promise<Addon> {
  const module = { exports: {} as Addon };
  let folder: string;
  try {
    folder = await runtimeFolder(home);
    process.dlopen(module, join(folder, "llama-addon.node"));
  } catch (cause) {
    // Another engine would find no room either.
    if (toBrainError(cause).code === "disk-full") throw toBrainError(cause);
    throw new BrainError("runtime-failed", {
      message: `The built-in model runtime cannot be loaded (${errorMessage(cause)}).`,
      fix: "brain models install-server",
      cause,
    });
  }
  const addon = module.exports;
  addon.setLogger((_level, message) => process.stderr.write(message));
  addon.setLoggerLogLevel(LOG_ERRORS);
  // Keeping Metal's memory resident takes a thread that wakes all the time, and the host is mostly idle.
  addon.setEnv("GGML_METAL_NO_RESIDENCY", "1");
  addon.loadBackends(folder);
  await addon.init();
  return addon;
}

/** The system loads libraries only from real files, so the binary unpacks its own once. */
async function runtimeFolder(home: string): Promise<string> {
  const name = runtimeName(`${process.platform}-${process.arch}`);
  const pack = embeddedAsset(RUNTIME_ASSET);
  if (!pack) return join(dirname(Bun.resolveSync(`@node-llama-cpp/${name}`, import.meta.dir)), "../bins", name);
  const folder = join(home, "runtime", `${name}-${RUNTIME_VERSION}`);
  if (existsSync(folder)) return folder;
  mkdirSync(dirname(folder), { recursive: true, mode: 0o700 });
  const staging = mkdtempSync(`${folder}.part-`);
  try {
    // `extract` does not say why a write failed, and does not sync what is then trusted for good.
    for (const [path, file] of await new Bun.Archive(Bun.zstdDecompressSync(await pack.arrayBuffer())).files()) {
      mkdirSync(dirname(join(staging, path)), { recursive: true });
      writeFileSync(join(staging, path), await file.bytes(), { flush: true });
    }
    if (!existsSync(folder)) renameSync(staging, folder);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return folder;
}
