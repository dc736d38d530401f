/** Saves a memory, in place of an earlier one or beside it, and retracts one. Each is a file of its own, and no text is deleted. */

import { existsSync } from "node:fs";
import { openList } from "../../browse/list.ts";
import { findTarget } from "../../browse/reference.ts";
import { citationName } from "../../document/citations.ts";
import { agentName, type MemoryFile, readMemory } from "../../document/memory.ts";
import { unlinked } from "../../document/wikilinks.ts";
import { BrainError, toBrainError, usageError } from "../../errors.ts";
import type { View } from "../../graph/notes.ts";
import { checkDocuments } from "../../origins/freshness.ts";
import { hidesPrivate } from "../../privacy/audience.ts";
import { isOpen } from "../../privacy/open-notes.ts";
import { CURRENT } from "../../scope/memories.ts";
import { prepareScope } from "../../search/search.ts";
import { type Collection, findCollections } from "../../store/collections.ts";
import type { NoteName, StoredDocument } from "../../store/documents.ts";
import type { Workspace } from "../../store/workspace.ts";
import { reindex } from "../apply.ts";
import { wording } from "../overlap.ts";
import { bytesAt, hashOf, locate, replaceFile } from "../write.ts";
import { type EarlierMemory, earlierMemory, findConflicts } from "./conflicts.ts";
import { type Author, checkedText, ended, fileNameAt, isReworded, memoryIn, memoryText } from "./file.ts";
import { followSetting, memoryLock, settleFolder } from "./folder.ts";

export type RetractOptions = {
  /** The name of the agent that speaks, which may then change only what an agent wrote. Default: the user speaks. */
  agent?: string;
  signal?: AbortSignal;
};

export type RememberOptions = RetractOptions & {
  /** A memory, named as for `get`, that this one supersedes. */
  replaces?: string;
  /** Marks it private. One that replaces a private memory is private anyway. */
  private?: boolean;
};

export type Remembered = {
  /** `collection/path`, for `get`, `replaces` and `retract`. */
  name: string;
  /** False when a current memory says the same already. `name` is then that one's. */
  written: boolean;
  /** It is saved, but cannot be found yet: the index is busy, or a rule leaves the file out. */
  indexed?: false;
  /** The memory that it superseded. Absent when that had ended already, as when another writer came first. */
  replaced?: string;
  /** Current memories on the same matter, which it may contradict, the likeliest first. */
  conflicts: EarlierMemory[];
};

/** `written` is false when it had ended already. */
export type Retracted = { name: string; written: boolean };

/** The collections that the caller may see. Default: all. */
type Reach = { collections?: string[] };

/** A memory's file as it is now. */
type Opened = MemoryFile & NoteName & { location: string; bytes: Uint8Array };

function authorOf({ agent }: RetractOptions): Author {
  return agent === undefined ? { by: "user" } : { by: "agent", agent: agentName(agent) || undefined };
}

function notFound(reference: string): BrainError {
  return new BrainError("not-found", { message: `No memory is called "${reference}".`, fix: "brain search WORDS" });
}

/** One that is withheld fails exactly as one that does not exist. */
async function findMemory(workspace: Workspace, view: View, reference: string): Promise<NoteName> {
  const { store, scope } = view;
  const passage = await store.passageByPublicId(reference, scope);
  const document = passage
    ? (await store.documentsById([passage.documentId], scope))[0]
    : (await findTarget(view, reference))?.document;
  if (!document || (hidesPrivate(workspace) && !(await isOpen(workspace, document)))) throw notFound(reference);
  if (document.memory) return document;
  const message = `${citationName(document)} is one of the user's notes. Only a memory can be replaced or retracted.`;
  throw new BrainError("not-a-memory", { message });
}

/** Who may change it goes by the file, since the index may be behind the user's edit. */
async function openToChange({ data }: Workspace, { collection, path }: NoteName, { by }: Author): Promise<Opened> {
  const name = citationName({ collection, path });
  const location = locate((await findCollections(data, [collection]))[0]!, path);
  const bytes = bytesAt(location);
  const file = bytes && memoryIn(bytes);
  if (!bytes || !file) throw notFound(name);
  if (by === "agent" && (file.mark.by === "user" || isReworded(file))) {
    const did = file.mark.by === "user" ? "said" : "has reworded";
    const message = `The user ${did} ${name}, so an agent cannot replace or retract it. Nothing was written.`;
    throw new BrainError("forbidden", { message, fix: "ask the user to change it, or remember this beside it" });
  }
  return { ...file, collection, path, location, bytes };
}

function end(old: Opened, successor?: string): void {
  const bytes = ended(old.bytes, Date.now(), successor);
  const failure = (code: string, problem: string, fix: string): BrainError =>
    new BrainError(code, { message: `${citationName(old)} ${problem}. Nothing was written.`, fix });
  if (!bytes)
    throw failure(
      "bad-memory",
      "has front matter that brain cannot change",
      "set its brain-memory to retracted yourself",
    );
  try {
    replaceFile(old.location, hashOf(old.bytes), bytes);
  } catch (error) {
    const wasEdited = error instanceof BrainError && error.code === "note-changed";
    throw wasEdited ? failure("note-changed", "was edited this instant", "try again") : error;
  }
}

/** A current memory with the same words. What the user says is no repeat of what an agent said: it has more standing. */
async function findRepeat(
  workspace: Workspace,
  view: View,
  text: string,
  { by }: Author,
): Promise<NoteName | undefined> {
  const { store, scope, collections } = view;
  const all = await store.documents({ ...scope, conditions: [...(scope.conditions ?? []), { anyOf: [CURRENT] }] });
  const texts = await store.texts(all.map(({ id }) => id));
  const words = wording(text);
  const isSame = ({ id, memory }: StoredDocument): boolean =>
    (by === "agent" || memory?.by === "user") && wording(readMemory(texts.get(id) ?? "")?.body ?? "") === words;
  const same = all.filter(isSame);
  const verdicts = await checkDocuments(workspace, collections, same);
  return same.find(({ id }) => verdicts.get(id) === "fresh");
}

/** The new file is written first: a crash between the two leaves both current, and the same call again finishes the work. */
async function save(
  workspace: Workspace,
  text: string,
  options: RememberOptions & Reach,
): Promise<{ note: NoteName; written: boolean; old?: Opened; home: Collection }> {
  const { replaces, signal } = options;
  const author = authorOf(options);
  await using _lock = await memoryLock(workspace, signal);
  const home = await settleFolder(workspace, signal);
  const collections = options.collections && [...options.collections, home.name];
  const view = await openList(workspace, { collections, signal }, { withEnded: true });
  const named = replaces === undefined ? undefined : await findMemory(workspace, view, replaces);
  const old = named && (await openToChange(workspace, named, author));
  const isPrivate = options.private || (old !== undefined && !(await isOpen(workspace, old)));
  const repeat = isPrivate ? undefined : await findRepeat(workspace, view, text, author);
  if (repeat && old && citationName(repeat) === citationName(old)) return { note: repeat, written: false, home };
  signal?.throwIfAborted();

  let time = Date.now();
  while (existsSync(locate(home, fileNameAt(time)))) time++;
  const note = repeat ?? { collection: home.name, path: fileNameAt(time) };
  const isReplacing = old?.mark.state === "current";
  const bytes = Buffer.from(
    memoryText(text, author, { time, replaces: isReplacing ? old.path : undefined, isPrivate }),
  );
  if (!repeat) replaceFile(locate(home, note.path), null, bytes);
  try {
    if (isReplacing) end(old, note.path);
  } catch (error) {
    if (!repeat) replaceFile(locate(home, note.path), hashOf(bytes), null);
    throw error;
  }
  return { note, written: !repeat, old, home };
}

/** What has taken the place of a memory that the caller still took for current, however often it was replaced since. */
async function successorOf({ store, scope }: View, old: MemoryFile & NoteName): Promise<EarlierMemory[]> {
  const seen = new Set<string>();
  for (let link = old.field("replaced-by"); link && !seen.has(link); ) {
    seen.add(link);
    const [next] = await store.documentsByPath(`${unlinked(link)}.md`, scope);
    const text = (next?.memory && (await store.texts([next.id])).get(next.id)) ?? "";
    if (next?.memory?.state === "current") return [earlierMemory(next, text)];
    link = readMemory(text)?.field("replaced-by");
  }
  return [];
}

export async function remember(
  workspace: Workspace,
  given: string,
  options: RememberOptions & Reach = {},
): Promise<Remembered> {
  const { store, notify } = workspace;
  const { signal } = options;
  const text = checkedText(given);
  if (options.replaces?.trim() === "") throw usageError("Name the memory that this one replaces.");
  const { note, written, old, home } = await save(workspace, text, options);
  const name = citationName(note);
  const replaced = old?.mark.state === "current" ? citationName(old) : undefined;
  for (const collection of new Set([home.name, old?.collection ?? home.name]))
    await reindex(workspace, collection, signal);
  const [document] = await store.documents({ notes: [note] });
  if (!document)
    notify({ type: "warning", message: `${name} is saved, but not indexed.`, fix: "brain files --skipped" });

  let conflicts: EarlierMemory[] = [];
  try {
    // As a search would, this embeds what is new.
    await prepareScope(workspace, { collections: [home.name], signal });
    const collections = options.collections && [...options.collections, home.name];
    const view = await openList(workspace, { collections, signal }, { withEnded: true });
    const rivals = old && !replaced ? await successorOf(view, old) : [];
    const found = [...rivals, ...(await findConflicts(workspace, view, { id: document?.id, text }, signal))];
    conflicts = [...new Map(found.map((each) => [citationName(each), each])).values()];
  } catch (error) {
    // The memory is safe by now, and an error would have the caller save it again.
    const { message, fix } = toBrainError(error);
    notify({ type: "warning", message: `It was not compared with earlier memories. ${message}`, fix });
  }
  conflicts = conflicts.filter((each) => citationName(each) !== name && wording(each.text) !== wording(text));
  return { name, written, ...(!document && { indexed: false }), ...(replaced && { replaced }), conflicts };
}

export async function retract(
  workspace: Workspace,
  reference: string,
  options: RetractOptions & Reach = {},
): Promise<Retracted> {
  const { collections, signal } = options;
  if (reference.trim() === "") throw usageError("Name the memory to retract.");
  await followSetting(workspace, signal);
  const view = await openList(workspace, { collections, signal }, { withEnded: true });
  const note = await findMemory(workspace, view, reference);
  {
    await using _lock = await memoryLock(workspace, signal);
    const old = await openToChange(workspace, note, authorOf(options));
    if (old.mark.state !== "current") return { name: citationName(note), written: false };
    end(old);
  }
  await reindex(workspace, note.collection, signal);
  return { name: citationName(note), written: true };
}
