/** Converts a downloaded model on a thread of its own, so that a host goes on answering and gets the memory back. */
import { existsSync, writeFileSync } from "node:fs";
import { type ErrorJson, toBrainError } from "../../errors.ts";
import type { Network } from "../../ipc/model-types.ts";
import { place } from "../place.ts";
import { convertBert } from "./bert.ts";
import { convertToInt8 } from "./int8.ts";

/** All but `network` are paths. `file` is the same as `int8File` where llama.cpp cannot run the model. */
export type Conversion = { network: Network; tokenizer: string; weights: string; int8File: string; file: string };

declare const self: Worker;

/** Both files are written, so that a change of engine needs no download. `file` comes last, and means "installed". */
async function convert({ network, tokenizer, weights, int8File, file }: Conversion): Promise<ErrorJson | null> {
  const [description, tensors] = await Promise.all([Bun.file(tokenizer).bytes(), Bun.file(weights).bytes()]);
  const write = (path: string, converted: () => Uint8Array): void => {
    if (!existsSync(path)) place(path, (temporary) => writeFileSync(temporary, converted(), { flush: true }));
  };
  write(int8File, () => convertToInt8(tensors, description));
  write(file, () => convertBert(tensors, new TextDecoder().decode(description), network));
  return null;
}

self.onmessage = async ({ data }: MessageEvent<Conversion>) =>
  self.postMessage(await convert(data).catch((error) => toBrainError(error).toJSON()));
