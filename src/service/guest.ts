/**
 * The service as an MCP or HTTP client may see them. Every read of theirs passes through here, so that one file keeps
 * out private notes, collections that a token is not given, and this machine's paths.
 */

import { isAbsolute } from "node:path";
import type { FilingOptions, Proposal } from "../curate/filing.ts";
import type { NewText } from "../curate/incoming.ts";
import { BrainError, type ErrorJson, toBrainError, usageError } from "../errors.ts";
import type { Neighbourhood } from "../graph/neighbourhood.ts";
import type { AskEvent, AskOptions, Excerpt, Filters, GetOptions, SearchOptions } from "../requests.ts";
import type { Collection } from "../store/collections.ts";
import type { Counts } from "../store/store.ts";
import type { Hit, SearchResult } from "../types.ts";
import type { Service } from "./service.ts";
import type { FileList, FileOptions, TagList, TagOptions, TaskList, TaskOptions } from "./types.ts";

/** `collections` is null for all of them. A name that no collection has yet is allowed. */
export type Access = { collections: string[] | null; includePrivate: boolean };

export type GuestCollection = Pick<Collection, "name" | "kind" | "context"> & Counts;

/** An absolute path, quoted or bare. The path of a web address follows its host, and is not matched. */
const LOCAL_PATH = /(["'])\/[^"'\n]+\1|(?<![^\s(=[])\/(?:[^\s/]+\/)+[^\s),;]*/g;

/** A failure as a guest is told it. Messages of the system and of providers may name files of this machine. */
export function publicError(cause: unknown): ErrorJson {
  const { code, message, fix } = toBrainError(cause);
  if (code === "internal") return { code, message: "Something went wrong in brain; its log says what.", fix: null };
  return withoutPaths({ code, message, fix });
}

function withoutPaths({ code, message, fix }: ErrorJson): ErrorJson {
  // These only repeat what the guest asked for.
  if (code === "usage" || code === "not-found") return { code, message, fix: null };
  return { code, message: message.replace(LOCAL_PATH, "…"), fix: fix?.replace(LOCAL_PATH, "…") ?? null };
}

function unknownCollection(name: string): BrainError {
  return new BrainError("unknown-collection", { message: `There is no collection named "${name}".` });
}

export class Guest {
  private readonly service: Service;

  constructor(
    service: Service,
    readonly access: Access,
  ) {
    this.service = access.includePrivate ? service : service.screened();
  }

  /** Whether a collection of this name is, or would be, open to this guest. */
  mayUse(name: string): boolean {
    const { collections, includePrivate } = this.access;
    const isAmong = (names: string[]): boolean => names.some((each) => each.normalize() === name.normalize());
    if (!includePrivate && isAmong(this.service.config.settings["private.collections"])) return false;
    return collections === null || isAmong(collections);
  }

  /** One that is withheld fails exactly as one that does not exist. */
  async collection(name: string): Promise<Collection> {
    return (await this.visible([name]))[0]!;
  }

  async collections(names?: string[]): Promise<GuestCollection[]> {
    const found: GuestCollection[] = [];
    for (const { name, kind, context } of await this.visible(names)) {
      found.push({ name, kind, context, ...(await this.service.counts(await this.narrowed({ collections: [name] }))) });
    }
    return found;
  }

  async files(options: FileOptions): Promise<FileList> {
    return this.service.listFiles(await this.narrowed(options));
  }

  async tags(options: TagOptions): Promise<TagList> {
    return this.service.listTags(await this.narrowed(options));
  }

  async tasks(options: TaskOptions): Promise<TaskList> {
    return this.service.listTasks(await this.narrowed(options));
  }

  async search(query: string, options: SearchOptions): Promise<SearchResult> {
    return this.service.search(query, await this.narrowed(options));
  }

  async *ask(question: string, options: AskOptions): AsyncGenerator<AskEvent> {
    for await (const event of this.service.ask(question, await this.narrowed(options))) {
      if (event.type === "done" && event.result.error) event.result.error = withoutPaths(event.result.error);
      yield event;
    }
  }

  async get(reference: string, options: GetOptions): Promise<Omit<Excerpt, "location">> {
    const { location, ...excerpt } = await this.service.get(relative(reference), await this.narrowed(options));
    return excerpt;
  }

  /** The note of exactly this path, where `get` would also take the end of a longer one. `place` is `12-18` or `p3`. */
  async read(
    { collection, path }: Pick<Hit, "collection" | "path">,
    { place, signal }: { place?: string; signal?: AbortSignal },
  ): Promise<Omit<Excerpt, "location">> {
    const excerpt = await this.get(`${collection}/${path}${place ? `:${place}` : ""}`, {
      collections: [collection],
      signal,
    });
    if (excerpt.path.normalize() === path.normalize()) return excerpt;
    throw new BrainError("not-found", { message: `No note or passage is called "${collection}/${path}".` });
  }

  async links(reference: string, options: GetOptions): Promise<Neighbourhood> {
    return this.service.links(relative(reference), await this.narrowed(options));
  }

  /** Proposes and writes in one step, so that no client ever hands in a proposal of its own making. */
  async file(
    text: NewText,
    { dryRun, ...options }: Omit<FilingOptions, "includePrivate" | "model"> & { dryRun?: boolean },
  ): Promise<Proposal & { written: boolean }> {
    const { collections, includePrivate } = this.access;
    // A filing looks at one collection or at all of them, so a guest who is given some must name one.
    const named = options.collection ?? (collections?.length === 1 ? collections[0] : undefined);
    if (collections && named === undefined) throw usageError(`Name the collection: ${collections.join(" or ")}.`);
    const collection = named === undefined ? undefined : (await this.collection(named)).name;
    const into = options.into && relative(options.into);
    const proposal = await this.service.proposeFiling(text, { ...options, collection, into, includePrivate });
    return { ...proposal, written: !dryRun && (await this.service.applyFiling(proposal, options.signal)).written };
  }

  /** Makes or describes a collection of uploads, and returns its name as stored. */
  async putCollection(name: string, about?: { context?: string; embed?: boolean }): Promise<string> {
    this.checkWritable(name);
    return (await this.service.storedCollection(name, about)).name;
  }

  /** An upload must not replace a note that this guest cannot see. */
  async checkUpload(collection: string, path?: string): Promise<void> {
    const notes = path ? [{ collection: collection.normalize(), path }] : [];
    if ((await this.service.hiddenAmong(notes, await this.narrowed({}))).size > 0) {
      throw new BrainError("forbidden", { message: "This token may not write to that path." });
    }
  }

  checkWritable(name: string): void {
    if (!this.mayUse(name)) throw new BrainError("forbidden", { message: `This token may not write to "${name}".` });
  }

  async deleteCollection(name: string, signal?: AbortSignal): Promise<void> {
    await this.checkStored(name);
    const { files } = await this.service.counts({ collections: [name] });
    if (files > (await this.collections([name]))[0]!.files) {
      const message = "Only the operator can delete this collection.";
      throw new BrainError("forbidden", { message, fix: "brain remove NAME" });
    }
    await this.service.remove([name], signal);
  }

  async deleteUpload(note: Pick<Hit, "collection" | "path">, signal?: AbortSignal): Promise<void> {
    await this.checkStored(note.collection);
    const { collection, path } = await this.read(note, { signal });
    await this.service.deleteStored(collection, path);
  }

  /** Folders and addresses are the operator's. A client changes only collections of uploads. */
  private async checkStored(name: string): Promise<void> {
    const { kind } = await this.collection(name);
    if (kind === "stored") return;
    throw new BrainError("collection-exists", {
      message: `The collection "${name}" is a ${kind} of the server's, and cannot be changed from here.`,
      fix: "upload to a collection of another name",
    });
  }

  private async narrowed<Options extends Filters>(options: Options): Promise<Options & Filters> {
    const collections = (await this.visible(options.collections)).map(({ name }) => name);
    return { ...options, collections, includePrivate: this.access.includePrivate };
  }

  private async visible(names?: string[]): Promise<Collection[]> {
    const hidden = this.access.includePrivate ? [] : await this.service.privateCollections();
    const open = (await this.service.collections()).filter(({ name }) => this.mayUse(name) && !hidden.includes(name));
    if (!names) return open;
    return names.map((name) => {
      const found = open.find((each) => each.name.normalize() === name.normalize());
      if (found) return found;
      throw unknownCollection(name);
    });
  }
}

/** The command line also takes a note's place on disk, which would let a guest probe for where the notes are. */
function relative(reference: string): string {
  if (isAbsolute(reference)) throw usageError("Name a note as collection/path, not by its place on a disk.");
  return reference;
}
