/** The log of which notes went to which remote model, and when. It stays on this machine and has none of their text. */

import { appendFileSync, existsSync, mkdirSync, renameSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { citationName } from "../document/citations.ts";
import { BrainError, errorMessage } from "../errors.ts";
import { acquire, fileLock } from "../platform/file-lock.ts";
import { readJsonLines } from "../platform/files.ts";
import type { Config } from "../settings/config.ts";
import type { NoteName } from "../store/documents.ts";
import { nameOf } from "../store/documents.ts";
import { isInMemory } from "../store/open.ts";
import type { Workspace } from "../store/workspace.ts";
import { writeDraft } from "./draft.ts";

/** `to` is `provider:model`, and `purpose` a task such as `answer`, `embed` or `rerank`. */
export type Recipient = { to: string; purpose: string; destination?: string };

/** The hash, of the note's bytes, lets `forget` find the entries of a note that has moved. */
export type SentNote = NoteName & { hash?: string };
export type Sent = Recipient & { date: string; notes: SentNote[] };

/** Past this, the older half is dropped. */
const MOST_BYTES = 32 * 1024 * 1024;
const LOCK_WAIT_MS = 5000;

function logFile({ paths, index }: Config): string {
  return join(paths.home, "data", "sent", `${index}.jsonl`);
}

async function lockLog(file: string): Promise<AsyncDisposable> {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const lock = await acquire(fileLock(`${file}.lock`), LOCK_WAIT_MS);
  if (lock) return lock;
  throw new BrainError("busy", { message: `Another process keeps ${file} locked.`, fix: "try again" });
}

function rewrite(file: string, entries: Sent[]): void {
  using draft = writeDraft(dirname(file), entries.map((entry) => `\n${JSON.stringify(entry)}`).join(""));
  renameSync(draft.path, file);
}

/** Oldest first. */
export function readSent(config: Config): Sent[] {
  return readJsonLines(logFile(config));
}

/** An index in memory leaves nothing behind. What `--from` sends joins the log of the home's index, if there is one. */
function hasLog({ config, adhoc }: Workspace): boolean {
  if (!isInMemory(config)) return true;
  return (
    adhoc === true &&
    [`${config.index}.db`, "settings"].some((name) => existsSync(join(config.paths.home, "data", name)))
  );
}

export async function logSent(workspace: Workspace, to: Recipient, sent: SentNote[]): Promise<void> {
  const { config, notify } = workspace;
  if (!hasLog(workspace)) return;
  const byName = new Map(sent.map((note) => [citationName(note), { ...nameOf(note), hash: note.hash }]));
  const entry: Sent = { date: new Date().toISOString(), ...to, notes: [...byName.values()] };
  const file = logFile(config);
  try {
    await using _lock = await lockLog(file);
    appendFileSync(file, `\n${JSON.stringify(entry)}`, { mode: 0o600 });
    if (statSync(file).size <= MOST_BYTES) return;
    const all = readSent(config);
    rewrite(file, all.slice(all.length / 2));
  } catch (error) {
    notify({ type: "warning", message: `What was sent could not be logged: ${errorMessage(error)}` });
  }
}

/** Takes these notes out of every entry, and drops an entry that has no other. */
export async function purgeSent(config: Config, isForgotten: (note: SentNote, date: string) => boolean): Promise<void> {
  if (!readSent(config).some(({ notes, date }) => notes.some((note) => isForgotten(note, date)))) return;
  await using _lock = await lockLog(logFile(config));
  const rest = readSent(config).map((entry) => ({
    ...entry,
    notes: entry.notes.filter((note) => !isForgotten(note, entry.date)),
  }));
  rewrite(
    logFile(config),
    rest.filter(({ notes }) => notes.length > 0),
  );
}
