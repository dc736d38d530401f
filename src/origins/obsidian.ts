/** What an Obsidian vault's own settings say is not a note. */

import { join } from "node:path";
import { readJson } from "../platform/files.ts";

function setting(vault: string, file: string, key: string): unknown {
  return Object(readJson(join(vault, ".obsidian", file)))[key];
}

/** As paths inside the vault, each with a final slash. */
export function templateFolders(vault: string): string[] {
  return [
    setting(vault, "templates.json", "folder") ?? "Templates",
    setting(vault, "plugins/templater-obsidian/data.json", "templates_folder"),
  ].flatMap((folder) => (typeof folder === "string" ? `${folder.normalize().replace(/^\/|\/$/g, "")}/` : []));
}

/** The paths of the files that were opened last. */
export function lastOpened(vault: string): string[] {
  return [setting(vault, "workspace.json", "lastOpenFiles")].flat().filter((path) => typeof path === "string");
}

/** Gives the reason for leaving out a path inside the vault. A folder's path ends in a slash. */
export function vaultRule(vault: string): (path: string) => string | undefined {
  const templates = templateFolders(vault);
  const filters = [setting(vault, "app.json", "userIgnoreFilters")].flat().flatMap(filterTest);
  return (written) => {
    const path = written.normalize();
    if (templates.includes(path)) return "contains Obsidian's templates";
    return filters.some((matches) => matches(path)) ? "is among Obsidian's excluded files" : undefined;
  };
}

/** A filter is the start of a path, or a regular expression between slashes. Case matters in neither. */
function filterTest(filter: unknown): ((path: string) => boolean)[] {
  if (typeof filter !== "string" || filter === "") return [];
  if (!/^\/.+\/$/.test(filter)) return [(path) => path.toLowerCase().startsWith(filter.normalize().toLowerCase())];
  try {
    const pattern = new RegExp(filter.slice(1, -1), "i");
    return [(path) => pattern.test(path)];
  } catch {
    return [];
  }
}
