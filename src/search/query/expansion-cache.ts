/** Expanders' replies, a file each. They are kept out of the index, where saving one would wait for any writer. */
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Config } from "../../settings/config.ts";
import { isInMemory } from "../../store/open.ts";

const FORMAT = 1;
const MOST_ENTRIES = 1000;

function folderOf({ paths, index }: Config): string {
  return join(paths.home, "cache", "expansions", index);
}

function fileOf(config: Config, key: string[]): string {
  return join(folderOf(config), `${Bun.SHA256.hash(JSON.stringify([FORMAT, ...key]), "hex")}.txt`);
}

export function cachedReply(config: Config, key: string[]): string | undefined {
  try {
    return readFileSync(fileOf(config, key), "utf8");
  } catch {
    return undefined;
  }
}

export function cacheReply(config: Config, key: string[], reply: string): void {
  if (isInMemory(config)) return;
  const [folder, file] = [folderOf(config), fileOf(config, key)];
  const temporary = `${file}.${process.pid}`;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  try {
    writeFileSync(temporary, reply, { mode: 0o600 });
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
  const paths = readdirSync(folder).map((name) => join(folder, name));
  if (paths.length <= MOST_ENTRIES) return;
  const dated = paths.map((path) => ({ path, time: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
  for (const { path } of dated.sort((a, b) => a.time - b.time).slice(0, MOST_ENTRIES / 2))
    rmSync(path, { force: true });
}

/** Entries come from queries alone, but a query may quote a note that is to be forgotten. */
export function purgeExpansions(config: Config): void {
  rmSync(folderOf(config), { recursive: true, force: true });
}
