/** The history and the sessions of an index in Postgres. The store's code loads on first use. */
import type { Config } from "../settings/config.ts";
import type { ArchiveTables } from "../store/postgres/archive.ts";
import { entryName } from "./format.ts";
import type { Archive, HistoryEntry, SavedConversation } from "./types.ts";

/** Each home on each machine has a last conversation of its own. No session's name starts with a dot. */
function lastName({ paths }: Config): string {
  return `.last ${Bun.hash(`${process.getBuiltinModule("node:os").hostname()} ${paths.home}`).toString(36)}`;
}

/** Unlike the history in files, this one belongs to its index, as two teams may share a database. */
export function postgresArchive(config: Config): Archive {
  const { archiveTables }: typeof import("../store/postgres/archive.ts") = require("../store/postgres/archive.ts");
  const { location, history, sessions }: ArchiveTables<HistoryEntry, SavedConversation> = archiveTables(config);
  const last = lastName(config);
  const write = (name: string, { collections, turns, from }: SavedConversation): Promise<void> =>
    sessions.put(name, { collections, turns, from });
  return {
    history: {
      location,
      names: history.names,
      read: history.get,
      remove: history.delete,
      async save(entry) {
        for (let attempt = 1; ; attempt++) {
          const name = entryName(entry, attempt);
          if (await history.add(name, entry)) return name;
        }
      },
    },
    sessions: {
      names: async () => (await sessions.names()).filter((name) => !name.startsWith(".")),
      async read(name) {
        const conversation = await sessions.get(name);
        return conversation && { name, ...conversation };
      },
      save: (session) => write(session.name, session),
      remove: sessions.delete,
      last: () => sessions.get(last),
      setLast: (conversation) => (conversation ? write(last, conversation) : sessions.delete(last)),
    },
  };
}
