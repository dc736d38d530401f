/** The one rule for trying again: exponential backoff, or the wait that the other side asks for. */
import { setTimeout as sleep } from "node:timers/promises";
import { errorMessage } from "../errors.ts";
import type { Notice } from "../types.ts";

export type RetryPolicy = {
  retries: number;
  /** A longer wait that is asked for is not waited out. */
  longestWaitMs: number;
  notify(notice: Notice): void;
  signal?: AbortSignal;
};

const FIRST_WAIT_MS = 500;
const LONGEST_OWN_WAIT_MS = 8000;

/** Call the result after each failure that may pass. It waits and gives true, or gives false when it is time to stop. */
export function backoff({
  retries,
  longestWaitMs,
  notify,
  signal,
}: RetryPolicy): (error: unknown, askedMs?: number) => Promise<boolean> {
  let failures = 0;
  return async (error, askedMs) => {
    const waitMs = askedMs ?? Math.min(FIRST_WAIT_MS * 2 ** failures, LONGEST_OWN_WAIT_MS, longestWaitMs);
    const seconds = Math.round(waitMs / 100) / 10;
    if (waitMs > longestWaitMs && error instanceof Error) error.message += ` (It asks for a wait of ${seconds} s.)`;
    if (waitMs > longestWaitMs || failures++ >= retries) return false;
    notify({ type: "warning", message: `Waiting ${seconds} s to retry: ${errorMessage(error)}` });
    await sleep(waitMs, undefined, { signal });
    return true;
  };
}
