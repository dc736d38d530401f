/** Opens the stores that a configuration names. */

import { join } from "node:path";
import type { Config } from "../settings/config.ts";
import { openSqliteData, refuseEmptied } from "./sqlite/data.ts";
import { IN_MEMORY } from "./sqlite/database.ts";
import { deleteSqliteStore, openSqliteStore } from "./sqlite/store.ts";
import type { Audience, Workspace } from "./workspace.ts";

const postgres = (): Promise<typeof import("./postgres/store.ts")> => import("./postgres/store.ts");

async function openStores(config: Config): Promise<Pick<Workspace, "store" | "data">> {
  if (config.settings["database.url"]) return (await postgres()).openPostgres(config);
  refuseEmptied(config.paths.data, config.paths.index);
  const data = openSqliteData(config.paths.data);
  try {
    const libraries = config.settings["search.sqlite_vec"] ? join(config.paths.home, "lib") : null;
    return { data, store: await openSqliteStore(config.paths.index, libraries) };
  } catch (error) {
    await data.close();
    throw error;
  }
}

export async function openWorkspace(
  config: Config,
  notify: Workspace["notify"] = () => {},
): Promise<Workspace & AsyncDisposable> {
  const audience: Audience = { privateNotes: "local", secrets: "local" };
  const workspace = { config, notify, audience, ...(await openStores(config)) };
  return { ...workspace, [Symbol.asyncDispose]: () => closeWorkspace(workspace) };
}

/** The same settings with the index in this Postgres database, or with an empty URL in SQLite. */
export function withDatabase(config: Config, url: string): Config {
  return { ...config, settings: { ...config.settings, "database.url": url } };
}

/** The same settings and models, with an index that lives in memory and leaves nothing behind. */
export function inMemory(config: Config): Config {
  return { ...withDatabase(config, ""), paths: { ...config.paths, index: IN_MEMORY, data: IN_MEMORY } };
}

/** Whether other processes, the host among them, cannot see this index. */
export function isInMemory(config: Config): boolean {
  return config.paths.index === IN_MEMORY;
}

export async function closeWorkspace({ store, data }: Workspace): Promise<void> {
  await store.close();
  await data.close();
}

/** Deletes an index that cannot be opened, so that it can be built again. Collections and other data stay. */
export async function discardIndex(config: Config): Promise<void> {
  if (config.settings["database.url"]) await (await postgres()).discardPostgresIndex(config);
  else deleteSqliteStore(config.paths.index);
}
