/** The numbered list that was shown last, for `open N`. It names no note and quotes none, so nothing need be purged. */

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { citationName } from "../document/citations.ts";
import { BrainError, errorMessage } from "../errors.ts";
import { placeFile, readJson } from "../platform/files.ts";
import { type NoteName, nameOf } from "../store/documents.ts";
import { shortHash } from "../store/keys.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Hit } from "../types.ts";

/** A hit, or without an id a line of a note. */
export type Entry = Pick<Hit, "collection" | "path" | "item" | "startLine" | "page"> &
  Partial<Pick<Hit, "id" | "heading">>;
type Saved = Pick<Entry, "id" | "startLine" | "page"> & { note: string };

function fileOf({ config }: Workspace): string {
  return join(config.paths.home, "lists", `${config.index}.json`);
}

function hashOf(note: NoteName): string {
  return shortHash(citationName(note));
}

/** Null forgets the list. One that cannot be saved has still been shown, so this never fails. */
export function rememberList(workspace: Workspace, entries: Entry[] | null): void {
  if (workspace.adhoc) return;
  const file = fileOf(workspace);
  const saved = entries?.map(
    (each): Saved => ({ id: each.id, startLine: each.startLine, page: each.page, note: hashOf(each) }),
  );
  try {
    if (!saved) return void rmSync(file, { force: true });
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    placeFile(file, (draft) => writeFileSync(draft, JSON.stringify(saved), { mode: 0o600 }));
  } catch (error) {
    workspace.notify({ type: "debug", message: `The list was not saved for brain open: ${errorMessage(error)}` });
  }
}

/** Entry `number`, from 1; null when no list is remembered. */
export async function listedEntry(workspace: Workspace, number: number): Promise<Entry | null> {
  const { store } = workspace;
  const list = readJson(fileOf(workspace));
  if (!Array.isArray(list)) return null;
  const saved: Saved | undefined = list[number - 1];
  if (!saved) {
    throw new BrainError("not-found", { message: `There is no source ${number}; the last list has ${list.length}.` });
  }
  const passage = saved.id ? await store.passageByPublicId(saved.id, {}) : null;
  const candidates = await (passage ? store.documentsById([passage.documentId], {}) : store.documents({}));
  const note = candidates.find((each) => hashOf(each) === saved.note);
  if (note) return { ...saved, ...nameOf(note), heading: passage?.heading };
  throw new BrainError("not-found", { message: `The note of number ${number} has been moved or removed since.` });
}
