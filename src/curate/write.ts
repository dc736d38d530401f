/** The only code that writes among the user's notes. A note is always its old self or its new one, whatever fails. */
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { BrainError, errorCode, errorMessage, toBrainError } from "../errors.ts";
import { contentHash } from "../origins/pipeline-version.ts";
import { inside } from "../platform/real-path.ts";
import type { Collection } from "../store/collections.ts";

const TEMPORARY = /^\.brain-[\w-]+\.tmp$/;
const ABANDONED_MS = 60_000;

export function isEditable(path: string): boolean {
  return /\.(?:md|markdown|txt)$/i.test(path);
}

function exists(location: string): boolean {
  try {
    return fs.lstatSync(location, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** Where a path really is, links followed. Throws unless that is inside the collection, and not hidden. */
export function locate({ name, kind, root }: Collection, path: string): string {
  const refuse = (why: string): BrainError =>
    new BrainError("outside-collection", { message: `"${path}" ${why}.`, fix: `name a folder inside "${name}"` });
  if (kind !== "folder") throw refuse(`cannot be written, as "${name}" is not a folder`);
  if (!fs.existsSync(root!)) {
    throw new BrainError("path-not-found", { message: `${root}, the folder of "${name}", is gone.`, fix: "mount it" });
  }
  const parts = path.split("/");
  if (parts.some((part) => /^$|^\.|[\\\p{Cc}]/u.test(part)))
    throw refuse("is hidden, or is no path inside the collection");
  const realRoot = fs.realpathSync(root!);
  const missing: string[] = [];
  while (parts.length > 0 && !exists(join(realRoot, ...parts))) missing.unshift(parts.pop()!);
  const within = inside(realRoot, join(realRoot, ...parts));
  if (within === undefined) throw refuse("leads out of the collection, through a link");
  return join(realRoot, within, ...missing);
}

/** Null when there is no such file. */
export function bytesAt(location: string): Uint8Array | null {
  if (!exists(location)) return null;
  if (fs.statSync(location).isFile()) return fs.readFileSync(location);
  throw new BrainError("not-a-note", { message: `${location} is not a regular file.` });
}

export function hashOf(bytes: Uint8Array | null): string | null {
  return bytes && contentHash(bytes);
}

export function changedError(location: string): BrainError {
  const message = `${location} has changed since the filing was proposed. Nothing was written.`;
  return new BrainError("note-changed", { message, fix: "run brain ingest again" });
}

function writeSynced(temporary: string, bytes: Uint8Array, like: fs.Stats | undefined): void {
  const descriptor = fs.openSync(temporary, "wx", like ? 0o600 : 0o666);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (like) keepAccess(descriptor, like);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function keepAccess(descriptor: number, { mode, uid, gid }: fs.Stats): void {
  for (const keep of [(): void => fs.fchownSync(descriptor, uid, gid), (): void => fs.fchmodSync(descriptor, mode)]) {
    try {
      keep();
    } catch (error) {
      // Only root may give a file away, and some file systems have neither owners nor modes.
      if (!["EPERM", "ENOTSUP", "EINVAL"].includes(errorCode(error) ?? "")) throw error;
    }
  }
}

/** A hard link fails if the name is taken, where a rename would overwrite. Not every file system has them. */
function placeNew(temporary: string, location: string): void {
  try {
    fs.linkSync(temporary, location);
  } catch {
    if (exists(location)) throw changedError(location);
    fs.renameSync(temporary, location);
  }
}

/** What a killed run left. */
function sweep(folder: string): void {
  for (const name of fs.readdirSync(folder).filter((each) => TEMPORARY.test(each))) {
    const age = Date.now() - (fs.lstatSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (age > ABANDONED_MS) fs.rmSync(join(folder, name), { force: true });
  }
}

/** Puts `bytes` in place of the content with the hash `expected`. For either, null stands for no file. */
export function replaceFile(location: string, expected: string | null, bytes: Uint8Array | null): void {
  const folder = dirname(location);
  const temporary = join(folder, `.brain-${crypto.randomUUID()}.tmp`);
  try {
    fs.mkdirSync(folder, { recursive: true });
    sweep(folder);
    const old = fs.statSync(location, { throwIfNoEntry: false });
    // A rename asks only the folder's permission, and would pass over a note that was made read-only.
    if (old && (old.mode & 0o222) === 0) throw Object.assign(new Error("the note is read-only"), { code: "EACCES" });
    if (old) fs.accessSync(location, fs.constants.W_OK);
    if (bytes) writeSynced(temporary, bytes, old);
    // As late as can be: an editor takes no lock that could be waited for.
    if (hashOf(bytesAt(location)) !== expected) throw changedError(location);
    if (!bytes) fs.rmSync(location);
    else if (expected === null) placeNew(temporary, location);
    else fs.renameSync(temporary, location);
  } catch (cause) {
    if (cause instanceof BrainError) throw cause;
    const { code } = toBrainError(cause);
    const message = `${location} could not be written (${errorMessage(cause)}). No note was changed.`;
    const fix = code === "disk-full" ? "free some space" : "check the note and its folder, and their permissions";
    throw new BrainError(code === "internal" ? "write-failed" : code, { message, fix, cause });
  } finally {
    if (exists(temporary)) fs.rmSync(temporary);
  }
}
