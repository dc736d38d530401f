/** Runs a round: remembers what the rules name, judges the new notes, and lists all that follow. */

import { extname } from "node:path";
import { citationName } from "../../document/citations.ts";
import { baseId } from "../../formats/item-id.ts";
import { foldersAround, itemLocation, locator } from "../../origins/identity.ts";
import { readSummary } from "../../origins/summary.ts";
import type { Collection } from "../../store/collections.ts";
import type { FileName, StoredDocument } from "../../store/documents.ts";
import type { Store } from "../../store/store.ts";
import type { Workspace } from "../../store/workspace.ts";
import { placeMatcher, resolveRules, spelledPlaces } from "../places.ts";
import { type PrivateRule, ruleId } from "../rules.ts";
import { adoptFolders, judge } from "./judge.ts";
import { keysOf } from "./keys.ts";
import { isPresent, rulesOf, union } from "./lineage.ts";
import { isFolder, Memory } from "./remembered.ts";
import { markLeft, type Note, type Round, remember, rememberFolder, rememberUnindexed } from "./round.ts";
import { withWording } from "./wordings.ts";

export type Caller = Pick<Workspace, "config" | "data" | "store">;

/** What is private without being at a place that its rules name. */
export type Followers = {
  /** Ids of documents, each with the rules that it follows. */
  notes: [id: number, rules: string[]][];
  /** As `collection/path/`. */
  folders: string[];
  lastId: number;
};

/** It can be worked out again from the memory. `wholeAt` is the last id of a time when no file was waiting. */
export type Judged = Followers & {
  basis: string;
  writes: number;
  news?: string | null;
  documents: number;
  wholeAt: number;
};

/** The folders around a note in which any note like it would be private by these rules. */
function namedFolders(note: Note, rulesAt: (collection: string, path: string) => string[]): [string, string[]][] {
  const depth = note.path.split("/").length;
  return foldersAround(note.location)
    .slice(0, depth)
    .flatMap((folder): [string, string[]][] => {
      const inside = note.path.slice(0, note.path.length - (note.location.length - folder.length));
      const rules = rulesAt(note.collection, `${inside}\ufffd${extname(note.path)}`);
      return rules.length > 0 ? [[folder, rules]] : [];
    });
}

async function isWhole(store: Store, all: Collection[]): Promise<boolean> {
  for (const { name } of all) if ((await readSummary(store, name))?.fingerprint === null) return false;
  return true;
}

/** The documents that are a whole file, and one for each container. */
async function withContainers(store: Store, documents: StoredDocument[]): Promise<Omit<Note, "location" | "rules">[]> {
  const fileOf = ({ collection, path }: FileName): string => citationName({ collection, path });
  const byFile = Map.groupBy(
    documents.filter(({ item }) => item),
    fileOf,
  );
  const states = new Map((byFile.size > 0 ? await store.containers() : []).map((each) => [fileOf(each), each]));
  const containers = Array.from(byFile, ([name, items]) => ({
    ...items.reduce((a, b) => (a.id > b.id ? a : b)),
    ...{ stamp: "", hash: "", ...states.get(name) },
    ...{ item: undefined, items, keys: items.map(({ item }) => baseId(item!)) },
  }));
  return [...documents.filter(({ item }) => !item), ...containers];
}

/** The new items of a container that is not private as a whole. What it had when it was let go stays open. */
function freshItems({ memory, earlier, inForce }: Round, { location, rules, items = [] }: Note): Note[] {
  const entry = memory.at(location);
  if (rules.length > 0 || (isPresent(entry) && rulesOf([entry], inForce).length > 0)) return [];
  const lifted = new Set(entry?.state === "lifted" ? entry.keys : []);
  return items
    .filter(({ id, item }) => id > earlier.lastId && !lifted.has(baseId(item!)))
    .map((each) => ({ ...each, location: itemLocation(location, each.item), rules, key: baseId(each.item!) }));
}

export async function runRound(
  { store, data }: Pick<Caller, "store" | "data">,
  rules: PrivateRule[],
  all: Collection[],
  earlier: Round["earlier"],
): Promise<{ judged: Omit<Judged, "basis" | "writes">; memory: Memory }> {
  const matchers = [...Map.groupBy(rules, ruleId)].map(([id, same]) => ({
    id,
    covers: placeMatcher(resolveRules(same, all)),
    places: spelledPlaces(same, all),
  }));
  const rulesAt = (collection: string, path: string): string[] =>
    matchers.flatMap(({ id, covers }) => (covers(collection, path) ? id : []));
  const [locate, wasWhole, documents] = [locator(all), await isWhole(store, all), await store.documents({})];
  const notes: Note[] = (await withContainers(store, documents)).map((each) => ({
    ...each,
    location: locate(each),
    rules: rulesAt(each.collection, each.path),
  }));
  // After the documents, so that it has whatever another process remembered before removing one.
  const memory = await Memory.read(data, "private");
  const [inForce, known] = [matchers.map(({ id }) => id), new Set(memory.entries.map(({ location }) => location))];
  const round: Round = { store, memory, notes, inForce, earlier, known, vacated: new Set() };
  // A container may have a new inode and no new item, as after it was compacted.
  const fresh = notes.filter(({ id, items }) => id > earlier.lastId || items);
  const keys = memory.entries.some((each) => each.keys)
    ? await keysOf(
        store,
        fresh.filter(({ items }) => !items),
      )
    : null;
  for (const note of fresh) note.key = note.items ? undefined : keys?.get(note.id);
  const folders = new Map<string, string[]>();
  const inFolders = new Set(all.flatMap(({ name, kind }) => (kind === "folder" ? name : [])));
  const named = fresh.filter(({ rules }) => rules.length > 0);
  for await (const note of withWording(store, named)) {
    remember(round, note, "named", note.rules);
    for (const [folder, more] of inFolders.has(note.collection) ? namedFolders(note, rulesAt) : [])
      folders.set(folder, union(more, folders.get(folder) ?? []));
  }
  for (const [folder, more] of folders) rememberFolder(memory, folder, "named", more);
  for (const { id, places } of matchers) rememberUnindexed(round, places, id);
  const lost = new Map(earlier.lost);
  for await (const note of withWording(
    store,
    notes.filter(({ id }) => lost.has(id)),
  ))
    remember(round, note, "followed", lost.get(note.id)!);
  markLeft(round);
  // A note that a rule names may have come from under another rule, which matters once its own is deleted.
  const toJudge = fresh.filter(({ rules, location }) => rules.length === 0 || (known.size > 0 && !known.has(location)));
  if (memory.entries.length > 0) {
    await judge(round, adoptFolders(round, await judge(round, toJudge)));
    memory.refresh();
    await judge(
      round,
      notes.flatMap((note) => freshItems(round, note)),
    );
  }

  const followed = memory.entries.filter(
    (entry) => isFolder(entry) && entry.state === "followed" && rulesOf([entry], inForce).length > 0,
  );
  const lastId = notes.reduce((most, { id }) => Math.max(most, id), earlier.lastId);
  const judged: Omit<Judged, "basis" | "writes"> = {
    notes: notes.flatMap((note) =>
      (note.rules.length > 0 ? [] : (note.items ?? [note])).flatMap(({ id, item }): Followers["notes"] => {
        const entries = [
          memory.at(note.location),
          item ? memory.at(itemLocation(note.location, item)) : undefined,
        ].filter(isPresent);
        const own = entries.length > 0 ? rulesOf(entries, inForce) : [];
        return own.length > 0 ? [[id, own]] : [];
      }),
    ),
    folders: [...inFolders].flatMap((collection) => {
      const root = locate({ collection, path: "/" });
      return followed.flatMap(({ location }) =>
        location.startsWith(root) || root.startsWith(location) ? `${collection}/${location.slice(root.length)}` : [],
      );
    }),
    lastId,
    documents: documents.length,
    wholeAt: wasWhole ? lastId : earlier.wholeAt,
  };
  return { judged, memory };
}
