/** Taking things out of the history and the sessions: what is too old, and what came from a forgotten note. */

import { DAY_MS, localTime } from "../language/days.ts";
import type { Workspace } from "../store/workspace.ts";
import { openArchive } from "./archive.ts";
import { answerMatcher, type Forgotten, listsForgottenTag, mentionMatcher } from "./forgotten.ts";
import { dateOfName } from "./format.ts";
import type { ListedEntry } from "./history.ts";
import { allSessions } from "./sessions.ts";
import type { Archive, SavedConversation, SavedTurn } from "./types.ts";

type Caller = Pick<Workspace, "config" | "notify">;

/** Drops turns from every saved conversation, and a conversation that has none left. Returns the sessions' count. */
async function dropTurns(
  { sessions }: Archive,
  notify: Caller["notify"],
  drops: (turn: SavedTurn, conversation: SavedConversation) => boolean,
): Promise<number> {
  const kept = (conversation: SavedConversation): SavedTurn[] =>
    conversation.turns.filter((turn) => !drops(turn, conversation));
  let dropped = 0;
  for (const session of (await allSessions(sessions, notify)).reverse()) {
    const turns = kept(session);
    dropped += session.turns.length - turns.length;
    if (turns.length === 0) await sessions.remove(session.name);
    else if (turns.length < session.turns.length) await sessions.save({ ...session, turns });
  }
  // It is only a copy, so one that cannot be read may go too.
  const last = await sessions.last().catch(() => null);
  if (!last || kept(last).length < last.turns.length) await sessions.setLast(null);
  return dropped;
}

/** Removes every saved answer and chat turn that had one of these notes among its sources, and counts them. */
export async function purgeNotes(
  { config, notify }: Caller,
  forgotten: Forgotten,
): Promise<{ answers: number; turns: number }> {
  const archive = openArchive(config);
  const isMeant = mentionMatcher(forgotten);
  let answers = 0;
  for (const name of await archive.history.names()) {
    const entry = await archive.history.read(name);
    if (!entry || !(entry.sources.some(({ path }) => isMeant(path, entry.date)) || listsForgottenTag(forgotten, entry)))
      continue;
    await archive.history.remove(name);
    answers++;
  }
  return { answers, turns: await dropTurns(archive, notify, answerMatcher(forgotten)) };
}

/** Removes answers older than `history.keep_days`, and chats that have been idle for as long. */
export async function purgeExpired({ config, notify }: Caller): Promise<void> {
  const days = config.settings["history.keep_days"];
  if (days === 0) return;
  const archive = openArchive(config);
  const limit = new Date(Date.now() - days * DAY_MS);
  const oldest = localTime(limit);
  for (const name of await archive.history.names()) if (dateOfName(name) < oldest) await archive.history.remove(name);
  await dropTurns(archive, notify, (_, { turns }) => new Date(turns.at(-1)!.date) < limit);
}

/** Deletes a saved answer, and with it the copy that `ask --continue` would use. A chat keeps its own turns. */
export async function removeEntry({ history, sessions }: Archive, { name, answer }: ListedEntry): Promise<void> {
  await history.remove(name);
  const last = await sessions.last().catch(() => null);
  if (last?.turns.some((turn) => turn.answer === answer)) await sessions.setLast(null);
}
