/** The host's part in keeping searches fresh: it watches folders, so that a search need not walk them. */

import { type FSWatcher, mkdirSync, rmSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { toBrainError } from "../errors.ts";
import { runFolder } from "../ipc/protocol.ts";
import { within } from "../platform/waiting.ts";
import type { Collection, Watched } from "../service/types.ts";
import { IndexWatcher } from "../service/watch.ts";
import type { Config } from "../settings/config.ts";
import { ownConfig } from "../settings/saved.ts";
import type { Call, Host } from "./call.ts";

/** A search embeds the notes that it needs by itself, and could not while the host was at it. */
const EMBED_AFTER_MS = 1000;
const BARRIER_TIMEOUT_MS = 200;

const watchers = new Map<string, IndexWatcher>();
let barrier: Barrier | undefined;

/** Catches up with any change for as long as a search may wait. The first call starts the watching. */
export async function watchedFingerprints(
  all: Collection[],
  { config, host }: Pick<Call, "config" | "host">,
): Promise<Watched> {
  const watcher = watcherOf(config, host);
  const isDrained = (await barrier?.pass()) ?? true;
  const known = isDrained ? watcher.unchanged(all) : undefined;
  if (known) return { listings: known, isBusy: false };
  // A round that was under way may have walked past the change, so it takes up to two.
  const asked = performance.now();
  for (;;) {
    const { isQuick, started } = watcher.sync();
    const left = Math.min(started, asked) + config.settings["fresh.budget_ms"] - performance.now();
    if (!(await within(isQuick, left))) return { listings: {}, isBusy: true };
    const listings = watcher.unchanged(all);
    if (listings || started >= asked) return { listings: listings ?? {}, isBusy: false };
  }
}

/** Begins to watch an index, or ends that if the settings now say so, without waiting for a walk. */
export async function followSettings(config: Config, host: Host): Promise<void> {
  if (config.settings["fresh.watch"]) return watcherOf(config, host).syncSoon();
  const watcher = watchers.get(config.paths.index);
  watchers.delete(config.paths.index);
  await watcher?.stop();
}

/** A watcher outlives its caller, so it has the index's own settings. */
function watcherOf(caller: Config, host: Host): IndexWatcher {
  const config = ownConfig(caller);
  const key = config.paths.index;
  let watcher = watchers.get(key);
  if (!watcher) {
    const made: IndexWatcher = new IndexWatcher(config, {
      onRound({ added, updated }) {
        if (added + updated > 0)
          setTimeout(
            () => host.signal.aborted || host.keepFor(host.background.embed(made.config, { addsRules: false })),
            EMBED_AFTER_MS,
          );
      },
      onError: (error) => process.stderr.write(`Watching ${config.index}: ${toBrainError(error).message}\n`),
    });
    host.signal.addEventListener("abort", () => host.keepFor(made.stop()));
    watchers.set(key, made);
    watcher = made;
  }
  // On macOS events come late and in no order across folders, so there is nothing to wait for.
  if (process.platform === "linux") barrier ??= new Barrier(join(runFolder(config.paths.home), "barrier"), host.signal);
  watcher.config = config;
  return watcher;
}

/**
 * A note saved a moment ago may still be in the kernel's queue of events. That queue is one and in order, so once an
 * event of our own making has come through it, all earlier ones have.
 */
class Barrier {
  private readonly waiting = new Map<string, () => void>();
  private watcher: FSWatcher | undefined;
  private count = 0;

  constructor(
    private readonly folder: string,
    signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => this.watcher?.close());
  }

  /** False when that cannot be made sure of. */
  async pass(): Promise<boolean> {
    const name = `${process.pid}-${this.count++}`;
    const { promise, resolve } = Promise.withResolvers<boolean>();
    this.waiting.set(name, () => setImmediate(resolve, true));
    try {
      if (!this.watcher) mkdirSync(this.folder, { recursive: true });
      this.watcher ??= watch(this.folder, (_event, file) => this.waiting.get(file ?? "")?.()).on("error", () => {});
      writeFileSync(join(this.folder, name), "");
      rmSync(join(this.folder, name));
      return (await within(promise, BARRIER_TIMEOUT_MS)) ?? false;
    } catch {
      return false;
    } finally {
      this.waiting.delete(name);
    }
  }
}
