/** What was asked and answered: single answers in the history, whole chats as sessions. */
import { join } from "node:path";
import type { Turn } from "../requests.ts";
import type { Config } from "../settings/config.ts";
import type { Source } from "../types.ts";
import { fileHistory } from "./history-files.ts";
import { postgresArchive } from "./postgres.ts";
import { fileSessions } from "./session-files.ts";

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

export type Conversation = {
  /** What was searched; null for every collection. */
  collections: string[] | null;
  turns: SavedTurn[];
  /** For a chat with `--from`: the absolute paths and addresses that are read again when it goes on. */
  from?: { sources: string[]; match?: string };
};

export type Session = Conversation & { name: string };

export interface Sessions {
  /** The most recently changed first. */
  names(): Promise<string[]>;
  read(name: string): Promise<Session | null>;
  save(session: Session): Promise<void>;
  remove(name: string): Promise<void>;
  /** The conversation that ended in the last answer, for `ask --continue` and `open`. */
  last(): Promise<Conversation | null>;
  setLast(conversation: Conversation | null): Promise<void>;
}

export type Archive = { history: History; sessions: Sessions };

/** The history is shared by all indexes, as the Go brain's was. Sessions name collections, so each index has its own. */
export function openArchive(config: Config): Archive {
  if (config.settings["database.url"]) return postgresArchive(config);
  const { paths, index } = config;
  return { history: fileHistory(paths.history), sessions: fileSessions(join(paths.home, "data", "sessions", index)) };
}
