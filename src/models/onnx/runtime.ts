/** Where onnxruntime's files are, and what must be done before they are loaded. */
import { dlopen } from "bun:ffi";
import { dirname, join } from "node:path";
import { dependencies } from "../../../package.json";
import { unpackedRuntime } from "../engines/unpack.ts";

export const ONNX_VERSION = dependencies["onnxruntime-node"];
export const ONNX_ASSET = "onnxruntime.tar.zst";

/** The folder of the installed package for a platform such as `linux-x64`. */
export function packagedOnnxRuntime(platform: string): string {
  const root = dirname(Bun.resolveSync("onnxruntime-node/package.json", import.meta.dir));
  return join(root, "bin/napi-v6", ...platform.split("-"));
}

/** Returns the folder of the native module. */
export async function prepareOnnxRuntime(home: string): Promise<string> {
  disableTelemetry();
  const platform = `${process.platform}-${process.arch}`;
  const unpacked = await unpackedRuntime(home, ONNX_ASSET, `onnxruntime-${platform}-${ONNX_VERSION}`);
  return unpacked ?? packagedOnnxRuntime(platform);
}

/** Microsoft's builds report their use unless this variable is set, and `process.env` does not reach native code. */
function disableTelemetry(): void {
  const libc = dlopen(process.platform === "darwin" ? "libSystem.B.dylib" : "libc.so.6", {
    setenv: { args: ["ptr", "ptr", "i32"], returns: "i32" },
  });
  const failed = libc.symbols.setenv(Buffer.from("ORT_DISABLE_TELEMETRY\0"), Buffer.from("1\0"), 1);
  libc.close();
  if (failed) throw new Error("its telemetry cannot be turned off");
}
