/** The saved answers and chats. They need the settings alone, and no open index. */

import { openArchive } from "../history/archive.ts";
import type { ListedEntry } from "../history/history.ts";
import { containsWords, findEntry, listEntries } from "../history/history.ts";
import { removeEntry } from "../history/purge.ts";
import { allSessions, findSession, findSessionName, renameSession, sessionName } from "../history/sessions.ts";
import type { Archive, SavedConversation, Session } from "../history/types.ts";
import type { Config } from "../settings/config.ts";
import type { Workspace } from "../store/workspace.ts";

export { formatEntry } from "../history/format.ts";
export type { ListedEntry } from "../history/history.ts";
export type { Sent } from "../history/sent.ts";
export type { HistoryEntry, SavedConversation, SavedTurn, Session } from "../history/types.ts";

export type SessionSummary = { name: string; turns: number; updated: string; question: string };

export class PastAnswers {
  private readonly archive: Archive;

  constructor(config: Config) {
    this.archive = openArchive(config);
  }

  get location(): string {
    return this.archive.history.location;
  }

  /** The newest that contain every word of the query. */
  answers(limit: number, query = ""): Promise<ListedEntry[]> {
    return listEntries(this.archive.history, limit, query);
  }

  /** By its position, its file's name, or a unique part of that. */
  answer(id: string): Promise<ListedEntry> {
    return findEntry(this.archive.history, id);
  }

  async removeAnswers(entries: ListedEntry[]): Promise<void> {
    for (const entry of entries) await removeEntry(this.archive, entry);
  }

  /** The conversation that ended in the last answer. */
  last(): Promise<SavedConversation | null> {
    return this.archive.sessions.last();
  }

  sessionNames(): Promise<string[]> {
    return this.archive.sessions.names();
  }

  /** Those with a turn that contains every word of the query, the latest first. */
  async sessions(query: string, notify: Workspace["notify"]): Promise<SessionSummary[]> {
    const matches = containsWords(query);
    return (await allSessions(this.archive.sessions, notify)).flatMap(({ name, turns }) => {
      const turn = turns.find(({ question, answer }) => matches(`${question}\n${answer}`));
      return turn ? { name, turns: turns.length, updated: turns.at(-1)!.date, question: turn.question } : [];
    });
  }

  /** By a unique part of its name; without one, the latest. */
  findSession(part?: string): Promise<Session> {
    return findSession(this.archive.sessions, part);
  }

  sessionNamed(name: string): Promise<Session | null> {
    return this.archive.sessions.read(sessionName(name));
  }

  renameSession(from: string, to: string): Promise<{ name: string }> {
    return renameSession(this.archive.sessions, from, to);
  }

  /** Returns their whole names. */
  async removeSessions(parts: string[]): Promise<string[]> {
    const names = [...new Set(await Promise.all(parts.map((part) => findSessionName(this.archive.sessions, part))))];
    for (const name of names) await this.archive.sessions.remove(name);
    return names;
  }
}
