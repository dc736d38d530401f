/** Everything that a filing is decided from: the notes, those like the text, and the folders that could take it. */

import { BrainError, toBrainError } from "../errors.ts";
import { type Note, type View, withFacts } from "../graph/notes.ts";
import { type Direction, directionFrom, type Likeness, notesLike } from "../graph/similar.ts";
import { openView } from "../graph/view.ts";
import { openEmbedder } from "../models/embedder.ts";
import { agentFolderName } from "../origins/agent-folders.ts";
import { checkDocuments } from "../origins/freshness.ts";
import { contentHash } from "../origins/pipeline-version.ts";
import { hidesPrivate } from "../privacy/audience.ts";
import { isPrivatePlace, type PrivacyRules, privacyOf } from "../privacy/coverage.ts";
import type { Collection } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import { allDescriptions, type Description } from "./descriptions.ts";
import { type FolderChoice, rankFolders } from "./folders.ts";
import type { Incoming } from "./incoming.ts";
import { memoryCollection } from "./memory/folder.ts";
import { paragraphsOf } from "./overlap.ts";

export type Survey = {
  view: View;
  privacy: PrivacyRules;
  /** The collections that may be written in, and their notes. */
  writable: Collection[];
  notes: Note[];
  /** The most alike first, from any collection in scope. */
  alike: Likeness[];
  /** The ids of the notes that are not private. */
  open: Set<number>;
  folders: FolderChoice[];
  descriptions: Description[];
};

const EMBEDDED_PARAGRAPHS = 16;

/** A remote embedder is not used: it is not yet known whether the text will be a private note. */
async function directionOf(workspace: Workspace, { text }: Incoming, signal?: AbortSignal): Promise<Direction | null> {
  const id = await workspace.store.embedder();
  try {
    const embedder = id === null ? null : await openEmbedder(workspace, id);
    if (!embedder || embedder.remote) return null;
    return directionFrom(
      embedder.id,
      await embedder.embed(paragraphsOf(text).slice(0, EMBEDDED_PARAGRAPHS), "passage", signal),
    );
  } catch (error) {
    signal?.throwIfAborted();
    const { message, fix } = toBrainError(error);
    workspace.notify({ type: "warning", message: `Comparing by words only. ${message}`, fix });
    return null;
  }
}

async function stillStanding(workspace: Workspace, { collections }: View, alike: Likeness[]): Promise<Likeness[]> {
  const verdicts = await checkDocuments(
    workspace,
    collections,
    alike.map(({ note }) => note),
  );
  return alike.filter(({ note }) => verdicts.get(note.id) !== "changed");
}

export async function survey(
  workspace: Workspace,
  incoming: Incoming,
  options: { collection?: string; signal?: AbortSignal },
): Promise<Survey> {
  const { config, data, store } = workspace;
  const { signal } = options;
  const named = options.collection ?? config.settings["ingest.collection"];
  const opened = await openView(workspace, { collections: named ? [named] : undefined, signal });
  // Nothing is filed into a message, or linked to one.
  const view = { ...opened, scope: { ...opened.scope, areItems: false } };
  const privacy = await privacyOf(workspace);
  const isHidden = (collection: string, path: string): boolean =>
    hidesPrivate(workspace) && isPrivatePlace(privacy, collection, path);
  const memories = (await memoryCollection(workspace))?.name;
  const writable = view.collections.filter(
    ({ kind, name, root }) =>
      kind === "folder" && name !== memories && !isHidden(name, "") && !agentFolderName(workspace.config.env, root!),
  );
  if (writable.length === 0) {
    const message = named
      ? `"${named}" is not a folder that can be filed in.`
      : "No folder of notes has been added to file in.";
    throw new BrainError("no-folder", { message, fix: "brain add ~/notes" });
  }
  const names = writable.map(({ name }) => name);
  const notes = await withFacts(store, await store.documents({ ...view.scope, collections: names }));
  const found = await notesLike(
    view,
    { title: incoming.title ?? "", text: incoming.text },
    await directionOf(workspace, incoming, signal),
  );
  // A copy is found by its bytes too, as one without a telling word would be missed among its many equals.
  const hashes = [incoming.text, incoming.text.trimEnd()].map((text) => contentHash(Buffer.from(text)));
  const copy = notes.find(({ hash }) => hashes.includes(hash));
  if (copy && !found.some(({ note }) => note.id === copy.id))
    found.unshift({ note: copy, text: incoming.text, words: 1, meaning: null, score: 1 });
  // A text that only a memory has is no repeat: the user may want it among their notes.
  const alike = (await stillStanding(workspace, view, found)).filter(({ note }) => !note.memory);
  const open = await store.documents({ ...view.scope, hidePrivate: privacy });
  const descriptions = (await allDescriptions(data)).filter(
    ({ collection, folder }) => names.includes(collection) && !isHidden(collection, folder),
  );
  const folders = rankFolders(incoming, notes, alike, descriptions);
  return { view, privacy, writable, notes, alike, open: new Set(open.map(({ id }) => id)), folders, descriptions };
}
