/** Searches in the host, whose code is compiled and whose index is open: several times quicker than a new process. */
import { statSync } from "node:fs";
import { findCollections } from "../collections.ts";
import type { Config } from "../config.ts";
import { closeWorkspace, openWorkspace } from "../open.ts";
import type { SearchOptions } from "../requests.ts";
import { type Preview, previewsOf } from "../search/preview.ts";
import { search } from "../search/search.ts";
import type { Notice, SearchResult } from "../types.ts";
import type { Workspace } from "../workspace.ts";
import type { Call } from "./handlers.ts";
import { currentBuild } from "./protocol.ts";

/** `room` is the length of a preview, or 0 for none. `zone` is the caller's offset from UTC, which decides what "yesterday" means. */
export type SearchInput = {
  query: string;
  options: Omit<SearchOptions, "signal">;
  room: number;
  zone: number;
  build: string;
};
export type SearchOutput = { result: SearchResult; previews: Preview[]; notices: Notice[] } | null;

const KEPT_OPEN_MS = 5 * 60_000;

const open = new Map<string, { workspace: Promise<Workspace>; timer: Timer }>();

/** An index that was deleted and built again is another file under the same name. */
function identityOf({ paths, settings }: Config): string {
  return [statSync(paths.index).ino, statSync(paths.data).ino, settings["search.sqlite_vec"], paths.index].join(" ");
}

function workspaceFor(config: Config): Promise<Workspace> {
  const key = identityOf(config);
  let entry = open.get(key);
  if (!entry) {
    const workspace = openWorkspace(config);
    const forget = (): boolean => open.delete(key);
    workspace.catch(forget);
    const close = (): unknown => forget() && workspace.then(closeWorkspace, () => {});
    entry = { workspace, timer: setTimeout(close, KEPT_OPEN_MS).unref() };
    open.set(key, entry);
  }
  entry.timer.refresh();
  return entry.workspace;
}

/** Null when the caller had better search by itself. */
export async function searchHere(
  { query, options, room, zone, build }: SearchInput,
  { config, signal }: Call,
): Promise<SearchOutput> {
  // Another build may share this host's models, but must get the results of its own code.
  if (build !== currentBuild(false) || zone !== new Date().getTimezoneOffset()) return null;
  const notices: Notice[] = [];
  const workspace = { ...(await workspaceFor(config)), config, notify: (notice: Notice) => void notices.push(notice) };
  if ((await findCollections(workspace.data)).length === 0) return null;
  const result = await search(workspace, query, { ...options, signal });
  return { result, previews: room > 0 ? previewsOf(result, room) : [], notices };
}
