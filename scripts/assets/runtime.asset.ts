/** Packs llama.cpp and node-llama-cpp's native module for the target. The binary unpacks them on first use. */
import { join } from "node:path";
import { RUNTIME_ASSET, RUNTIME_VERSION, runtimeName } from "../../src/models/engines/addon.ts";
import { platformPackage } from "../platform-package.ts";
import type { Target } from "./asset.ts";
import { packFolder } from "./pack.ts";

export default function write(folder: string, target: Target): Promise<void> {
  const name = runtimeName(target);
  return packFolder(join(folder, RUNTIME_ASSET), `runtime-${target}-${RUNTIME_VERSION}`, "**", async () =>
    join(await platformPackage(`@node-llama-cpp/${name}`, RUNTIME_VERSION, target), "bins", name),
  );
}
