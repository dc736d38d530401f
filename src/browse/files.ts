/** The notes that pass some filters, in an order, with the fields that were asked for. */

import { basename } from "node:path";
import { citationName } from "../document/citations.ts";
import { memoryField } from "../document/memory-mark.ts";
import { usageError } from "../errors.ts";
import { fold } from "../language/fold.ts";
import { privacyRules } from "../scope/scope.ts";
import { type DocumentFacts, type NoteName, nameOf, type Origin, type StoredDocument } from "../store/documents.ts";
import { dayIn, numberIn } from "../store/labels.ts";
import type { Scope, Store } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import type { MemoryMark } from "../types.ts";
import { type Listed, type ListFilters, openList, pageOf } from "./list.ts";

export type FileInfo = {
  collection: string;
  path: string;
  /** With `items`: which message, note or conversation of the file. */
  item?: string;
  /** Without `items`, for a file of many: how many of its items pass the filters. */
  itemCount?: number;
  origin: Origin;
  title: string;
  /** The note's own date, YYYY-MM-DD. */
  date: string | null;
  /** ISO 8601. */
  modified: string;
  passages: number;
  memory?: MemoryMark;
  /** With `fields`: the values of each, under the name that was asked for. Empty where the note has none. */
  fields?: Record<string, string[]>;
};

export type FileOptions = ListFilters & {
  /**
   * `path` (the default), `title`, `date`, `modified` or a field, with an optional `:asc` or `:desc`. `date` and
   * `modified` start with the newest, the others with the lowest. Notes without the field come last.
   */
  sort?: string;
  /** Fields to read. `title`, `date`, `modified`, `tags` and `aliases` are those that brain worked out. */
  fields?: string[];
  /** Lists each item of a file of many, in place of the file. */
  items?: boolean;
  /** Lists the private notes, and no others. */
  onlyPrivate?: boolean;
  /** Leaves out superseded and retracted memories, as a search does. */
  currentOnly?: boolean;
};

/** `notes` keeps the list to these. One without an item is all the items of its file. */
export type NamedFileOptions = FileOptions & { notes?: NoteName[] };

export type FileList = Listed & { files: FileInfo[] };

const NEEDS_NO_FACTS = ["path", "title", "date", "modified"];

function valuesOf(name: string, document: StoredDocument, facts: DocumentFacts | undefined): string[] {
  const key = fold(name);
  if (key === "title") return [document.title];
  if (key === "date") return document.date ? [document.date] : [];
  if (key === "tags" || key === "aliases") return facts?.[key] ?? [];
  const written = Object.entries(facts?.fields ?? {}).flatMap(([field, values]) => (fold(field) === key ? values : []));
  if (written.length > 0) return written;
  if (key === "modified") return [new Date(document.modified).toISOString()];
  return key === "path" || key === "collection" ? [document[key]] : [];
}

type SortKey = number | string | undefined;

function sortKey(name: string, document: StoredDocument, facts: DocumentFacts | undefined): SortKey {
  if (name === "modified") return document.modified;
  if (name === "date") return `${document.day} ${Math.round(document.modified)}`;
  const [value] = valuesOf(name, document, facts);
  if (value === undefined || name === "title") return value;
  return numberIn(value) ?? `${dayIn(value) ?? ""}${value.replace(/^[[<]+/, "")}`;
}

/** Numbers, then text, then what has no value, whichever the direction. Equal ones stay in order of path. */
function sorted(documents: StoredDocument[], keyOf: (each: StoredDocument) => SortKey, sign: number): StoredDocument[] {
  const { compare } = new Intl.Collator("en", { numeric: true, sensitivity: "base" });
  const rank = (key: SortKey): number => ["number", "string", "undefined"].indexOf(typeof key);
  const order = (a: SortKey, b: SortKey): number =>
    rank(a) - rank(b) || sign * (typeof a === "number" ? a - Number(b) : compare(String(a), String(b)));
  return documents
    .map((document) => ({ document, key: keyOf(document) }))
    .sort((a, b) => order(a.key, b.key))
    .map(({ document }) => document);
}

type Row = StoredDocument & Pick<FileInfo, "itemCount">;

/** Each container that has an item in scope. No document has its id. */
async function containerRows(store: Store, scope: Scope): Promise<Row[]> {
  const states = new Map((await store.containers()).map((each) => [citationName(each), each]));
  return (states.size > 0 ? await store.itemCounts(scope) : []).flatMap(({ items, ...counted }) => {
    const state = states.get(citationName(counted));
    return state ? { ...state, ...counted, id: 0, title: basename(counted.path), date: null, itemCount: items } : [];
  });
}

/** As the store orders them. */
function storeOrder(isNewestFirst: boolean): (a: Row, b: Row) => number {
  const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
  return isNewestFirst
    ? (a, b) => compare(b.day, a.day) || b.modified - a.modified || compare(a.path, b.path)
    : (a, b) => compare(a.collection, b.collection) || compare(a.path, b.path);
}

export async function listFiles(workspace: Workspace, options: NamedFileOptions = {}): Promise<FileList> {
  const [, written = "", direction] = /^(.*?)(?::(asc|desc))?$/is.exec(options.sort?.trim() ?? "path")!;
  const by = fold(written);
  if (by === "") throw usageError("Sort by path, title, date, modified or a field, as in rating:desc.");
  const isDescending = direction ? direction.toLowerCase() === "desc" : by === "date" || by === "modified";
  const { store, scope: open, pending } = await openList(workspace, options, { withEnded: !options.currentOnly });
  const scope: Scope = options.notes ? { within: open, notes: options.notes } : open;
  if (options.onlyPrivate) scope.onlyPrivate = await privacyRules(workspace);
  const factsOf = (some: StoredDocument[]): Promise<Map<number, DocumentFacts>> =>
    store.facts(some.map(({ id }) => id));

  const containers = options.items ? [] : await containerRows(store, scope);
  const own = containers.length > 0 ? { ...scope, areItems: false } : scope;
  const withContainers = (some: Row[], isNewestFirst = false): Row[] =>
    containers.length > 0 ? [...some, ...containers].sort(storeOrder(isNewestFirst)) : some;

  let [page, total]: [Row[], number] = [[], 0];
  if (by === (isDescending ? "date" : "path")) {
    const { limit = 2 ** 31, offset = 0 } = options;
    // Any of the containers may come before the page.
    const skipped = containers.length > 0 ? 0 : offset;
    const some = await store.documents(own, {
      limit: limit + offset - skipped,
      offset: skipped,
      newestFirst: isDescending,
    });
    page = pageOf(withContainers(some, isDescending), { limit, offset: offset - skipped });
    total = offset === 0 && page.length < limit ? page.length : (await store.countDocuments(own)) + containers.length;
  } else {
    const all = withContainers(await store.documents(own));
    const facts = await factsOf(NEEDS_NO_FACTS.includes(by) ? [] : all);
    const keyOf = (each: StoredDocument): SortKey => sortKey(by, each, facts.get(each.id));
    page = pageOf(by === "path" ? all.reverse() : sorted(all, keyOf, isDescending ? -1 : 1), options);
    total = all.length;
  }

  const facts = await factsOf(options.fields ? page : []);
  const files = page.map((document): FileInfo => {
    const { id, itemCount, origin, title, date, modified, passages } = document;
    const file = {
      ...nameOf(document),
      ...(itemCount && { itemCount }),
      origin,
      title,
      date,
      modified: new Date(modified).toISOString(),
      passages,
      ...memoryField(document),
    };
    const fields = options.fields?.map((name) => [name, valuesOf(name, document, facts.get(id))]);
    return fields ? { ...file, fields: Object.fromEntries(fields) } : file;
  });
  return { files, total, pending };
}
