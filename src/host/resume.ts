import type { Config } from "../config.ts";
import { callHost, callRunningHost } from "./client.ts";
import { isUnfinished } from "./protocol.ts";

/** Starts a host if the last one ended in mid-embedding. One that runs goes on by itself, or has a failure to show. */
export async function resumeEmbedding(config: Config, signal?: AbortSignal): Promise<void> {
  try {
    if (!isUnfinished(config) || (await callRunningHost({ config }, "status", null, { signal }))) return;
    await callHost({ config }, "embedRest", null, { signal });
  } catch {
    // The search can do without, and reports the passages as pending.
    signal?.throwIfAborted();
  }
}
