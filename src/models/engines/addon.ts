/**
 * Loads node-llama-cpp's native module, without the library around it. That library cannot be compiled into a binary,
 * takes 400 ms to start, and cannot give a reranker's exact input. Its version is pinned and its types are checked.
 */
import { dirname, join } from "node:path";
import { optionalDependencies } from "../../../package.json";
import { BrainError, errorMessage, toBrainError } from "../../errors.ts";
import type { Addon } from "./addon-types.ts";
import { WITHOUT_METAL } from "./engine.ts";
import { unpackedRuntime } from "./unpack.ts";

export const RUNTIME_VERSION = optionalDependencies["@node-llama-cpp/linux-x64"];
export const RUNTIME_ASSET = "runtime.tar.zst";

const LOG_ERRORS = 2;

/** The name of the package under `@node-llama-cpp/` for a platform such as `linux-x64`, and of its folder in `bins/`. */
export function runtimeName(platform: string): string {
  return platform.replace("darwin", "mac").replace("mac-arm64", "mac-arm64-metal");
}

type LoadedAddon = { addon: Addon; hasGpu: boolean };

let loaded: Promise<LoadedAddon> | undefined;

/** The first call decides for this process whether the GPU is opened. */
export function loadAddon(home: string, gpu: boolean): Promise<LoadedAddon> {
  loaded ??= load(home, gpu).catch((error) => {
    loaded = undefined;
    throw error;
  });
  return loaded;
}

async function load(home: string, gpu: boolean): Promise<LoadedAddon> {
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
  if (!gpu) for (const [name, value] of Object.entries(WITHOUT_METAL)) addon.setEnv(name, value);
  addon.loadBackends(folder);
  await addon.init();
  return { addon, hasGpu: gpu && Boolean(addon.getGpuType()) };
}

async function runtimeFolder(home: string): Promise<string> {
  const name = runtimeName(`${process.platform}-${process.arch}`);
  const unpacked = await unpackedRuntime(home, RUNTIME_ASSET, `${name}-${RUNTIME_VERSION}`);
  return unpacked ?? join(dirname(Bun.resolveSync(`@node-llama-cpp/${name}`, import.meta.dir)), "../bins", name);
}
