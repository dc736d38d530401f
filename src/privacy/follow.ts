/**
 * Private follows the note. What a rule covers is remembered, and every note that is indexed later is compared with it.
 * Ids only grow, so the notes up to one id are judged and those after it are not.
 */

import { extname } from "node:path";
import { toBrainError } from "../errors.ts";
import { foldersAround, locator, statOf } from "../origins/identity.ts";
import { readSummary } from "../origins/summary.ts";
import { type Collection, findCollections } from "../store/collections.ts";
import type { StoredDocument } from "../store/documents.ts";
import { shortHash } from "../store/prepare.ts";
import type { Store } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { likeness, unpackHashes, wordingOf } from "./fingerprint.ts";
import { placeMatcher, resolveRules } from "./places.ts";
import {
  isAt,
  isFolder,
  keyOf,
  Memory,
  movedFolders,
  type Remembered,
  rememberedTable,
  type Seen,
  stampAt,
  withVersion,
} from "./remembered.ts";
import { isPlaceRule, type PrivateRule, reviseMemory, revisionOfMemory, ruleId } from "./rules.ts";
import { formOf, isTemplate, type Witness } from "./templates.ts";

type Caller = Pick<Workspace, "config" | "data" | "store">;

/** What is private without being at a place that its rules name. */
export type Followers = {
  /** Ids of documents, each with the rules that it follows. */
  notes: [id: number, rules: string[]][];
  /** As `collection/path/`. */
  folders: string[];
  lastId: number;
};

/** It can be worked out again from the memory. `wholeAt` is the last id of a time when no file was waiting. */
type Judged = Followers & { basis: string; news?: string | null; documents: number; wholeAt: number };

/** `rules` are those that name its place. */
type Note = StoredDocument & { location: string; rules: string[] };

type Round = {
  store: Store;
  memory: Memory;
  notes: Note[];
  /** The ids of the rules in force. */
  inForce: string[];
  /** The notes up to these ids were judged in an earlier round. */
  earlier: Pick<Judged, "lastId" | "wholeAt">;
  /** The locations that were remembered before this round, and those of them that it found empty. */
  known: Set<string>;
  vacated: Set<string>;
};

/** It changes when any caller finds a follower, which the others may have had no way to tell. */
const NEWS = "followers-found";
const TEXTS_AT_ONCE = 200;
/** The shingles of three words. Notes that differ in less, all at one place, are more likely versions than a filled form. */
const SHORTEST_ENTRY = 5;
/** A note that has only this much of its own beside a text that it has whole is an edited copy. */
const LONGEST_EDIT = 15;

export async function* withWording<Item extends StoredDocument & { location: string }>(
  store: Store,
  notes: Item[],
): AsyncGenerator<Item & Seen> {
  for (let at = 0; at < notes.length; at += TEXTS_AT_ONCE) {
    const batch = notes.slice(at, at + TEXTS_AT_ONCE);
    const texts = await store.texts(batch.map(({ id }) => id));
    for (const note of batch) if (texts.has(note.id)) yield { ...note, ...wordingOf(texts.get(note.id)!) };
    // Nothing above waits for real, so a server's requests get their turn here.
    await new Promise(setImmediate);
  }
}

function union(...lists: string[][]): string[] {
  return [...new Set(lists.flat())].sort();
}

function rulesOf(entries: Remembered[], inForce: string[]): string[] {
  return union(...entries.map(({ rules }) => rules)).filter((rule) => inForce.includes(rule));
}

function isPresent(entry: Remembered | undefined): entry is Remembered & { state: "named" | "followed" } {
  return entry?.state === "named" || entry?.state === "followed";
}

/** `judged`: what this round found for it. It keeps what it was remembered for, also by rules that this caller lacks. */
function remember({ memory }: Round, note: Note & Seen, state: Remembered["state"], judged: string[]): void {
  const { location, stamp, hash } = note;
  const old = memory.at(location);
  const isSame = isPresent(old) || old?.state === state || (old?.state === "left" && state === "named");
  const samples = withVersion(isSame && state !== "lifted" ? old!.samples : [], note, memory.common);
  memory.set({ location, state, rules: union(judged, isSame ? old!.rules : []), stamp, hash, samples });
}

function rememberFolder(memory: Memory, location: string, state: Remembered["state"], rules: string[]): void {
  const old = memory.at(location);
  const kept = isPresent(old) ? old : undefined;
  const stamp = stampAt(location) || (old?.stamp ?? "");
  const now = kept?.state === "followed" ? kept.state : state;
  memory.set({ location, state: now, rules: union(rules, kept?.rules ?? []), stamp, hash: "", samples: [] });
}

/** A place that a note has left is free for another. One whose drive is away still has its documents. */
function markLeft({ memory, notes, vacated }: Round): void {
  const taken = new Set(notes.map(({ location }) => location));
  for (const folder of new Set(notes.map(({ location }) => location.slice(0, location.lastIndexOf("/") + 1))))
    for (const each of foldersAround(`${folder}_`)) taken.add(each);
  for (const entry of memory.entries) {
    if (!isPresent(entry) || taken.has(entry.location) || statOf(entry.location)) continue;
    memory.set({ ...entry, state: "left" });
    vacated.add(entry.location);
  }
}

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

/**
 * Finds out which of the text that these samples share with other notes is a template's. A note that turned up after a
 * private one may be a copy of it, so it is no witness against that one.
 */
async function learnTemplates(round: Round, contested: Set<number>): Promise<void> {
  const { store, memory, notes, earlier, known } = round;
  const related: (Note & Witness)[] = [];
  const witnesses = notes.filter(({ location, rules }) => rules.length > 0 || !known.has(location));
  for await (const note of withWording(store, witnesses))
    if (note.shingles.intersection(contested).size >= 3) related.push(note);
  const isOpen = ({ rules, location }: Note): boolean => rules.length === 0 && !isPresent(memory.at(location));
  const trusted = related.filter((note) => note.rules.length > 0 || (isOpen(note) && note.id <= earlier.lastId));
  const templates = (some: typeof related): number[] =>
    some.flatMap((note) => (isOpen(note) && isTemplate(note.path) ? [...note.shingles] : []));
  const older = memory.entries.filter(({ location }) => known.has(location));
  const told = new Set(older.flatMap(({ samples }) => samples.flatMap((packed) => [...unpackHashes(packed)])));
  const ofOlder = related.filter(({ location }) => known.has(location));
  for (const { shingles } of ofOlder) for (const hash of shingles) told.add(hash);
  const named = related.filter(({ rules }) => rules.length > 0);
  const byAll = formOf(related, 3, SHORTEST_ENTRY);
  // Where that leaves a private note nothing of its own, the others may be its copies, unless they add much.
  const bare = named.filter(({ shingles }) => shingles.difference(byAll).size < 3);
  const doubtful = new Set(bare.flatMap(({ shingles }) => [...shingles]));
  const atFirstSight = [...byAll.difference(doubtful), ...formOf(related, 3, LONGEST_EDIT), ...templates(related)];
  for (const hash of [...formOf(trusted, 2), ...templates(trusted), ...atFirstSight.filter((each) => !told.has(each))])
    memory.common.add(hash);
  // A sample that was mostly the template's has too little of the note itself.
  for (const note of named) remember(round, note, "named", note.rules);
  memory.refresh();
}

/** The folder around a location that is private for where it came from, with its rules; none once it is lifted. */
function followedFolder(
  memory: Memory,
  location: string,
  inForce: string[],
): { folder: string; rules: string[] } | null {
  const found = memory.folderAround(
    location,
    // A folder that a rule names needs no memory while it stays, and an open collection may share it by a mask.
    (entry) =>
      (entry.state !== "named" || !location.startsWith(entry.location)) && rulesOf([entry], inForce).length > 0,
  );
  if (!found) return null;
  return { ...found, rules: found.as.some(({ state }) => state === "lifted") ? [] : rulesOf(found.as, inForce) };
}

/** The entry that lets this note go: its own, or that of the name it had. */
function liftOf(memory: Memory, location: string): Remembered | undefined {
  const own = memory.at(location);
  if (own && own.state !== "left") return own.state === "lifted" ? own : undefined;
  return memory.sameFile(location).find(({ state }) => state === "lifted");
}

/** What a note is or was, by all but its wording. */
function sourcesOf(memory: Memory, seen: Seen, isGone: (entry: Remembered) => boolean): Remembered[] {
  const own = memory.at(seen.location);
  if (liftOf(memory, seen.location)) return [];
  return [
    ...(isPresent(own) ? [own] : []),
    ...memory.sameFile(seen.location).filter(({ state }) => state !== "lifted"),
    ...memory.sameNote(seen, isGone),
  ];
}

function isVersionOf({ samples }: Remembered, seen: Seen): boolean {
  return samples.some((packed) => likeness(unpackHashes(packed), seen));
}

/** A note that was let go stays so until another text takes its place. */
function matchesOf(memory: Memory, seen: Seen): ReturnType<Memory["alike"]> {
  const lift = liftOf(memory, seen.location);
  return lift && (lift.hash === seen.hash || isVersionOf(lift, seen)) ? [] : memory.alike(seen);
}

/** Remembers those of these notes that came from a private place, and returns where they came from. */
async function judge(round: Round, fresh: Note[]): Promise<{ from: string; to: string }[]> {
  const { store, memory, inForce, vacated } = round;
  const pairs: { from: string; to: string }[] = [];
  const [doubtful, contested] = [[] as Note[], new Set<number>()];
  const settle = (note: Note & Seen, sources: Remembered[], more: string[] = []): boolean => {
    const rules = union(rulesOf(sources, inForce), more);
    if (rules.length === 0) return false;
    remember(round, note, note.rules.length > 0 ? "named" : "followed", rules);
    for (const { location } of sources) pairs.push({ from: location, to: note.location });
    return true;
  };
  for await (const note of withWording(store, fresh)) {
    const lift = liftOf(memory, note.location);
    const folder = lift ? null : followedFolder(memory, note.location, inForce);
    if (folder?.rules.length) rememberFolder(memory, folder.folder, "followed", folder.rules);
    const sources = sourcesOf(memory, note, ({ location }) => vacated.has(location));
    if (settle(note, sources, folder?.rules) || note.rules.length > 0) continue;
    const matches = matchesOf(memory, note).filter(({ source }) => rulesOf([source], inForce).length > 0);
    for (const { sample } of matches) for (const hash of sample) contested.add(hash);
    if (matches.length > 0) doubtful.push(note);
    else if (lift) remember(round, note, "lifted", lift.rules);
  }
  if (doubtful.length > 0) await learnTemplates(round, contested);
  for await (const note of withWording(store, doubtful))
    settle(
      note,
      matchesOf(memory, note).map(({ source }) => source),
    );
  return pairs;
}

/** A folder that had open notes before private ones were moved into it is not the private folder. */
function adoptFolders(round: Round, pairs: { from: string; to: string }[]): Note[] {
  const { memory, notes, inForce, earlier } = round;
  return movedFolders(memory, pairs).flatMap(({ from, to, notes: moved }) => {
    const others = notes.filter(({ location }) => location.startsWith(to) && !isPresent(memory.at(location)));
    const isNew = earlier.wholeAt > 0 ? others.every(({ id }) => id > earlier.wholeAt) : others.length < moved;
    const old = memory.at(to);
    if (!isNew || (old && old.state !== "left") || from.location.startsWith(to)) return [];
    rememberFolder(memory, to, "followed", rulesOf([from], inForce));
    return others;
  });
}

async function isWhole(store: Store, all: Collection[]): Promise<boolean> {
  for (const { name } of all) if ((await readSummary(store, name))?.fingerprint === null) return false;
  return true;
}

async function runRound(
  { store, data }: Caller,
  rules: PrivateRule[],
  all: Collection[],
  earlier: Round["earlier"],
): Promise<{ judged: Omit<Judged, "basis">; memory: Memory }> {
  const matchers = [...Map.groupBy(rules, ruleId)].map(([id, same]) => ({
    id,
    covers: placeMatcher(resolveRules(same, all)),
  }));
  const rulesAt = (collection: string, path: string): string[] =>
    matchers.flatMap(({ id, covers }) => (covers(collection, path) ? id : []));
  const [locate, wasWhole, documents] = [locator(all), await isWhole(store, all), await store.documents({})];
  const notes = documents.map((each) => ({
    ...each,
    location: locate(each),
    rules: rulesAt(each.collection, each.path),
  }));
  // After the documents, so that it has whatever another process remembered before removing one.
  const memory = await Memory.read(data, "private");
  const [inForce, known] = [matchers.map(({ id }) => id), new Set(memory.entries.map(({ location }) => location))];
  const round: Round = { store, memory, notes, inForce, earlier, known, vacated: new Set() };
  const fresh = notes.filter(({ id }) => id > earlier.lastId);
  const folders = new Map<string, string[]>();
  const inFolders = new Set(all.flatMap(({ name, kind }) => (kind === "folder" ? name : [])));
  const named = fresh.filter(({ rules }) => rules.length > 0);
  for await (const note of withWording(store, named)) {
    remember(round, note, "named", note.rules);
    for (const [folder, more] of inFolders.has(note.collection) ? namedFolders(note, rulesAt) : [])
      folders.set(folder, union(more, folders.get(folder) ?? []));
  }
  for (const [folder, more] of folders) rememberFolder(memory, folder, "named", more);
  markLeft(round);
  // A note that a rule names may have come from under another rule, which matters once its own is deleted.
  const toJudge = fresh.filter(({ rules, location }) => rules.length === 0 || (known.size > 0 && !known.has(location)));
  if (memory.entries.length > 0) await judge(round, adoptFolders(round, await judge(round, toJudge)));

  const followed = memory.entries.filter(
    (entry) => isFolder(entry) && entry.state === "followed" && rulesOf([entry], inForce).length > 0,
  );
  const lastId = notes.reduce((most, { id }) => Math.max(most, id), earlier.lastId);
  const judged: Omit<Judged, "basis"> = {
    notes: notes.flatMap(({ id, location, rules }): Followers["notes"] => {
      const entry = memory.at(location);
      const own = rules.length === 0 && isPresent(entry) ? rulesOf([entry], inForce) : [];
      return own.length > 0 ? [[id, own]] : [];
    }),
    folders: [...inFolders].flatMap((collection) => {
      const root = locate({ collection, path: "/" });
      return followed.flatMap(({ location }) =>
        location.startsWith(root) || root.startsWith(location) ? `${collection}/${location.slice(root.length)}` : [],
      );
    }),
    lastId,
    documents: notes.length,
    wholeAt: wasWhole ? lastId : earlier.wholeAt,
  };
  return { judged, memory };
}

/** Judges the notes that were indexed since the last call. Usually there are none, and it reads no document. */
export async function followPrivate(caller: Caller, inForce: PrivateRule[], all: Collection[]): Promise<Followers> {
  const { store, data } = caller;
  const rules = inForce.filter(isPlaceRule);
  // Callers with different rules keep their verdicts apart, as does a server that cannot see the files.
  const key = `followers:${shortHash(String([caller.config.settings["database.read_folders"], ...union(rules.map(ruleId))]))}`;
  const places = all.map(({ name, root, formerNames, followLinks }) => [name, root, formerNames, followLinks]);
  const basis = shortHash(JSON.stringify([places, await revisionOfMemory(data)]));
  const saved = await store.meta<Judged>(key);
  const earlier = saved?.basis === basis ? saved : { lastId: 0, wholeAt: saved?.wholeAt ?? 0 };
  const news = await store.meta<string>(NEWS);
  const isSame = earlier === saved && saved.news === news && (await store.statistics()).documents === saved.documents;
  if (isSame && (await store.counts({ idAfter: saved.lastId })).files === 0) return saved;
  const { judged, memory } = await runRound(caller, rules, all, earlier);
  try {
    const hasNews = (await memory.write(data, "private")).some(({ state }) => state === "followed");
    const latest = hasNews ? crypto.randomUUID() : news;
    if (hasNews) await store.setMeta(NEWS, latest);
    await store.setMeta(key, { ...judged, basis, news: latest });
  } catch (error) {
    // An index that cannot be written can still be searched, and loses no document meanwhile.
    if (!["disk-full", "access-denied"].includes(toBrainError(error).code)) throw error;
  }
  return judged;
}

/** Tells whether a file or a text that is not indexed as it stands came from a private place. */
export async function followerTest(
  caller: Caller,
  rules: PrivateRule[],
  all: Collection[],
): Promise<(location: string, text?: string) => boolean> {
  await followPrivate(caller, rules, all);
  const [memory, inForce] = [await Memory.read(caller.data, "private"), rules.map(ruleId)];
  return (location, text = "") => {
    const seen = { ...wordingOf(text), location, hash: "" };
    const folder = liftOf(memory, location) ? null : followedFolder(memory, location, inForce);
    const sources = [...sourcesOf(memory, seen, () => false), ...matchesOf(memory, seen).map(({ source }) => source)];
    return rulesOf(sources, inForce).length > 0 || Boolean(folder?.rules.length);
  };
}

/** The indexed notes that are private only for where they came from, with the rules that they follow. */
export async function followersOf(
  caller: Caller,
  rules: PrivateRule[],
): Promise<{ document: StoredDocument; rules: string[] }[]> {
  if (!rules.some(isPlaceRule)) return [];
  const all = await findCollections(caller.data);
  const followed = new Map((await followPrivate(caller, rules, all)).notes);
  const documents = await caller.store.documents({
    onlyPrivate: { tags: [], paths: [], collections: [], ids: [...followed.keys()] },
    hidePrivate: resolveRules(rules, all),
  });
  return documents.map((document) => ({ document, rules: followed.get(document.id)! }));
}

/** Lets these followers go, with the folders at their place. What they were under earlier names goes with them. */
export async function liftFollowers(
  { data, store }: Caller,
  place: string,
  notes: (StoredDocument & { location: string })[],
): Promise<void> {
  const memory = await Memory.read(data, "private");
  const earlier: Remembered[] = [];
  const lift = (entry: Remembered, sources: Remembered[]): void => {
    earlier.push(...sources.filter(({ state }) => state === "left"));
    memory.set({ ...entry, state: "lifted" });
  };
  for await (const note of withWording(store, notes)) {
    const alike = memory.alike(note).flatMap(({ source, likeness }) => (likeness === "version" ? source : []));
    lift({ ...memory.at(note.location)!, samples: withVersion([], note, new Set()) }, [
      ...memory.sameFile(note.location),
      ...alike,
    ]);
  }
  for (const entry of memory.entries)
    if (isFolder(entry) && entry.state === "followed" && isAt(place, entry.location))
      lift(entry, memory.sameFile(entry.location));
  // A folder inside a followed one is let go by itself, with what is put into it later.
  const folder = place.replace(/\/?$/, "/");
  const around = statOf(folder) && !memory.at(folder) ? memory.folderAround(folder, () => true) : null;
  if (around) lift({ ...around.as[0]!, location: folder, stamp: stampAt(folder) }, []);
  await memory.write(data, "private");
  for (const { location } of earlier)
    if (memory.at(location)?.state === "left") await rememberedTable(data, "private").delete(keyOf(location));
  await reviseMemory(data);
}
