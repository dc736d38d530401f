/** Takes notes out of everything that brain keeps, and keeps them out. Their files are not touched. */

import { basename, resolve } from "node:path";
import { backupTable } from "../curate/backups.ts";
import { purgeCurated } from "../curate/purge.ts";
import { citationName, splitItem } from "../document/citations.ts";
import { BrainError, errorCode, usageError } from "../errors.ts";
import { type Forgotten, mentionMatcher, nameMatcher, traceForgotten } from "../history/forgotten.ts";
import { purgeNotes } from "../history/purge.ts";
import { purgeSent } from "../history/sent.ts";
import { purgeServed } from "../history/served.ts";
import { sentenceHashes, traceTable } from "../history/traces.ts";
import { adoptExclusions } from "../indexing/forgotten/refuse.ts";
import { rememberForgotten } from "../indexing/forgotten/remember.ts";
import { catchUp } from "../indexing/fresh.ts";
import { indexLock } from "../indexing/lock.ts";
import { dropFormerNames, formerNamesOf, notesOnceCalled } from "../indexing/moves.ts";
import { removeDocuments, settleItems } from "../indexing/remove.ts";
import { deleteStored } from "../indexing/stored.ts";
import { itemLocation, locator } from "../origins/identity.ts";
import { isOnDisk, patternFor, placeIn, prefixAt } from "../origins/nesting.ts";
import { writeSummary } from "../origins/summary.ts";
import { inside, realPath } from "../platform/real-path.ts";
import { rememberPrivate } from "../privacy/coverage.ts";
import { rememberedTable } from "../privacy/follow/remembered.ts";
import { notesEnding } from "../scope/find-note.ts";
import { purgeExpansions } from "../search/query/expansion-cache.ts";
import { type Collection, collectionTable, findCollections } from "../store/collections.ts";
import { type DataStore, type KeyValueTable, scanTable } from "../store/data.ts";
import type { NoteName } from "../store/documents.ts";
import { dropFacts } from "../store/facts.ts";
import { startingWith } from "../store/labels.ts";
import type { Workspace } from "../store/workspace.ts";
import { removeCollections } from "./remove.ts";
import { sessionLock } from "./saved-turns.ts";

/** A note, or with a final slash a folder, and the indexed documents that it stands for. */
export type ForgetTarget = {
  collection: string;
  path: string;
  /** Only this item of the file. */
  item?: string;
  documents: string[];
  /** The collections inside the folder, which go with it. */
  inner?: string[];
  /** The name that was asked for, when the note has moved from there. */
  formerly?: Place;
};

/** `answers` and `turns` count what went from the history and from saved chats. */
export type ForgetResult = ForgetTarget & { answers: number; turns: number };

/** A `forget` that has begun. It is kept until it has ended. */
type Forgetting = Pick<Collection, "kind" | "root"> & {
  target: ForgetTarget;
  forgotten: Forgotten;
  hashes: string[];
  notes?: Place[];
};

function planTable(data: DataStore): KeyValueTable<Forgetting> {
  return data.table("forgetting");
}

function isCalled({ target, root }: Forgetting, reference: string): boolean {
  return `/${citationName(target)}`.endsWith(`/${reference}`) || root === reference || root === resolve(reference);
}

/** `reference` is a path on disk, an address, `collection/path`, or an end of that which only one note has. */
export async function findForgetTarget(workspace: Workspace, reference: string): Promise<ForgetTarget> {
  const target = await (async () => (await findItem(workspace, reference)) ?? followMove(workspace, reference))().catch(
    async (error) => {
      // A run that was killed may have taken the note out of the index already.
      const [begun] = await planTable(workspace.data).list();
      if (begun && errorCode(error) === "not-found" && isCalled(begun.value, reference)) return begun.value.target;
      throw error;
    },
  );
  if (await planTable(workspace.data).get(citationName(target))) return target;
  const inner = await collectionsUnder(workspace, target);
  return inner.length > 0 ? { ...target, inner } : target;
}

/** Null when the reference is not that of a container's item. */
async function findItem(workspace: Workspace, reference: string): Promise<ForgetTarget | null> {
  const { store, data } = workspace;
  const { path: file, item } = splitItem(reference);
  if (!item) return null;
  await catchUp(workspace, await findCollections(data));
  const place = await findPlace(workspace, file).catch(() => null);
  if (!place || !(await store.containers(place.collection)).some(({ path }) => path === place.path)) return null;
  const name = { collection: place.collection, path: place.path, item };
  if ((await store.countDocuments({ notes: [name] })) > 0) return { ...name, documents: [] };
  const fix = `brain files --items --path ${JSON.stringify(place.path)}`;
  throw new BrainError("not-found", { message: `${place.path} has no item "${item}".`, fix });
}

/** A note may be named by its new path, which is not indexed yet, or by its old one, which it has left. */
async function followMove(workspace: Workspace, reference: string): Promise<ForgetTarget> {
  const { store, data } = workspace;
  const before = await findPlace(workspace, reference).catch(() => null);
  const hashes = before ? (await store.documents({ notes: [before], areItems: false })).map(({ hash }) => hash) : [];
  await catchUp(workspace, await findCollections(data));
  const target = await findPlace(workspace, reference).catch((error) => {
    if (before) return { ...before, documents: [] };
    throw error;
  });
  if (target.documents.length > 0) return target;
  const renamed = await notesOnceCalled(workspace, target);
  for await (const { value } of scanTable(traceTable(data))) {
    hashes.push(...value.flatMap((trace) => (citationName(trace) === citationName(target) && trace.hash) || []));
  }
  const [moved, ...others] =
    renamed.length > 0 ? renamed : (await store.documents({ hashes })).filter(({ passages }) => passages > 0);
  if (!moved || others.length > 0) return { ...target, documents: before?.documents ?? [] };
  const formerly = { collection: target.collection, path: target.path };
  return { collection: moved.collection, path: moved.path, documents: [moved.path], formerly };
}

async function collectionsUnder({ data }: Workspace, { collection, path }: Place): Promise<string[]> {
  const all = await findCollections(data);
  const owner = all.find(({ name }) => name === collection)!;
  if (owner.kind !== "folder") return [];
  const folder = realPath(resolve(owner.root!, path));
  return all.flatMap((each) =>
    each !== owner && isOnDisk(each) && inside(folder, each.root!) !== undefined ? each.name : [],
  );
}

async function findPlace(workspace: Workspace, reference: string): Promise<ForgetTarget> {
  const all = await findCollections(workspace.data);
  const candidates = [...placesOnDisk(all, reference), ...placesByName(all, reference)];
  const targets = await Promise.all(candidates.map(({ collection, path }) => targetAt(workspace, collection, path)));
  const indexed = targets.find(({ documents }) => documents.length > 0);
  if (indexed) return indexed;
  const found = await notesEnding(workspace.store, reference, {});
  if (found.length > 1) {
    const names = found.slice(0, 5).map(({ collection, path }) => `${collection}/${path}`);
    throw new BrainError("ambiguous-path", {
      message: `"${reference}" names ${found.length} notes: ${names.join(", ")}.`,
      fix: `brain forget ${JSON.stringify(names[0])}`,
    });
  }
  if (found[0] && !found[0].item)
    return { collection: found[0].collection, path: found[0].path, documents: [found[0].path] };
  // A note that was deleted, or is not indexed yet, may still be in the history or come back.
  if (targets[0]) return targets[0];
  throw new BrainError("not-found", { message: `No collection contains "${reference}".`, fix: "brain files" });
}

type Place = NoteName;

/** The innermost collection first. */
function placesOnDisk(all: Collection[], reference: string): Place[] {
  const absolute = resolve(reference);
  const spellings = [absolute, `${realPath(resolve(absolute, ".."))}/${basename(absolute)}`];
  const places = all.flatMap(({ name, kind, root }) => {
    if (!root || kind === "url") return root === reference ? [{ collection: name, path: "" }] : [];
    const roots = [root, realPath(root)];
    const isRoot = spellings.some((path) => roots.includes(path));
    if (isRoot && kind === "folder")
      throw usageError(`${reference} is the whole collection "${name}".`, `brain remove ${JSON.stringify(name)}`);
    if (isRoot) return [{ collection: name, path: basename(root) }];
    return roots.flatMap((each) =>
      spellings.flatMap((path) =>
        path.startsWith(`${each}/`) ? [{ collection: name, path: path.slice(each.length + 1) }] : [],
      ),
    );
  });
  return places.sort((a, b) => a.path.length - b.path.length);
}

function placesByName(all: Collection[], reference: string): Place[] {
  const [first, ...rest] = reference.replace(/\/+$/, "").split("/");
  const collection = all.find(({ name }) => name.normalize() === first!.normalize());
  return collection && rest.length > 0 ? [{ collection: collection.name, path: rest.join("/") }] : [];
}

async function targetAt({ store }: Workspace, collection: string, written: string): Promise<ForgetTarget> {
  const paths = (await store.states(collection)).map(({ path }) => path);
  const exact =
    written === ""
      ? paths[0]
      : (paths.find((path) => path === written) ?? paths.find((path) => path.normalize() === written.normalize()));
  if (exact) return { collection, path: exact, documents: [exact] };
  const documents = paths.filter((path) => path.normalize().startsWith(`${written.normalize()}/`));
  return { collection, path: documents.length > 0 ? `${written}/` : written, documents };
}

/** Every name that a saved answer may know these notes by: they were an outer collection's until the inner was added. */
async function namesOf(
  { data, store }: Workspace,
  { collection, path, item, documents, inner = [] }: ForgetTarget,
): Promise<Place[]> {
  const all = await findCollections(data);
  const names: Place[][] = [];
  for (const owner of await findCollections(data, [collection, ...inner])) {
    const paths =
      owner.name === collection ? [...documents, path] : (await store.states(owner.name)).map((each) => each.path);
    for (const outer of all) {
      const place = placeIn(outer, owner);
      const prefix = outer.name === owner.name ? "" : place && prefixAt(owner, place);
      if (prefix === undefined) continue;
      for (const name of [outer.name, ...(outer.formerNames ?? [])])
        names.push(paths.map((each) => ({ collection: name, path: prefix + each, item })));
    }
  }
  return names.flat();
}

/** All that has to go, worked out while the index still has the notes. */
async function planForgetting(workspace: Workspace, target: ForgetTarget): Promise<Forgetting> {
  const { data, store } = workspace;
  const { kind, root } = (await findCollections(data, [target.collection]))[0]!;
  const notes = await namesOf(workspace, target);
  const documents = (await store.documents({ notes })).filter(({ passages }) => passages > 0);
  const content = { hashes: new Set(documents.map(({ hash }) => hash)), sentences: new Set<number>() };
  for (const { id } of documents) {
    for (const hash of sentenceHashes((await store.texts([id])).get(id) ?? "")) content.sentences.add(hash);
  }
  const isIndexed = async (note: Place): Promise<boolean> => (await store.counts({ notes: [note] })).files > 0;
  const own = new Set(notes.map(citationName));
  const [names, taken] = [
    new Set([...own, ...(target.formerly ? [citationName(target.formerly)] : [])]),
    new Map<string, string>(),
  ];
  for (const { until, ...name } of await formerNamesOf(data, notes)) {
    const isTaken = !own.has(citationName(name)) && (await isIndexed(name));
    for (const each of await spellingsOf(data, { ...name, item: target.item }))
      isTaken ? taken.set(each, until) : names.add(each);
  }
  // A filing knows the note that it wrote, also when the note moved before brain kept track of names.
  for (const { value } of await backupTable(data).list()) {
    const added = sentenceHashes(value.added);
    const isIn =
      content.hashes.has(value.after) || (added.length > 0 && added.every((hash) => content.sentences.has(hash)));
    if (isIn && !(await isIndexed(value))) names.add(citationName(value));
  }
  const traced = await traceForgotten(
    data,
    { names: [...names], taken: Object.fromEntries(taken) },
    content,
    isIndexed,
  );
  const forgotten = { ...traced, otherTags: await otherTags(workspace, new Set(documents.map(({ id }) => id))) };
  return { target, kind, root, forgotten, hashes: [...content.hashes], notes };
}

/** A name under its collection's present name and its earlier ones. */
async function spellingsOf(data: DataStore, { collection, path, item }: Place): Promise<string[]> {
  const called = (await findCollections(data)).map(({ name, formerNames = [] }) => [name, ...formerNames]);
  return (called.find((names) => names.includes(collection)) ?? [collection]).map((name) =>
    citationName({ collection: name, path, item }),
  );
}

async function otherTags({ store }: Workspace, going: Set<number>): Promise<string[]> {
  const byTag = Map.groupBy(await store.labels(startingWith("tag", ""), {}), ({ value }) => value);
  return [...byTag].flatMap(([tag, labels]) => (labels.some(({ documentId }) => going.has(documentId)) ? [] : tag));
}

/** Under a name that another note has now, a filing stays only if that note has what it added and all it replaced. */
async function purgeTaken(workspace: Workspace, names: string[]): Promise<void> {
  const { data, store } = workspace;
  if (names.length === 0) return;
  for (const { key, value } of await backupTable(data).list()) {
    if (!names.includes(citationName(value))) continue;
    const [present] = await store.documents({ notes: [value] });
    const has = new Set(sentenceHashes((present && (await store.texts([present.id])).get(present.id)) ?? ""));
    const filed = sentenceHashes(`${Buffer.from(value.before ?? "", "base64")}\n${value.added}`);
    const isItsOwn = present?.hash === value.after || (filed.length > 0 && filed.every((hash) => has.has(hash)));
    if (!isItsOwn) await backupTable(data).delete(key);
  }
  await dropFacts(
    data,
    async (ref) => names.includes(citationName(ref)) && !(await store.passageByPublicId(ref.passage, {})),
  );
}

async function takeOutFiles(
  workspace: Workspace,
  { target, kind, root }: Forgetting,
  signal?: AbortSignal,
): Promise<void> {
  const { data, store } = workspace;
  const name = target.collection;
  if (kind === "stored") for (const id of target.documents) await deleteStored(workspace, name, id);
  else if (kind !== "url") await keepOut(workspace, kind === "file" ? root! : resolve(root!, target.path), signal);
  const whole = [...(kind === "file" || kind === "url" ? [name] : []), ...(target.inner ?? [])];
  const left = (await findCollections(data)).flatMap((each) => (whole.includes(each.name) ? each.name : []));
  if (left.length > 0) await removeCollections(workspace, left, signal);
  await using _lock = await indexLock(workspace, signal);
  await writeSummary(store, name, null);
  await removeDocuments(workspace, name, [...target.documents, target.path]);
}

/** The rest of its file stays. An upload's bytes are kept, as a file's are. */
async function takeOutItem(workspace: Workspace, target: ForgetTarget, signal?: AbortSignal): Promise<void> {
  const { data, store } = workspace;
  await using _lock = await indexLock(workspace, signal);
  await rememberAs(workspace, itemLocation(locator(await findCollections(data))(target), target.item));
  const [container] = await store.states(target.collection, [target.path]);
  // Without its version the file is looked through again, which tells anew what of the rest could not be read.
  if (container)
    await settleItems(workspace, { ...container, pipelineVersion: "" }, { gone: [target.item!], moved: [] });
  await writeSummary(store, target.collection, null);
}

/** Every step may be done twice, so a run that was killed is finished by doing it all again. */
async function carryOut(workspace: Workspace, plan: Forgetting, signal?: AbortSignal): Promise<ForgetResult> {
  const { config, data, store } = workspace;
  const { target, kind, root, forgotten } = plan;
  await (target.item ? takeOutItem(workspace, target, signal) : takeOutFiles(workspace, plan, signal));
  const counts = await purgeRecords(workspace, plan, signal);
  const isNamed = nameMatcher(forgotten.names);
  if (!target.item) await dropFormerNames(data, (note) => isNamed(citationName(note)), plan.notes ?? []);
  await dropLeftPlaces(data, isNamed);
  purgeExpansions(config);
  for (const id of forgotten.traces) await traceTable(data).delete(id);
  // All that is left is to wipe the disk, and the plan must not keep the old names on it.
  const done = { target, kind, root, forgotten: { names: [], traces: [] }, hashes: [] };
  await planTable(data).put(citationName(target), done);
  {
    await using _lock = await indexLock(workspace, signal);
    await store.compact();
  }
  // Last, because in Postgres it rewrites the history too.
  await data.compact();
  await planTable(data).delete(citationName(target));
  return { ...target, ...counts };
}

/** The memory of private notes has the old names too. What it has under the last one is enough to follow the note. */
async function dropLeftPlaces(data: DataStore, isNamed: (name: string) => boolean): Promise<void> {
  const folders = (await findCollections(data)).filter(({ kind }) => kind === "folder");
  const table = rememberedTable(data, "private");
  const forgotten = new Set((await rememberedTable(data, "forgotten").list()).map(({ key }) => key));
  for (const { key, value } of await table.list()) {
    const { state, location } = value;
    const isOld = ({ name, root }: Collection): boolean =>
      location.startsWith(`${root}/`) && isNamed(name + location.slice(root!.length));
    if (state === "left" && !forgotten.has(key) && folders.some(isOld)) await table.delete(key);
  }
}

async function purgeRecords(
  workspace: Workspace,
  { forgotten, hashes }: Forgetting,
  signal?: AbortSignal,
): Promise<{ answers: number; turns: number }> {
  const { config, data } = workspace;
  for (const [collection, names] of Map.groupBy(forgotten.names, (name) => name.split("/")[0]!)) {
    await purgeCurated(
      data,
      collection,
      names.map((name) => name.slice(collection.length + 1)),
    );
  }
  await purgeTaken(workspace, Object.keys(forgotten.taken ?? {}));
  const [isMeant, contents] = [mentionMatcher(forgotten), new Set(hashes)];
  await purgeSent(config, (note, date) => isMeant(citationName(note), date) || contents.has(note.hash ?? ""));
  await using _lock = await sessionLock(workspace, signal);
  const served = await purgeServed(data, forgotten);
  const { answers, turns } = await purgeNotes(workspace, forgotten);
  return { answers: answers + served, turns };
}

/** An upload or a record is deleted, and a collection of one file or address is removed. */
export async function forget(workspace: Workspace, target: ForgetTarget, signal?: AbortSignal): Promise<ForgetResult> {
  const plans = planTable(workspace.data);
  const plan = (await plans.get(citationName(target))) ?? (await planForgetting(workspace, target));
  await plans.put(citationName(target), plan);
  const result = await carryOut(workspace, plan, signal);
  await finishForgetting(workspace, signal);
  return result;
}

/** Finishes what a `forget` that was killed had begun. */
export async function finishForgetting(workspace: Workspace, signal?: AbortSignal): Promise<void> {
  for (const { value } of await planTable(workspace.data).list()) await carryOut(workspace, value, signal);
}

/** Its place is excluded from every folder that contains it, so that no walk looks there, and the note is remembered. */
async function keepOut(workspace: Workspace, location: string, signal?: AbortSignal): Promise<void> {
  await using _lock = await indexLock(workspace, signal);
  await rememberAs(workspace, location);
  const folders = (await findCollections(workspace.data)).filter(
    ({ kind, root }) => kind === "folder" && root !== location,
  );
  for (const { collection, path } of placesOnDisk(folders, location)) {
    const pattern = patternFor(path);
    await collectionTable(workspace.data).update(
      collection,
      (each) => each && { ...each, exclude: [...new Set([...each.exclude, pattern])] },
    );
  }
}

async function rememberAs(workspace: Workspace, location: string): Promise<void> {
  await adoptExclusions(workspace);
  await rememberPrivate(workspace);
  const [copy, ...more] = await rememberForgotten(workspace, [location]);
  if (copy) {
    const message = `${copy}${more.length > 0 ? ` (and ${more.length} more)` : ""} has much the same text, and stays in the index.`;
    workspace.notify({ type: "warning", message, fix: `brain forget ${JSON.stringify(copy)}` });
  }
}
