/** The worker of `isolate.ts`. */
import { serveCalls } from "../platform/thread.ts";
import { extractHere } from "./extract.ts";
import type { Job } from "./isolate.ts";

// Some parsers remark on odd files, which would land in the middle of a command's JSON.
console.log = console.warn = console.error = (): void => {};

serveCalls({
  extract: ({ bytes, options }: Job) => extractHere(bytes, { ...options, onEntry: () => postMessage("entry") }),
});
