/** Converts models on a thread of its own, so that a host goes on answering and gets the memory back. All inputs are paths. */

import { readFileSync, writeFileSync } from "node:fs";
import type { Network } from "../../ipc/model-types.ts";
import { placeFile } from "../../platform/files.ts";
import { serveCalls } from "../../platform/thread.ts";
import { convertBert } from "./bert.ts";
import { convertToInt8 } from "./int8.ts";

function write(path: string, bytes: Uint8Array): void {
  placeFile(path, (draft) => writeFileSync(draft, bytes, { flush: true }), `${path}.part`);
}

const CALLS = {
  toInt8: ({ weights, tokenizer, to }: Record<"weights" | "tokenizer" | "to", string>): void =>
    write(to, convertToInt8(readFileSync(weights), readFileSync(tokenizer))),
  toGguf: ({ int8File, network, to }: { int8File: string; network: Network; to: string }): void =>
    write(to, convertBert(readFileSync(int8File), network)),
};

export type Conversions = typeof CALLS;

serveCalls(CALLS);
