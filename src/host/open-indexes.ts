/** The indexes that the host keeps open between searches. */
import { statSync } from "node:fs";
import type { Config } from "../config.ts";
import { closeWorkspace, openWorkspace } from "../open.ts";
import type { Workspace } from "../workspace.ts";

const KEPT_OPEN_MS = 5 * 60_000;

const open = new Map<string, { workspace: Promise<Workspace>; timer: Timer }>();

/** An index that was deleted and built again is another file under the same name. */
function identityOf({ paths, settings }: Config): string {
  return [statSync(paths.index).ino, statSync(paths.data).ino, settings["search.sqlite_vec"], paths.index].join(" ");
}

export function workspaceFor(config: Config): Promise<Workspace> {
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
