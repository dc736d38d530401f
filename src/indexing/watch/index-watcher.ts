/** Keeps one index up to date as its folders change: inside the host, or in the foreground for `brain watch`. */

import { statSync } from "node:fs";
import { type Config, lastSoundConfig } from "../../settings/config.ts";
import { type Collection, findCollections } from "../../store/collections.ts";
import { openWorkspace } from "../../store/open.ts";
import type { Workspace } from "../../store/workspace.ts";
import { applyPlan } from "../apply.ts";
import { expireVectors } from "../expire-vectors.ts";
import type { Tally } from "../options.ts";
import { isStillValid, type Plan, planCollection, skipSuffix } from "../plan.ts";
import { FolderWatches } from "./folder-watches.ts";

export type WatchListener = {
  /** After each round. `problems` says which collections are out of reach or have to be polled, and why. */
  onRound(tally: Tally, problems: string[]): void;
  onError(error: unknown): void;
};

/** What a round saw. It holds for as long as no event arrives. */
type Snapshot = { setup: string; listings: Map<string, { root: string; identity: string; fingerprint: string }> };

/** `isQuick` is true once the round has ended, and false as soon as it begins on a file that is not worth waiting for. */
type Round = { done: Promise<void>; isQuick: Promise<boolean>; started: number };

/** An editor's save, or a checkout, is many events. */
const SETTLE_MS = 150;

const LONGEST_TURN_MS = 500;
/** For what raises no event: a write through a hard link, a change to Obsidian's settings. */
const RECHECK_MS = 60_000;

export class IndexWatcher {
  private watches: FolderWatches | undefined;
  private snapshot: Snapshot | undefined;
  private isDirty = true;
  private timer: Timer | undefined;
  private round: Round | undefined;
  /** How long the last walk took. Waits are stretched by it, so that a huge folder is not walked all the time. */
  private walkMs = 0;
  private readonly stopped = new AbortController();

  constructor(
    public config: Config,
    private readonly listener: WatchListener,
  ) {}

  /** Starts a round unless one is under way. It never rejects. */
  sync(): Round {
    clearTimeout(this.timer);
    if (this.round) return this.round;
    const started = performance.now();
    const { promise: isQuick, resolve } = Promise.withResolvers<boolean>();
    this.round = { started, isQuick, done: this.runRound(() => resolve(false)).then(() => resolve(true)) };
    return this.round;
  }

  /**
   * The fingerprints of the collections that are known to be as the last round saw them; undefined when it is time
   * for another round.
   */
  unchanged(all: Collection[]): Record<string, string> | undefined {
    if (this.round || this.isDirty || this.snapshot?.setup !== setupOf(this.config, all)) return undefined;
    const listings = [...this.snapshot.listings];
    // Nothing tells a folder's watch that a folder above it was moved, or a drive mounted over it.
    if (listings.some(([, { root, identity }]) => identityOf(root) !== identity)) return undefined;
    return Object.fromEntries(listings.map(([name, { fingerprint }]) => [name, fingerprint]));
  }

  syncSoon(): void {
    if (!this.round) this.schedule(0);
  }

  async stop(): Promise<void> {
    this.stopped.abort();
    clearTimeout(this.timer);
    await this.round?.done;
    this.watches?.close();
  }

  private schedule(milliseconds: number): void {
    clearTimeout(this.timer);
    if (!this.stopped.signal.aborted) this.timer = setTimeout(() => this.sync(), milliseconds);
  }

  private changed(): void {
    if (!this.isDirty && !this.round) this.schedule(SETTLE_MS + this.walkMs);
    this.isDirty = true;
  }

  private async runRound(onLargeFile: () => void): Promise<void> {
    let pause = RECHECK_MS;
    this.snapshot = undefined;
    try {
      await using workspace = await openWorkspace(lastSoundConfig(this.config));
      if (!(await this.update(workspace, onLargeFile))) pause = this.config.settings["fresh.poll_ms"];
    } catch (error) {
      this.isDirty = false;
      if (!this.stopped.signal.aborted) this.listener.onError(error);
    }
    this.round = undefined;
    this.schedule(this.isDirty ? SETTLE_MS + 4 * this.walkMs : pause + 20 * this.walkMs);
  }

  /** False when events alone will not do from here on. */
  private async update(workspace: Workspace, onLargeFile: () => void): Promise<boolean> {
    const { signal } = this.stopped;
    let seen = await this.walk(workspace);
    const tally: Tally = { added: 0, updated: 0, removed: 0, pending: 0 };
    if (seen.plans.some(({ isBehind }) => isBehind)) {
      await using lock = await workspace.store.lock("index", 0);
      if (!lock) return false;
      const all = await findCollections(workspace.data);
      const valid = await Promise.all(seen.plans.map((plan) => isStillValid(workspace, plan, all)));
      if (valid.includes(false)) seen = await this.walk(workspace);
      // A note saved during a long backlog gets its turn in a new round, which begins with the newest.
      const turnEnds = performance.now() + LONGEST_TURN_MS + 4 * this.walkMs;
      const shouldYield = (): boolean => this.isDirty && performance.now() > turnEnds;
      for (const plan of seen.plans.toSorted((a, b) => a.read.length - b.read.length)) {
        const done = await applyPlan(workspace, plan, { signal, shouldYield, onLargeFile, isShared: true });
        for (const key of ["added", "updated", "removed", "pending"] as const) tally[key] += done[key];
      }
      if (tally.pending === 0) await expireVectors(workspace.store);
    }
    this.snapshot = seen.snapshot;
    this.listener.onRound(tally, seen.problems);
    return seen.problems.length === 0;
  }

  /** Watches are set anew, each before its folder is read: an old one may follow a folder that has since moved. */
  private async walk(workspace: Workspace): Promise<{ plans: Plan[]; problems: string[]; snapshot: Snapshot }> {
    const { config, data } = workspace;
    const all = await findCollections(data);
    const started = performance.now();
    this.watches?.close();
    const watches = new FolderWatches(config.settings["fresh.max_watches"], () => this.changed());
    this.watches = watches;
    this.isDirty = false;
    const [plans, problems]: [Plan[], string[]] = [[], []];
    const snapshot: Snapshot = { setup: setupOf(config, all), listings: new Map() };
    for (const collection of all.filter(({ kind }) => kind === "folder" || kind === "file")) {
      const { name, root } = collection;
      const identity = identityOf(root!);
      const plan = await planCollection(workspace, collection, all, { visit: watches.visitorFor(collection) });
      const gap = watches.gaps.get(name);
      if (!("message" in plan)) plans.push(plan);
      if ("message" in plan) problems.push(plan.message);
      else if (gap) problems.push(`"${name}" is polled and not watched, because ${gap}.`);
      else snapshot.listings.set(name, { root: root!, identity, fingerprint: plan.fingerprint });
    }
    this.walkMs = performance.now() - started;
    return { plans, problems, snapshot };
  }
}

function setupOf(config: Config, all: Collection[]): string {
  return JSON.stringify(all.map((collection) => [collection, skipSuffix(config, collection)]));
}

function identityOf(root: string): string {
  try {
    const stats = statSync(root);
    return `${stats.dev}:${stats.ino}:${stats.isFile() ? stats.ctimeMs : stats.mode}`;
  } catch {
    return "";
  }
}
