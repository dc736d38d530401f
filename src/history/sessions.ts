/** Naming and finding saved chats, wherever they are kept. */
import { BrainError, usageError } from "../errors.ts";
import { localTime } from "../language/days.ts";
import { nearestWord } from "../language/spelling.ts";
import type { Notice } from "../types.ts";
import { slug } from "./format.ts";
import type { Session, Sessions } from "./types.ts";

const NAME_BYTES = 120;
const TOPIC_BYTES = 32;

/** A name that a user chose, in the form it is saved under. */
export function sessionName(given: string): string {
  const name = given.normalize();
  if (/^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. -]*$/u.test(name) && Buffer.byteLength(name) <= NAME_BYTES) return name;
  throw usageError(
    `"${given}" cannot name a session: use letters, digits, spaces, dots and dashes, up to ${NAME_BYTES} bytes.`,
  );
}

/** A name for a chat that was given none: the day and the first question. */
export async function freeName(sessions: Sessions, question: string): Promise<string> {
  const taken = new Set(await sessions.names());
  const start = slug(question, TOPIC_BYTES);
  const topic = start === slug(question, TOPIC_BYTES + 2) ? start : start.replace(/-[^-]*$/, "");
  const base = [localTime(new Date()).slice(0, 10), topic].filter(Boolean).join("-");
  let name = base;
  for (let count = 2; taken.has(name); count++) name = `${base}-${count}`;
  return name;
}

/** The whole name for a name or a unique part of one; without either, the latest session's. */
export async function findSessionName(sessions: Sessions, given?: string): Promise<string> {
  const names = await sessions.names();
  if (names.length === 0) throw new BrainError("not-found", { message: "No chat has been saved.", fix: "brain chat" });
  if (given === undefined) return names[0]!;
  const wanted = given.normalize();
  const matching = names.includes(wanted) ? [wanted] : names.filter((name) => wanted !== "" && name.includes(wanted));
  if (matching.length === 1) return matching[0]!;
  const fix = "brain sessions";
  if (matching.length > 1) {
    throw new BrainError("ambiguous", { message: `"${given}" is part of ${matching.length} sessions' names.`, fix });
  }
  const near = nearestWord(wanted, names);
  const message = `There is no session named "${given}".${near ? ` Did you mean "${near}"?` : ""}`;
  throw new BrainError("not-found", { message, fix });
}

export async function findSession(sessions: Sessions, given?: string): Promise<Session> {
  const name = await findSessionName(sessions, given);
  return (await sessions.read(name)) ?? { name, collections: null, turns: [] };
}

/** Every session, the latest first. One that cannot be read is reported and does not hide the others. */
export async function allSessions(sessions: Sessions, notify: (notice: Notice) => void): Promise<Session[]> {
  const found: Session[] = [];
  for (const name of await sessions.names()) {
    try {
      const session = await sessions.read(name);
      if (session) found.push(session);
    } catch (error) {
      if (!(error instanceof BrainError)) throw error;
      notify({ type: "warning", message: error.message, fix: error.fix });
    }
  }
  const lastDate = ({ turns }: Session): string => turns.at(-1)?.date ?? "";
  return found.sort((a, b) => Date.parse(lastDate(b)) - Date.parse(lastDate(a)));
}

export async function renameSession(sessions: Sessions, from: string, to: string): Promise<Session> {
  const session = await findSession(sessions, from);
  const name = sessionName(to);
  if (await sessions.read(name)) {
    throw new BrainError("name-taken", {
      message: `There is a session named "${name}" already.`,
      fix: "brain sessions",
    });
  }
  await sessions.save({ ...session, name });
  await sessions.remove(session.name);
  return { ...session, name };
}
