/** The GGUF twin of a small model, which is made from its int8 file when llama.cpp first needs it. */

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ModelSpec } from "../../ipc/model-types.ts";
import { Thread } from "../../platform/thread.ts";
import { catalogued } from "../catalogue.ts";
import type { Conversions } from "./convert.worker.ts";

export function converter(): Thread<Conversions> {
  return new Thread("models/convert/convert.worker.ts");
}

export async function makeTwin({ id, file, source }: ModelSpec): Promise<void> {
  if (!source?.network || existsSync(file)) return;
  using thread = converter();
  await thread.call("toGguf", {
    int8File: join(dirname(file), catalogued(id)!.int8File!),
    network: source.network,
    to: file,
  });
}
