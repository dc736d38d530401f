/** The GGUF twin of a small model, which is made from its int8 file when llama.cpp first needs it. */

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { errorMessage } from "../../errors.ts";
import type { ModelSpec } from "../../ipc/model-types.ts";
import { Thread } from "../../platform/thread.ts";
import { catalogued } from "../catalogue.ts";
import { damagedModel } from "../resolve.ts";
import type { Conversions } from "./convert.worker.ts";
import { readTensorTable } from "./safetensors.ts";

export function converter(): Thread<Conversions> {
  return new Thread("models/convert/convert.worker.ts");
}

export async function makeTwin(spec: ModelSpec): Promise<void> {
  const { id, file, source } = spec;
  if (!source?.network || existsSync(file)) return;
  const int8File = join(dirname(file), catalogued(id)!.int8File!);
  // The twin of half a file would be kept, and outlast the repair of that file.
  await readTensorTable(int8File).catch((error) => {
    throw damagedModel({ ...spec, file: int8File }, errorMessage(error));
  });
  using thread = converter();
  await thread.call("toGguf", { int8File, network: source.network, to: file });
}
