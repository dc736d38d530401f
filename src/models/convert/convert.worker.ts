/** Converts models on a thread of its own, so that a host goes on answering and gets the memory back. All inputs are paths. */

import { readFileSync, writeFileSync } from "node:fs";
import type { Network } from "../../ipc/model-types.ts";
import { placeFile } from "../../platform/files.ts";
import { serveCalls } from "../../platform/thread.ts";
import { deriveVocabulary } from "../onnx/tokenizer.ts";
import { convertBert } from "./bert.ts";
import { convertToInt8 } from "./int8.ts";
import type { TensorEntry } from "./safetensors.ts";
import { packVocabulary, writeVocabularyFile } from "./vocabulary-file.ts";

function write(path: string, bytes: Uint8Array): void {
  placeFile(path, (draft) => writeFileSync(draft, bytes, { flush: true }), `${path}.part`);
}

/** The tokenizer is the file at `path`, or a part of it. The result is also written to the first of `places` that takes it. */
async function toVocabulary(job: {
  path: string;
  within?: TensorEntry;
  network: Network;
  places: string[];
}): Promise<Uint8Array> {
  const { path, within, network, places } = job;
  const source = await Bun.file(path)
    .slice(within?.offset, within && within.offset + within.bytes)
    .bytes();
  const vocabulary = deriveVocabulary(network, new TextDecoder().decode(source));
  const file = packVocabulary(vocabulary, Bun.SHA256.hash(source, "hex"));
  places.some((place) => writeVocabularyFile(place, file));
  return file;
}

const CALLS = {
  toInt8: ({ weights, tokenizer, to }: Record<"weights" | "tokenizer" | "to", string>): void =>
    write(to, convertToInt8(readFileSync(weights), readFileSync(tokenizer))),
  toGguf: ({ int8File, network, to }: { int8File: string; network: Network; to: string }): void =>
    write(to, convertBert(readFileSync(int8File), network)),
  toVocabulary,
};

export type Conversions = typeof CALLS;

serveCalls(CALLS);
