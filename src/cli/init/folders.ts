/** Folders that probably contain the user's notes. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Env, userHome } from "../../settings/config.ts";
import { vaultOf } from "../open-note.ts";

export type Candidate = { path: string; because: string };

const USUAL_NAMES = ["notes", "Notes", "Documents/notes", "Documents/Notes"];

/** Whatever cannot be read is simply not offered. */
function attempt<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

/** The vaults that Obsidian lists, the last one opened first. */
function knownVaults(env: Env): string[] {
  const home = userHome(env);
  const folders = [env.XDG_CONFIG_HOME || join(home, ".config"), join(home, "Library/Application Support")];
  return folders.flatMap((folder) =>
    attempt(() => {
      const { vaults } = JSON.parse(readFileSync(join(folder, "obsidian/obsidian.json"), "utf8"));
      const listed = Object.values<{ path: string; ts?: number }>(vaults);
      return listed.sort((a, b) => (b.ts ?? 0) - (a.ts ?? 0)).map(({ path }) => path);
    }),
  );
}

/** The likeliest first. */
export function likelyFolders(env: Env, here: string): Candidate[] {
  const home = userHome(env);
  const holdsNotes = here !== home && attempt(() => readdirSync(here)).some((name) => name.endsWith(".md"));
  const candidates: Candidate[] = [
    ...[vaultOf(here) ?? [], ...knownVaults(env)].flat().map((path) => ({ path, because: "an Obsidian vault" })),
    ...USUAL_NAMES.map((name) => ({ path: join(home, name), because: "named like notes" })),
    ...(holdsNotes ? [{ path: here, because: "the present folder" }] : []),
  ];
  // By inode, since `notes` and `Notes` are one folder on macOS.
  const seen = new Set<number>();
  return candidates.flatMap((candidate) =>
    attempt(() => {
      const stats = statSync(candidate.path);
      const isNew = stats.isDirectory() && !seen.has(stats.ino);
      seen.add(stats.ino);
      return isNew ? [candidate] : [];
    }),
  );
}
