/** The library: the service as a program sees it, with calls that can be cancelled and closed. */

import type * as files from "../browse/files.ts";
import type { FileList } from "../browse/files.ts";
import type * as tags from "../browse/tags.ts";
import type { TagList } from "../browse/tags.ts";
import type * as tasks from "../browse/tasks.ts";
import type { TaskList } from "../browse/tasks.ts";
import type { Remembered, RememberOptions, Retracted, RetractOptions } from "../curate/memory/remember.ts";
import type { CustomModels } from "../custom-models.ts";
import { BrainError, toBrainError, usageError } from "../errors.ts";
import type { IndexOptions } from "../indexing/options.ts";
import type { AddOptions, AddResult, CollectionInfo } from "../indexing/sources.ts";
import type { IndexResult } from "../indexing/update.ts";
import { CUSTOM } from "../models/custom.ts";
import { ownerAudience } from "../privacy/audience.ts";
import type * as requests from "../requests.ts";
import type { AskEvent, CountResult, Excerpt } from "../requests.ts";
import type { Settings } from "../settings/all.ts";
import { type Env, loadConfig } from "../settings/config.ts";
import { inMemory } from "../store/open.ts";
import type * as timeline from "../timeline/timeline.ts";
import type { Timeline } from "../timeline/timeline.ts";
import type { Notice, SearchResult } from "../types.ts";
import type { Records } from "./records.ts";
import type { RemoveResult } from "./remove.ts";
import type { RenameResult } from "./rename.ts";
import { Service } from "./service.ts";

export type OpenOptions = CustomModels & {
  /**
   * The folder of all state, as `BRAIN_HOME` is for the command line, whose index is the default. `":memory:"` makes
   * an index that ends with `close`; the settings and models of `BRAIN_HOME` still apply to it.
   */
  path?: string;
  /** One folder can contain several named indexes. Default: `default`. */
  index?: string;
  /** Values that beat the environment and `config.toml`, by the keys that `brain config` lists. */
  settings?: Partial<Settings>;
  /** Where keys and other variables are read. Default: `process.env`. */
  env?: Env;
  /** Gets warnings and progress, since the library prints nothing. */
  onNotice?: (notice: Notice) => void;
};

type Privacy = {
  /**
   * Whether private notes are seen. `search` and `get` default to true. `ask` defaults to true only when the answer
   * is written on this machine.
   */
  includePrivate?: boolean;
  /** Lets passwords and keys reach a remote provider. Default: they are redacted. */
  includeSecrets?: boolean;
};

export type Filters = requests.Filters & Privacy;
export type SearchOptions = requests.SearchOptions & Privacy;
export type AskOptions = requests.AskOptions & Privacy;
export type CountOptions = requests.CountOptions & Privacy;
export type GetOptions = requests.GetOptions & Privacy;
export type FileOptions = files.FileOptions & Privacy;
export type TagOptions = tags.TagOptions & Privacy;
export type TaskOptions = tasks.TaskOptions & Privacy;
export type TimelineOptions = timeline.TimelineOptions & Privacy;

export type Cancellable = { signal?: AbortSignal };

/** An open index. Calls may overlap. Each fails with a {@link BrainError}, whose code is `cancelled` after an abort. */
export interface Brain extends AsyncDisposable {
  /**
   * Adds a folder, a file or an address as a collection, and returns when it is indexed and embedded. The first
   * embedding downloads a small model; `embed: false` needs none. Adding a source again changes its options.
   * @example await brain.add("./notes", { context: "My work notes" });
   */
  add(source: string, options?: AddOptions): Promise<AddResult>;
  /**
   * Brings collections up to date, however long that takes. `search`, `ask` and `get` take in a few changed files by
   * themselves, so this is for large changes, and for addresses, which only it fetches again.
   */
  index(options?: IndexOptions): Promise<IndexResult>;
  /** Takes a collection out of the index. Files are not touched, but uploads and records have no other copy. */
  remove(collection: string, options?: Cancellable): Promise<RemoveResult>;
  /** Gives a collection another name. Nothing is embedded again, and private rules for the old name still cover it. */
  rename(collection: string, name: string, options?: Cancellable): Promise<RenameResult>;
  /** Every collection with its counts, by name. */
  collections(options?: Cancellable): Promise<CollectionInfo[]>;
  /**
   * Finds matching passages, best first; `hits` may be empty. It writes no answer: {@link Brain.ask} does.
   * @example const { hits } = await brain.search("boiler warranty", { limit: 5 });
   */
  search(query: string, options?: SearchOptions): Promise<SearchResult>;
  /**
   * Lists every note that has all of the query's words in one passage, with how many lines match. Unlike
   * {@link Brain.search} it misses none and runs no model, but knows no paraphrase.
   * @example const { total } = await brain.count("boiler", { since: "2024" });
   */
  count(query: string, options?: CountOptions): Promise<CountResult>;
  /**
   * Answers from the notes, with checked citations. With no provider set up the answer is made of quotations, and a
   * question that the notes do not cover calls no model. Leaving the loop stops the model; an abort while it writes
   * ends the stream with an `incomplete` result.
   * @example for await (const event of brain.ask("who owns billing?")) if (event.type === "text") show(event.text);
   */
  ask(question: string, options?: AskOptions): AsyncIterable<AskEvent>;
  /**
   * Reads a passage by a hit's id, or a note by its path, an unambiguous end of it, its title, an alias or a wikilink.
   * @example await brain.get("notes/plan.md:12-18"); await brain.get("handbook.pdf:p3"); await brain.get("Plan#Budget");
   */
  get(reference: string, options?: GetOptions): Promise<Excerpt>;
  /**
   * Lists the notes that pass the filters. Like `tags` and `tasks`, it needs no query and no model.
   * @example await brain.files({ tags: ["book"], conditions: ["rating>=4"], sort: "rating:desc", fields: ["author"] });
   */
  files(options?: FileOptions): Promise<FileList>;
  /** Lists the tags of the notes that pass the filters, with counts. */
  tags(options?: TagOptions): Promise<TagList>;
  /**
   * Lists checkboxes and TODO keywords; by default the open ones.
   * @example const { tasks } = await brain.tasks({ due: "next week" });
   */
  tasks(options?: TaskOptions): Promise<TaskList>;
  /**
   * Lists the dated lines about a subject, oldest first; with no subject, what a period contains. It needs no model.
   * @example const { entries } = await brain.timeline("office move", { since: "2024" });
   */
  timeline(subject?: string, options?: TimelineOptions): Promise<Timeline>;
  /**
   * Saves a fact as a Markdown file in the collection `memory`, and returns the earlier memories that it may contradict.
   * The one that it `replaces` leaves `search` and `ask`, and stays in `timeline`.
   * @example const { name, conflicts } = await brain.remember("Deploys are on Tuesdays", { agent: "planner" });
   */
  remember(text: string, options?: RememberOptions & Privacy): Promise<Remembered>;
  /** Withdraws a memory, named as for `get`, with nothing in its place. Its text is kept. */
  retract(memory: string, options?: RetractOptions & Privacy): Promise<Retracted>;
  /**
   * A collection of the program's own records, which have no file behind them.
   * @example const { id } = await brain.records<{ name: string }>("people").put({ name: "Ada" });
   */
  records<T extends object>(collection: string): Records<T>;
  /** Cancels the calls that still run, waits for them, and closes the index. `await using` calls it too. */
  close(): Promise<void>;
}

/** Lets `close` cancel calls and wait for them, so that none is left with a closed database. */
class Calls {
  private readonly closing = new AbortController();
  private readonly running = new Set<Promise<unknown>>();

  signalFor({ signal }: Cancellable): AbortSignal {
    return signal ? AbortSignal.any([signal, this.closing.signal]) : this.closing.signal;
  }

  async track<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    if (this.closing.signal.aborted) throw new BrainError("closed", { message: "This brain has been closed." });
    const result = work();
    this.running.add(result);
    try {
      return await result;
    } catch (cause) {
      throw signal.aborted ? new BrainError("cancelled", { message: "Cancelled.", cause }) : toBrainError(cause);
    } finally {
      this.running.delete(result);
    }
  }

  run<T, Options extends Cancellable>(options: Options, work: (options: Options) => Promise<T>): Promise<T> {
    const signal = this.signalFor(options);
    return this.track(signal, async () => {
      signal.throwIfAborted();
      return work({ ...options, signal });
    });
  }

  async end(): Promise<void> {
    this.closing.abort();
    await Promise.allSettled(this.running);
  }
}

async function* answer(
  service: Service,
  calls: Calls,
  question: string,
  options: AskOptions,
): AsyncGenerator<AskEvent> {
  const signal = calls.signalFor(options);
  await calls.run(options, async () => {});
  const events = (await import("./turn.ts")).takeTurn(service, question, { ...options, signal });
  try {
    // Each step is tracked alone, as a caller may never ask for the next one, and `close` must not wait for that.
    for (;;) {
      const step = await calls.track(signal, () => events.next());
      if (step.done) return;
      yield step.value;
      if (step.value.type === "done") return;
    }
  } finally {
    await events.return(undefined);
  }
}

function lazyRecords<T>(service: Service, calls: Calls, collection: string): Records<T> {
  const load = async (): Promise<Records<T>> => (await service.sources.records(collection)) as Records<T>;
  return {
    put: (fields, options = {}) => calls.run(options, async (given) => (await load()).put(fields, given)),
    putMany: (records, options = {}) => calls.run(options, async (given) => (await load()).putMany(records, given)),
    get: (id, options = {}) => calls.run(options, async () => (await load()).get(id)),
    delete: (id, options = {}) => calls.run(options, async () => (await load()).delete(id)),
    list: (options = {}) => calls.run(options, async (given) => (await load()).list(given)),
    fields: (options = {}) => calls.run(options, async () => (await load()).fields()),
  };
}

function brainOf(service: Service): Brain {
  const calls = new Calls();
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> => {
    closed ??= calls.end().then(() => service.close());
    return closed;
  };
  const opened = ({ includePrivate, includeSecrets }: Privacy): Service =>
    service.for({ audience: ownerAudience(includePrivate, includeSecrets) });
  const speaking = (options: RetractOptions & Privacy): Service => opened(options).forSpeaker(options);
  return {
    add: (source, options = {}) => calls.run(options, (given) => service.sources.add(source, given)),
    index: (options = {}) => calls.run(options, service.sources.index),
    remove: (name, options = {}) => calls.run(options, ({ signal }) => service.sources.remove([name], signal)),
    rename: (from, to, options = {}) => calls.run(options, ({ signal }) => service.sources.rename(from, to, signal)),
    collections: (options = {}) => calls.run(options, async () => (await service.sources.list()).collections),
    search: (query, options = {}) => calls.run(options, (given) => opened(given).searching.search(query, given)),
    count: (query, options = {}) => calls.run(options, (given) => opened(given).matching.count(query, given)),
    ask: (question, options = {}) => answer(opened(options), calls, question, options),
    get: (reference, options = {}) => calls.run(options, (given) => opened(given).reading.get(reference, given)),
    files: (options = {}) => calls.run(options, opened(options).reading.files),
    tags: (options = {}) => calls.run(options, opened(options).reading.tags),
    tasks: (options = {}) => calls.run(options, opened(options).reading.tasks),
    timeline: (subject = "", options = {}) =>
      calls.run(options, (given) => opened(given).reading.timeline(subject, given)),
    remember: (text, options = {}) => calls.run(options, (given) => speaking(given).memory.remember(text, given)),
    retract: (memory, options = {}) => calls.run(options, (given) => speaking(given).memory.retract(memory, given)),
    records: (collection) => lazyRecords(service, calls, collection),
    close,
    [Symbol.asyncDispose]: close,
  };
}

function checkCustom({ embedder, reranker, provider }: CustomModels): void {
  for (const [role, model, method] of [
    ["embedder", embedder, "embed"],
    ["reranker", reranker, "score"],
    ["provider", provider, "reply"],
  ] as const) {
    if (model === undefined) continue;
    const isNamed = typeof model?.name === "string" && /^\S(?:.*\S)?$/.test(model.name);
    if (!isNamed || typeof Reflect.get(model, method) !== "function")
      throw usageError(`\`${role}\` must have a \`name\` and a method \`${method}\`. Ours are chosen in \`settings\`.`);
  }
}

/**
 * Opens an index, and makes it if there is none. Other processes, the command line among them, may use it meanwhile.
 * @example await using brain = await openBrain({ path: ":memory:" });
 */
export async function openBrain(given: OpenOptions = {}): Promise<Brain> {
  const { path, onNotice, embedder, reranker, provider, ...options } = given;
  const custom = { embedder, reranker, provider };
  const isInMemory = path === ":memory:";
  try {
    checkCustom(custom);
    const settings = { ...options.settings, ...(embedder && { embedder: CUSTOM + embedder.name }) };
    const config = loadConfig({ ...options, settings, home: isInMemory ? undefined : path });
    const unknown = Object.keys(options.settings ?? {}).find((key) => !Object.hasOwn(config.settings, key));
    if (unknown) throw usageError(`There is no setting "${unknown}".`, "brain config");
    for (const { message, fix } of config.problems) onNotice?.({ type: "warning", message, fix });
    return brainOf((await Service.open(isInMemory ? inMemory(config) : config, onNotice)).for({ custom }));
  } catch (error) {
    throw toBrainError(error);
  }
}
