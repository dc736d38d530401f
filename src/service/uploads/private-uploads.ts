/**
 * Uploads that turned out to be private. No token may read one, but the token that sent it knows its name already, and
 * may replace or delete it.
 */

import { noSuch } from "../../errors.ts";
import { deleteStored, getStored } from "../../indexing/stored.ts";
import { withoutPrivate } from "../../privacy/audience.ts";
import { type KeyValueTable, scanTable } from "../../store/data.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { Hit } from "../../types.ts";
import { hiddenAmong } from "../documents.ts";

type Note = Pick<Hit, "collection" | "path">;
type Guest = { seesPrivate: boolean; mayUse(collection: string): boolean };
/** `modified` tells this upload from a later one of the same name, which may be another token's. */
type Sent = Note & { modified: string };

export class PrivateUploads {
  /** By `owner/collection/path`. */
  private readonly table: KeyValueTable<Sent>;

  constructor(private readonly workspace: Workspace) {
    this.table = workspace.data.table("private-uploads");
  }

  /** Called once an upload is stored. Returns whether it is private. */
  async record(owner: string, note: Note): Promise<boolean> {
    const item = await getStored(this.workspace, note.collection, note.path);
    if (!item || (await hiddenAmong(withoutPrivate(this.workspace), [note], {})).size === 0) return false;
    await this.table.put(keyOf(owner, note), { ...note, modified: item.modified });
    return true;
  }

  async isOwn(owner: string, note: Note): Promise<boolean> {
    const sent = await this.table.get(keyOf(owner, note));
    return sent !== null && (await this.isCurrent(sent));
  }

  /** Those that the token cannot see in any other way. */
  async list(owner: string, guest: Guest): Promise<Note[]> {
    const notes: Note[] = [];
    for await (const { value } of scanTable(this.table, `${owner}/`)) {
      const { collection, path } = value;
      if (guest.mayUse(collection) && (await this.isCurrent(value))) notes.push({ collection, path });
    }
    return guest.seesPrivate ? [] : [...(await hiddenAmong(withoutPrivate(this.workspace), notes, {}))];
  }

  async delete(owner: string, guest: Guest, note: Note): Promise<void> {
    if (!guest.mayUse(note.collection) || !(await this.isOwn(owner, note)))
      throw noSuch("private upload of this token's");
    await deleteStored(this.workspace, note.collection, note.path);
    await this.table.delete(keyOf(owner, note));
  }

  async rename(from: string, to: string): Promise<void> {
    for await (const { key, value } of scanTable(this.table)) {
      if (value.collection !== from) continue;
      const moved = { ...value, collection: to };
      await this.table.put(keyOf(key.split("/")[0]!, moved), moved);
      await this.table.delete(key);
    }
  }

  /** Drops the names of those that have been deleted or replaced since. */
  async prune(): Promise<void> {
    for await (const { key, value } of scanTable(this.table))
      if (!(await this.isCurrent(value))) await this.table.delete(key);
  }

  private async isCurrent({ collection, path, modified }: Sent): Promise<boolean> {
    return (await getStored(this.workspace, collection, path))?.modified === modified;
  }
}

function keyOf(owner: string, { collection, path }: Note): string {
  return `${owner}/${collection.normalize()}/${path}`;
}
