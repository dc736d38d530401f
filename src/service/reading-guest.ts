/**
 * The service as an MCP or HTTP client may see them. Every read of theirs passes through here, so that one file keeps
 * out private notes, collections that a token is not given, and this machine's paths.
 */

import { isAbsolute } from "node:path";
import type { SnippetOptions, Snippets } from "../answer/snippets/snippets.ts";
import type { NamedFileOptions } from "../browse/files.ts";
import type { Outline, OutlineOptions } from "../browse/outline.ts";
import { withItem } from "../document/citations.ts";
import { BrainError, usageError } from "../errors.ts";
import type { Neighbourhood } from "../graph/neighbourhood.ts";
import { hidesPrivate } from "../privacy/audience.ts";
import type { CountOptions, CountResult, Excerpt, Filters, GetOptions, SearchOptions } from "../requests.ts";
import type { Collection } from "../store/collections.ts";
import type { Counts } from "../store/store.ts";
import type { Hit, SearchResult } from "../types.ts";
import type { LeftOutFile, Sought } from "./left-out.ts";
import type { Service } from "./service.ts";
import type { FileList, TagList, TagOptions, TaskList, TaskOptions, Timeline, TimelineOptions } from "./types.ts";

export type GuestCollection = Pick<Collection, "name" | "kind" | "context"> & Counts;

function unknownCollection(name: string): BrainError {
  return new BrainError("unknown-collection", { message: `There is no collection named "${name}".` });
}

export class ReadingGuest {
  /** `service` has been opened for its audience. `reach` is null for all collections. */
  constructor(
    readonly service: Service,
    protected readonly reach: string[] | null,
  ) {}

  get seesPrivate(): boolean {
    return !hidesPrivate(this.service.workspace);
  }

  /** Whether a collection of this name is, or would be, open to this guest. */
  mayUse(name: string): boolean {
    const isAmong = (names: string[]): boolean => names.some((each) => each.normalize() === name.normalize());
    if (!this.seesPrivate && isAmong(this.service.config.settings["private.collections"])) return false;
    return this.reach === null || isAmong(this.reach);
  }

  /** One that is withheld fails exactly as one that does not exist. */
  async collection(name: string): Promise<Collection> {
    return (await this.visible([name]))[0]!;
  }

  async collections(names?: string[]): Promise<GuestCollection[]> {
    const found: GuestCollection[] = [];
    for (const { name, kind, context } of await this.visible(names)) {
      found.push({
        name,
        kind,
        context,
        ...(await this.service.reading.counts(await this.narrowed({ collections: [name] }))),
      });
    }
    return found;
  }

  async files(options: NamedFileOptions): Promise<FileList> {
    return this.service.reading.files(await this.narrowed(options));
  }

  async tags(options: TagOptions): Promise<TagList> {
    return this.service.reading.tags(await this.narrowed(options));
  }

  async tasks(options: TaskOptions): Promise<TaskList> {
    return this.service.reading.tasks(await this.narrowed(options));
  }

  async timeline(subject: string, options: TimelineOptions): Promise<Timeline> {
    return this.service.reading.timeline(subject, await this.narrowed(options));
  }

  async search(query: string, options: SearchOptions): Promise<SearchResult> {
    return this.service.searching.search(query, await this.narrowed(options));
  }

  async count(query: string, options: CountOptions): Promise<CountResult> {
    return this.service.matching.count(query, await this.narrowed(options));
  }

  async snippets(query: string, options: SnippetOptions): Promise<Snippets> {
    return this.service.matching.snippets(query, await this.narrowed(options));
  }

  async leftOut(sought: Sought): Promise<LeftOutFile[]> {
    return this.service.matching.leftOut(await this.narrowed(sought));
  }

  async outline(note: Pick<Hit, "collection" | "path" | "item">, options: OutlineOptions): Promise<Outline> {
    return this.service.reading.outline(note, await this.narrowed(options));
  }

  async get(reference: string, options: GetOptions): Promise<Omit<Excerpt, "location">> {
    const { location, ...excerpt } = await this.service.reading.get(relative(reference), await this.narrowed(options));
    return excerpt;
  }

  /** The note of exactly this path, where `get` would also take the end of a longer one. `place` is `12-18` or `p3`. */
  async read(
    { collection, path: file, item }: Pick<Hit, "collection" | "path" | "item">,
    { place, signal }: { place?: string; signal?: AbortSignal },
  ): Promise<Omit<Excerpt, "location">> {
    const path = withItem(file, item);
    const excerpt = await this.get(`${collection}/${path}${place ? `:${place}` : ""}`, {
      collections: [collection],
      signal,
    });
    if (withItem(excerpt.path, excerpt.item).normalize() === path.normalize()) return excerpt;
    throw new BrainError("not-found", { message: `No note or passage is called "${collection}/${path}".` });
  }

  async links(reference: string, options: GetOptions): Promise<Neighbourhood> {
    return this.service.links.around(relative(reference), await this.narrowed(options));
  }

  protected async narrowed<Options extends Filters>(options: Options): Promise<Options & Filters> {
    const collections = (await this.visible(options.collections)).map(({ name }) => name);
    return { ...options, collections };
  }

  private async visible(names?: string[]): Promise<Collection[]> {
    const hidden = this.seesPrivate ? [] : await this.service.reading.privateCollections();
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
export function relative(reference: string): string {
  if (isAbsolute(reference)) throw usageError("Name a note as collection/path, not by its place on a disk.");
  return reference;
}
