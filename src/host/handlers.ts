import { BrainError } from "../errors.ts";
import { packVector } from "../ipc/protocol.ts";
import type { Input, Output, RequestType } from "../ipc/requests.ts";
import { fetchCompanions, missingCompanions } from "../models/companions.ts";
import { VERSION } from "../platform/version.ts";
import type { Call } from "./call.ts";

/** A machine without a network is not made to try at every search. */
const FETCH_EVERY_MS = 3_600_000;
const lastFetch = new Map<string, number>();

function fetchInBackground({ config, host }: Call, embedder: string): void {
  const missing = missingCompanions(config, embedder).map(({ id }) => id);
  const key = [config.paths.models, config.settings["download.mirror"], ...missing].join();
  if (missing.length === 0 || Date.now() - (lastFetch.get(key) ?? 0) < FETCH_EVERY_MS) return;
  lastFetch.set(key, Date.now());
  host.keepFor(fetchCompanions({ config, notify: () => {} }, embedder, host.signal).catch(() => {}));
}

/** Only a new process is free of a GPU that llama.cpp has opened. A client that loses two hosts starts one without it. */
function leaveIfGpuFailed(error: unknown): never {
  if (!(error instanceof BrainError && error.code === "gpu-failed")) throw error;
  console.error(error.message);
  process.exit(1);
}

export const HANDLERS: { [T in RequestType]: (input: Input<T>, call: Call) => Promise<Output<T>> } = {
  async status(_input, { host }) {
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

  async stop(_input, { host }) {
    setImmediate(host.stop);
    return { pid: process.pid };
  },

  async embed(input, call) {
    if (input.companions) fetchInBackground(call, input.model.id);
    return (
      await call.host.models.embed(call, input.model, input.texts, input.as, call.signal).catch(leaveIfGpuFailed)
    ).map(packVector);
  },

  rerank(input, call) {
    return call.host.models.rerank(call, input.model, input.query, input.passages, call.signal).catch(leaveIfGpuFailed);
  },

  read(input, call) {
    return call.host.models.read(call, input.model, input.question, input.passages, call.signal);
  },

  judge(input, call) {
    return call.host.models.judge(call, input.model, input.pairs, call.signal);
  },

  write(input, call) {
    return call.host.models.write(call, input.model, input.writing, call.write, call.signal).catch(leaveIfGpuFailed);
  },

  async gather(input, call) {
    const [{ serviceFor }, { gatherForCaller }] = await Promise.all([
      import("./open-indexes.ts"),
      import("../service/gathering.ts"),
    ]);
    const service = await serviceFor(call);
    return service && gatherForCaller(service, input, call.signal);
  },

  async fetchChecker(_input, { config, host }) {
    const { fetchChecker } = await import("../models/checker-fetch.ts");
    host.keepFor(fetchChecker(config, host.signal).catch(() => {}));
    return null;
  },

  async embedRest(_input, call) {
    call.host.keepFor(call.host.background.embed(call.config));
    return null;
  },

  async watch(_input, { config, host }) {
    await (await import("./watch.ts")).followSettings(config, host);
    return null;
  },

  async watchedFingerprints(all, call) {
    return (await import("./watch.ts")).watchedFingerprints(all, call);
  },
};
