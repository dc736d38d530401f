/** The folders around a collection whose ignore files speak for it too, and how git compares names there. */
import { existsSync, lstatSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The folder itself, then each above it. */
function upwards(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upwards(dirname(folder))];
}

function nearestWith(folders: string[], name: string): number {
  return folders.findIndex((folder) => existsSync(join(folder, name)));
}

/**
 * Innermost first, each with those of its files that count: git's up to the top of the repository, Obsidian's at the
 * top of the vault, and brain's own anywhere.
 */
export function parentsOf(root: string): { folder: string; has(name: string): boolean }[] {
  const folders = upwards(root);
  const [repository, vault] = [nearestWith(folders, ".git"), nearestWith(folders, ".obsidian")];
  const counts = (name: string, at: number): boolean =>
    name === ".obsidian" ? at === vault : name !== ".gitignore" || at <= (repository < 0 ? vault : repository);
  // A link whose target is away is still a file with rules in it.
  const has = (folder: string, name: string): boolean =>
    lstatSync(join(folder, name), { throwIfNoEntry: false }) !== undefined;
  return folders
    .map((folder, at) => ({ folder, has: (name: string) => counts(name, at) && has(folder, name) }))
    .slice(1);
}

/** As `core.ignorecase` says. Outside a repository, as git would set it on this system's usual disk. */
export function gitIgnoresCase(folder: string): boolean {
  const folders = upwards(folder);
  const top = folders[nearestWith(folders, ".git")];
  if (top === undefined) return process.platform === "darwin";
  try {
    let git = join(top, ".git");
    // A worktree's or a submodule's `.git` is a file that names the real folder.
    if (statSync(git).isFile()) git = resolve(top, readFileSync(git, "utf8").replace("gitdir:", "").trim());
    if (existsSync(join(git, "commondir"))) git = resolve(git, readFileSync(join(git, "commondir"), "utf8").trim());
    return /^\s*ignorecase\s*(?:=\s*"?(?:true|yes|on|1)\b|$)/im.test(readFileSync(join(git, "config"), "utf8"));
  } catch {
    return false;
  }
}
