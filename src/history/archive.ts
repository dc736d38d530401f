/** Opens the history and the sessions where the settings keep them. */
import { join } from "node:path";
import type { Config } from "../settings/config.ts";
import { fileHistory } from "./history-files.ts";
import { postgresArchive } from "./postgres.ts";
import { fileSessions } from "./session-files.ts";
import type { Archive } from "./types.ts";

/** The history is shared by all indexes, as the Go brain's was. Sessions name collections, so each index has its own. */
export function openArchive(config: Config): Archive {
  if (config.settings["database.url"]) return postgresArchive(config);
  const { paths, index } = config;
  return { history: fileHistory(paths.history), sessions: fileSessions(join(paths.home, "data", "sessions", index)) };
}
