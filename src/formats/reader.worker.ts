/** The worker of `isolate.ts`: one job in, one outcome out. */

import { extractHere } from "./extract.ts";
import type { Job, Outcome } from "./isolate.ts";
import { Unreadable } from "./unreadable.ts";

declare const self: Worker;

// Some parsers remark on odd files, which would land in the middle of a command's JSON.
console.log = console.warn = console.error = (): void => {};

async function perform({ bytes, options }: Job): Promise<Outcome> {
  try {
    return { extracted: await extractHere(bytes, { ...options, onEntry: () => self.postMessage("entry") }) };
  } catch (error) {
    if (error instanceof Unreadable) return { code: error.code, reason: error.reason };
    throw error;
  }
}

self.onmessage = async ({ data }: MessageEvent): Promise<void> => self.postMessage(await perform(data));
