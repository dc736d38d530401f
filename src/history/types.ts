/** What was asked and answered: single answers in the history, whole chats as sessions. */

import type { Turn } from "../requests.ts";
import type { Source } from "../types.ts";

/** One saved answer. A part that is not known is empty. */
export type HistoryEntry = {
  question: string;
  /** Local time, as `2026-04-18 09:30:00`. */
  date: string;
  /** `ask` or `chat`. */
  command: string;
  mode: string;
  model: string;
  collections: string[];
  /** Such as `1m5s`. */
  elapsed: string;
  answer: string;
  /** `path` starts with the collection. */
  sources: { path: string; score: number }[];
};

export interface History {
  /** Where the entries are kept, for a person to read. */
  readonly location: string;
  /** Returns the entry's name, which starts with its date. It never replaces another entry. */
  save(entry: HistoryEntry): Promise<string>;
  /** Newest first. Cheap, since no entry is read. */
  names(): Promise<string[]>;
  read(name: string): Promise<HistoryEntry | null>;
  remove(name: string): Promise<void>;
}

export type SavedTurn = Turn & {
  /** ISO 8601. */
  date: string;
  mode: string;
  model: string;
  /** Without their text, which the index has. */
  sources: Source[];
  /** The answer drew on a private note, so it must not be told to a remote model later. */
  private?: true;
};

export type SavedConversation = {
  /** What was searched; null for every collection. */
  collections: string[] | null;
  turns: SavedTurn[];
  /** For a chat with `--from`: the absolute paths and addresses that are read again when it goes on. */
  from?: { sources: string[]; match?: string };
};

export type Session = SavedConversation & { name: string };

export interface Sessions {
  /** The most recently changed first. */
  names(): Promise<string[]>;
  read(name: string): Promise<Session | null>;
  save(session: Session): Promise<void>;
  remove(name: string): Promise<void>;
  /** The conversation that ended in the last answer, for `ask --continue` and `open`. */
  last(): Promise<SavedConversation | null>;
  setLast(conversation: SavedConversation | null): Promise<void>;
}

export type Archive = { history: History; sessions: Sessions };
