/**
 * An index that is open for an audience, with the use cases that every front end shares. Each loads when it is first
 * called, since start-up is most of a search. A question goes through `turn.ts`.
 */

import type { ModelContext } from "../models/resolve.ts";
import { clientAudience, hidesPrivate, type Including, openedFor } from "../privacy/audience.ts";
import { type Config, lastSoundConfig } from "../settings/config.ts";
import { type Collection, findCollections, locationOf } from "../store/collections.ts";
import { closeWorkspace, openWorkspace } from "../store/open.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Hit } from "../types.ts";
import { canTakeOver } from "./takeover/first-use.ts";

/** A caller's own settings and ways to be reached, over an index that is already open. */
export type Caller = Partial<
  Pick<Workspace, "config" | "audience" | "notify" | "watchedFingerprints" | "custom" | "onCost"> &
    Pick<ModelContext, "confirm">
>;

/** A module's functions, each without its first argument, which is the workspace. */
type UseCase<Module> = {
  [Name in keyof Module]: Module[Name] extends (workspace: Workspace, ...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

export class Service {
  readonly searching = this.useCase(() => import("./searching.ts"));
  readonly matching = this.useCase(() => import("./matching.ts"));
  readonly finder = this.useCase(() => import("./finder.ts"));
  readonly reading = this.useCase(() => import("./reading.ts"));
  readonly reports = this.useCase(() => import("./reports.ts"));
  readonly sources = this.useCase(() => import("./sources.ts"));
  readonly links = this.useCase(() => import("./links.ts"));
  readonly filing = this.useCase(() => import("./filing.ts"));
  readonly memory = this.useCase(() => import("./memory.ts"));
  readonly tokens = this.useCase(() => import("./tokens.ts"));
  readonly upkeep = this.useCase(() => import("./upkeep.ts"));

  constructor(private readonly opened: Workspace) {}

  /** Each call gets the settings as they are then, since a server or a chat outlives changes to them. Not for front ends. */
  get workspace(): Workspace {
    const config = lastSoundConfig(this.opened.config);
    return config === this.opened.config ? this.opened : { ...this.opened, config };
  }

  static async open(config: Config, notify?: Workspace["notify"]): Promise<Service> {
    return new Service(await openWorkspace(config, notify));
  }

  /** An index in memory of these files, addresses or bytes alone. */
  static async ofSources(...given: Parameters<typeof import("./adhoc.ts").openAdhoc>): Promise<Service> {
    return new Service(await (await import("./adhoc.ts")).openAdhoc(...given));
  }

  get config(): Config {
    return this.workspace.config;
  }

  get notify(): Workspace["notify"] {
    return this.workspace.notify;
  }

  get isAdhoc(): boolean {
    return this.workspace.adhoc === true;
  }

  /** The same open index for another caller. Only the original is closed. */
  for(caller: Caller): Service {
    return new Service(openedFor({ ...this.opened, ...caller }, caller.audience ?? this.opened.audience));
  }

  /** For `remember`. What an agent is told goes to a model, so it gets no private memory or secret unasked. */
  forSpeaker({ agent, ...including }: Including & { agent?: string }): Service {
    return agent === undefined ? this : this.for({ audience: clientAudience(including, true) });
  }

  close(): Promise<void> {
    return closeWorkspace(this.workspace);
  }

  /** The named collections, or all. An unknown name is an error. */
  collections(names?: string[]): Promise<Collection[]> {
    return findCollections(this.workspace.data, names);
  }

  /** On the command line `-c` also means the collections inside the named ones' folders. A token's reach never grows. */
  async withInnerCollections(names: string[]): Promise<string[]> {
    return (await import("../origins/nesting.ts")).withInnerCollections(this.workspace.data, names);
  }

  /** Tells the file or address that a note came from; null for an upload or a record. */
  async locator(): Promise<(note: Pick<Hit, "collection" | "path">) => string | null> {
    const all = await this.collections();
    return ({ collection, path }) => {
      const owner = all.find(({ name }) => name === collection);
      return owner ? locationOf(owner, path) : null;
    };
  }

  /** Takes over the collections of the Go `brain`, if it has any and this index has none. */
  async takeOverOnFirstUse(signal?: AbortSignal): Promise<void> {
    if (await canTakeOver(this.workspace)) await this.sources.takeOver(signal);
  }

  /** The model whose vectors searches use. */
  embedder(): Promise<string | null> {
    return this.workspace.store.embedder();
  }

  /** The collections last picked on a terminal; given `picked`, it remembers those. */
  async pickedCollections(picked?: string[]): Promise<string[]> {
    const table = this.workspace.data.table<string[]>("terminal");
    if (picked) await table.put("collections", picked);
    return picked ?? (await table.get("collections")) ?? [];
  }

  /** The last look at whatever goes to a client that may see no private note. `whole`: it is refused, not shortened. */
  async screen<Result>(result: Result, whole = false): Promise<Result> {
    const { workspace } = this;
    if (!workspace.audience.isClient || !hidesPrivate(workspace)) return result;
    return (await import("../privacy/screen.ts")).screen(workspace, result, whole);
  }

  private useCase<Module>(load: () => Promise<Module>): UseCase<Module> {
    const call =
      (name: keyof Module) =>
      async (...args: unknown[]): Promise<unknown> =>
        this.screen(await ((await load())[name] as (...all: unknown[]) => unknown)(this.workspace, ...args));
    return new Proxy({} as UseCase<Module>, { get: (_, name) => call(name as keyof Module) });
  }
}
