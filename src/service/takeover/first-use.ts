/** Notices the Go `brain`'s index. Every command that opens an index runs this, so it usually costs one `stat`. */
import { existsSync } from "node:fs";
import { type Config, userPath } from "../../settings/config.ts";
import { collectionTable } from "../../store/collections.ts";
import type { DataStore, KeyValueTable } from "../../store/data.ts";
import type { Workspace } from "../../store/workspace.ts";

/** Where the Go `brain` keeps the index of this name, whether or not it is there. */
export function goIndexPath({ env, index }: Config): string {
  return userPath(
    env.RECALL_DB_PATH || (index === "default" ? "~/.recall/index.db" : `~/.recall/indexes/${index}.db`),
    env,
  );
}

/** When each Go index was taken over or declined, by its path, so that removed collections do not come back. */
export function takeoverTable(data: DataStore): KeyValueTable<{ at: string }> {
  return data.table("takeovers");
}

/** Whether there is a Go index that has not been dealt with, and no collection of our own. */
export async function canTakeOver({ config, data }: Workspace): Promise<boolean> {
  const file = goIndexPath(config);
  // A database may be a team's, and one person's old notes must not be copied into it unasked.
  if (config.settings["database.url"]) return false;
  if (!config.settings.takeover || !existsSync(file)) return false;
  return (await collectionTable(data).list({ limit: 1 })).length === 0 && !(await takeoverTable(data).get(file));
}
