/** What a caller asks of `ingest`, and the proposal that it gets back. */

import type { Note, NoteRef } from "../graph/notes.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Conflict } from "./conflicts.ts";
import type { FolderChoice } from "./folders.ts";
import type { Incoming } from "./incoming.ts";
import type { Survey } from "./survey.ts";

export type FilingOptions = {
  /** Default: the setting `ingest.collection`, or else the collection with the most similar notes. */
  collection?: string;
  /** Makes a new note in this folder of the collection; `.` is its top. */
  folder?: string;
  /** Adds to this note. */
  into?: string;
  /** Makes a new note, even of a repeat. */
  asNew?: boolean;
  /** Suggests tags and links without writing them. */
  plain?: boolean;
  model?: string;
  signal?: AbortSignal;
};

export type Proposal = {
  action: "repeat" | "append" | "new";
  /** The note that is repeated, added to or made. */
  collection: string;
  path: string;
  reason: string;
  decidedBy: "similarity" | "model" | "user";
  /** The likeliest folders for a new note, the best first. */
  folders: FolderChoice[];
  tags: string[];
  links: NoteRef[];
  conflicts: Conflict[];
  /** The text that would be written, and the same as a unified diff. Empty for a repeat. */
  added: string;
  diff: string;
  /** The hash of the note that would be added to; otherwise null. */
  base: string | null;
};

/** What each step of a proposal works from. */
export type Filing = { workspace: Workspace; incoming: Incoming; survey: Survey; options: FilingOptions };
export type Change = Pick<Proposal, "collection" | "path" | "added" | "diff" | "base">;

export type Suggestions = { tags: string[]; links: Note[] };
