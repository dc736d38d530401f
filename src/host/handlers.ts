/** What the host can be asked. A new entry here is at once a typed request of `callHost` and `callRunningHost`. */
import type { Collection } from "../collections.ts";
import type { ModelSpec } from "../models/catalogue.ts";
import type { Writing, Written } from "../models/engines/engine.ts";
import type { ModelPool } from "../models/pool.ts";
import type { ModelContext } from "../models/resolve.ts";
import { VERSION } from "../version.ts";
import type { Background } from "./background.ts";
import { packVector } from "./protocol.ts";
import type { Vouched } from "./watch.ts";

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

export const HANDLERS = {
  async status(_input: null, { host }: Call) {
    const uptimeSeconds = Math.round(process.uptime());
    return {
      pid: process.pid,
      version: VERSION,
      uptimeSeconds,
      memoryBytes: process.memoryUsage.rss(),
      models: host.models.list(),
      embedding: host.background.list(),
    };
  },

  async stop(_input: null, { host }: Call): Promise<{ pid: number }> {
    setImmediate(host.stop);
    return { pid: process.pid };
  },

  async embed(input: { model: ModelSpec; texts: string[]; as: "query" | "passage" }, call: Call): Promise<string[]> {
    return (await call.host.models.embed(call, input.model, input.texts, input.as, call.signal)).map(packVector);
  },

  rerank(input: { model: ModelSpec; query: string; passages: string[] }, call: Call): Promise<number[]> {
    return call.host.models.rerank(call, input.model, input.query, input.passages, call.signal);
  },

  write(input: { model: ModelSpec; writing: Writing }, call: Call): Promise<Written> {
    return call.host.models.write(call, input.model, input.writing, call.write, call.signal);
  },

  async embedRest(_input: null, call: Call): Promise<null> {
    call.host.keepFor(call.host.background.embed(call.config));
    return null;
  },

  async watch(_input: null, { config, host }: Call): Promise<null> {
    await (await import("./watch.ts")).followSettings(config, host);
    return null;
  },

  async vouch(all: Collection[], call: Call): Promise<Vouched> {
    return (await import("./watch.ts")).vouch(all, call);
  },
} satisfies Record<string, (input: never, call: Call) => Promise<unknown>>;

export type RequestType = keyof typeof HANDLERS;
export type Input<T extends RequestType> = Parameters<(typeof HANDLERS)[T]>[0];
export type Output<T extends RequestType> = Awaited<ReturnType<(typeof HANDLERS)[T]>>;
