/** Reads the collections of the Go `brain`'s index, and never writes beside it. */

import { Database } from "bun:sqlite";
import { constants, copyFileSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import { BrainError, errorMessage } from "../../errors.ts";
import { ALL_FORMATS } from "../../formats/formats.ts";
import { splitGlobs } from "../../platform/glob.ts";
import { type Config, userPath } from "../../settings/config.ts";
import type { Collection } from "../../store/collections.ts";
import { goIndexPath } from "./first-use.ts";

type Row = { name: string; path: string; glob_pattern: string | null; context: string | null };

const LONGEST_NAME = 90;

export function readGoCollections(config: Config): Collection[] {
  const taken = new Set<string>();
  return readRows(config).map((row) => ({
    name: freeName(String(row.name), taken),
    kind: "folder",
    root: userPath(row.path, config.env),
    // Its mask is kept even where it was the default, so that no kind of file reaches a model that did not before.
    mask: splitGlobs([row.glob_pattern || "**/*.{txt,md}"]),
    exclude: [],
    formats: ALL_FORMATS,
    context: row.context ?? "",
    embed: true,
  }));
}

/** From a copy: SQLite creates and changes `-shm` and `-wal` files even to read, and the log may contain the last rows. */
function readRows(config: Config): Row[] {
  const file = goIndexPath(config);
  mkdirSync(config.paths.home, { recursive: true, mode: 0o700 });
  const folder = mkdtempSync(join(config.paths.home, "takeover-"));
  try {
    const [original, copy] = [realpathSync(file), join(folder, "index.db")];
    for (const suffix of ["", "-wal"]) {
      if (existsSync(original + suffix)) copyFileSync(original + suffix, copy + suffix, constants.COPYFILE_FICLONE);
    }
    using db = new Database(copy);
    return db.query<Row, []>("SELECT name, path, glob_pattern, context FROM collections WHERE path != ''").all();
  } catch (cause) {
    throw new BrainError("go-index-unreadable", {
      message: `The Go brain's index at ${file} could not be read (${errorMessage(cause)}), so nothing was taken over.`,
      fix: "brain add FOLDER",
      cause,
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The Go `brain` allowed any name. Here a name is the first part of a cited path. */
function freeName(wanted: string, taken: Set<string>): string {
  const plain = wanted.normalize().replace(/[/\p{Cc}]|^\s*\.+\s*$/gu, "-");
  const base = plain.slice(0, LONGEST_NAME).toWellFormed().trim() || "notes";
  let name = base;
  for (let number = 2; taken.has(name); number++) name = `${base}-${number}`;
  taken.add(name);
  return name;
}
