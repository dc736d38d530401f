/** The worker of `isolate.ts`. */
import { serveCalls } from "../platform/thread.ts";
import { extractHere, extractItemsHere } from "./extract.ts";
import type { ItemJob, Job } from "./isolate.ts";
import type { ItemBatch } from "./item-batches.ts";

// Some parsers remark on odd files, which would land in the middle of a command's JSON.
console.log = console.warn = console.error = (): void => {};

let batches: AsyncGenerator<ItemBatch> | undefined;

serveCalls({
  extract: ({ bytes, options }: Job) => extractHere(bytes, { ...options, onEntry: () => postMessage("entry") }),
  async nextItems(first: ItemJob | undefined) {
    if (first) {
      await batches?.return(undefined);
      batches = extractItemsHere(first.bytes, first.options, first.choice);
    }
    return (await batches!.next()).value;
  },
});
