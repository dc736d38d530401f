/** What the handler of a request is given. */

import type { ModelPool } from "../models/pool.ts";
import type { ModelContext } from "../models/resolve.ts";
import type { Background } from "./background.ts";

/** What lives as long as the host. */
export type Host = {
  models: ModelPool;
  background: Background;
  /** Aborted when the host ends. */
  signal: AbortSignal;
  /** Keeps the host from going idle until this work has ended. */
  keepFor(work: Promise<unknown>): void;
  stop(): void;
};

/** `config` is the caller's, `notify` and `write` reach the caller, and `signal` is aborted when the caller leaves. */
export type Call = ModelContext & { host: Host; signal: AbortSignal; write(text: string): void };
