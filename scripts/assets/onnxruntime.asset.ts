/** Packs onnxruntime for the target alone. Its package has every platform's files, and the Mac's library twice. */
import { join } from "node:path";
import { ONNX_ASSET, ONNX_VERSION, packagedOnnxRuntime } from "../../src/models/onnx/runtime.ts";
import type { Target } from "./asset.ts";
import { packFolder } from "./pack.ts";

const FILES = "{onnxruntime_binding.node,libonnxruntime.so.1,libonnxruntime.1.dylib}";

export default function write(folder: string, target: Target): Promise<void> {
  const name = `onnxruntime-${target}-${ONNX_VERSION}`;
  return packFolder(join(folder, ONNX_ASSET), name, FILES, async () => packagedOnnxRuntime(target));
}
