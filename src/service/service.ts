/**
 * All that a front end can ask of an index. `Brain` and `Guest` are two views of it. Each pipeline is loaded when it is
 * first called, since start-up is most of a search.
 */
import type { FeedbackQuestions } from "../eval/feedback-questions.ts";
import type { ModelContext } from "../models/resolve.ts";
import { type Config, lastSoundConfig } from "../settings/config.ts";
import { type Collection, findCollections, locationOf } from "../store/collections.ts";
import { closeWorkspace, openWorkspace } from "../store/open.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Hit } from "../types.ts";

/** A caller's own settings and ways to be reached, over an index that is already open. */
export type Caller = Partial<
  Pick<Workspace, "config" | "notify" | "watchedFingerprints" | "custom" | "onCost"> & Pick<ModelContext, "confirm">
>;

type Operation<Args extends unknown[], Result> = (workspace: Workspace, ...args: Args) => Result;

export class Service {
  /** `isScreened`: its results go to a client, and each passes `screen.ts`. */
  constructor(
    private readonly opened: Workspace,
    private readonly isScreened = false,
  ) {}

  /** Each call gets the settings as they are then, since a server or a chat outlives changes to them. */
  private get workspace(): Workspace {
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
    return new Service({ ...this.opened, ...caller }, this.isScreened);
  }

  /** The same, for a client that may see no private note. */
  screened(): Service {
    return new Service(this.opened, true);
  }

  close(): Promise<void> {
    return closeWorkspace(this.workspace);
  }

  // Searching and asking

  search = this.call(async () => (await import("../search/search.ts")).search);
  previews = this.call(async () => (await import("./previews.ts")).previewsOf);
  get = this.call(async () => (await import("./get.ts")).get);
  currentPlace = this.call(async () => (await import("./get.ts")).currentPlace);
  rememberList = this.call(async () => (await import("./last-list.ts")).rememberList);
  listedEntry = this.call(async () => (await import("./last-list.ts")).listedEntry);
  findNotes = this.call(async () => (await import("./finder.ts")).findNotes);
  checkFilters = this.call(async () => (await import("./finder.ts")).checkFilters);
  catchUpForFinder = this.call(async () => (await import("./finder.ts")).catchUpForFinder);
  viewNote = this.call(async () => (await import("./finder.ts")).viewNote);
  previewAsk = this.call(async () => (await import("./ask.ts")).previewAsk);
  brief = this.call(async () => (await import("../curate/brief.ts")).brief);
  findContenders = this.call(async () => (await import("../answer/compare.ts")).findContenders);
  compare = this.stream(async () => (await import("../answer/compare.ts")).compare);
  ask = this.stream(async () => (await import("./ask.ts")).ask);
  challenge = this.stream(async () => (await import("../answer/challenge.ts")).challenge);
  turnOf = this.call(async () => (await import("./turns.ts")).turnOf);
  unforgotten = this.call(async () => (await import("./turns.ts")).unforgotten);
  saveTurn = this.call(async () => (await import("./turns.ts")).saveTurn);
  turnsToTell = this.call(async () => (await import("./turns.ts")).turnsToTell);

  // Collections and their documents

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

  counts = this.call(async () => (await import("./documents.ts")).countDocuments);
  hiddenAmong = this.call(async () => (await import("./documents.ts")).hiddenAmong);
  isOpen = this.call(async () => (await import("../privacy/outbound.ts")).isOpen);
  privateCollections = this.call(async () => (await import("./documents.ts")).privateCollections);
  sampleTitle = this.call(async () => (await import("./documents.ts")).sampleTitle);
  listCollections = this.call(async () => (await import("../indexing/sources.ts")).listCollections);
  listFiles = this.call(async () => (await import("../browse/files.ts")).listFiles);
  listTags = this.call(async () => (await import("../browse/tags.ts")).listTags);
  listTasks = this.call(async () => (await import("../browse/tasks.ts")).listTasks);
  add = this.call(async () => (await import("../indexing/sources.ts")).addSource);
  previewAdd = this.call(async () => (await import("../indexing/survey.ts")).previewSource);
  checkSources = this.call(async () => (await import("../indexing/sources.ts")).checkSources);
  survey = this.call(async () => (await import("../indexing/survey.ts")).surveySources);
  index = this.call(async () => (await import("./index-notes.ts")).indexNotes);
  remove = this.call(async () => (await import("./remove.ts")).removeCollections);
  rename = this.call(async () => (await import("./rename.ts")).renameCollection);
  findForgetTarget = this.call(async () => (await import("./forget.ts")).findForgetTarget);
  forget = this.call(async () => (await import("./forget.ts")).forget);
  records = this.call(async () => (await import("./records.ts")).recordsOf);
  storedCollection = this.call(async () => (await import("../indexing/stored.ts")).storedCollection);
  deleteStored = this.call(async () => (await import("../indexing/stored.ts")).deleteStored);

  // Links, filing and the map

  links = this.call(async () => (await import("../graph/neighbourhood.ts")).neighbourhood);
  graph = this.call(async () => (await import("../graph/graph.ts")).wholeGraph);
  findPath = this.call(async () => (await import("../graph/path.ts")).findPath);
  orphans = this.call(async () => (await import("../graph/loose-ends.ts")).orphans);
  brokenLinks = this.call(async () => (await import("../graph/loose-ends.ts")).brokenLinks);
  planExtraction = this.call(async () => (await import("../graph/extract.ts")).planExtraction);
  extractFacts = this.call(async () => (await import("../graph/extract.ts")).extractFacts);
  proposeFiling = this.call(async () => (await import("../curate/propose.ts")).proposeFiling);
  applyFiling = this.call(async () => (await import("../curate/apply.ts")).applyFiling);
  undoFiling = this.call(async () => (await import("../curate/apply.ts")).undoFiling);
  mapFolders = this.call(async () => (await import("../curate/map.ts")).mapFolders);
  describeFolder = this.call(async () => (await import("../curate/map.ts")).describeFolder);
  repairMap = this.call(async () => (await import("../curate/map.ts")).repairMap);

  // Upkeep

  status = this.call(async () => (await import("./status.ts")).status);
  sentLog = this.call(async () => (await import("../privacy/status.ts")).sentLog);
  copyTo = this.call(async () => (await import("./copy-index.ts")).copyIndex);
  finishEmbedding = this.call(async () => (await import("../indexing/finish-embedding.ts")).finishEmbedding);
  embedInBackground = this.call(async () => (await import("../indexing/embed.ts")).embedInBackground);
  suggestProfile = this.call(async () => (await import("../models/suggest.ts")).suggestProfile);
  runWorker = this.call(async () => (await import("../indexing/jobs/worker.ts")).runWorker);
  takeOverOnFirstUse = this.call(async () => (await import("./takeover/first-use.ts")).takeOverOnFirstUse);
  goCollections = this.call(async () => (await import("./takeover/take-over.ts")).offeredCollections);
  takeOver = this.call(async () => (await import("./takeover/take-over.ts")).takeOver);
  declineTakeover = this.call(async () => (await import("./takeover/take-over.ts")).closeTakeover);

  /** The model whose vectors searches use. */
  embedder(): Promise<string | null> {
    return this.workspace.store.embedder();
  }

  /** What is wrong with the stored index. It reads all of it. */
  async check(): Promise<string[]> {
    await this.workspace.data.verify?.();
    return this.workspace.store.check();
  }

  /** The collections last picked on a terminal; given `picked`, it remembers those. */
  async pickedCollections(picked?: string[]): Promise<string[]> {
    const table = this.workspace.data.table<string[]>("terminal");
    if (picked) await table.put("collections", picked);
    return picked ?? (await table.get("collections")) ?? [];
  }

  async feedbackQuestions(): Promise<FeedbackQuestions> {
    return (await import("../eval/feedback-questions.ts")).feedbackQuestions(this.workspace.data);
  }

  // A server's clients

  createToken = this.call(async () => (await import("./tokens.ts")).createToken);
  listTokens = this.call(async () => (await import("./tokens.ts")).listTokens);
  findToken = this.call(async () => (await import("./tokens.ts")).findToken);
  revokeToken = this.call(async () => (await import("./tokens.ts")).revokeToken);
  clientHistory = this.call(async () => (await import("./client-history.ts")).clientHistory);
  clientEmbedder = this.call(async () => (await import("./embeddings.ts")).clientEmbedder);
  uploadJobs = this.call(async () => (await import("./uploads/jobs.ts")).uploadJobs);
  expireClientData = this.call(async () => (await import("./uploads/expire.ts")).expireClientData);

  /** A function that is loaded on first use, with this index as its first argument. */
  private call<Args extends unknown[], Result>(
    load: () => Promise<Operation<Args, Result>>,
  ): (...args: Args) => Promise<Awaited<Result>> {
    return async (...args): Promise<Awaited<Result>> =>
      this.screen(await (await load())(this.workspace, ...args), false);
  }

  private async screen<Result>(result: Result, whole: boolean): Promise<Result> {
    return this.isScreened ? (await import("../privacy/screen.ts")).screen(this.workspace, result, whole) : result;
  }

  private stream<Args extends unknown[], Item>(
    load: () => Promise<Operation<Args, AsyncIterable<Item>>>,
  ): (...args: Args) => AsyncGenerator<Item> {
    const start = this.call(load);
    const screen = (item: Item): Promise<Item> => this.screen(item, true);
    return async function* (...args) {
      for await (const item of await start(...args)) yield await screen(item);
    };
  }
}
