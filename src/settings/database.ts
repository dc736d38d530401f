import { integer, text, toggle } from "./setting.ts";

export const databaseSettings = {
  "database.url": text("", "A postgres:// address, to keep everything in Postgres in place of SQLite.", {
    secret: true,
  }),
  "database.connections": integer(4, 1, 100, "Connections that each process keeps to Postgres, and one for locks."),
  "database.read_folders": toggle(
    true,
    "Whether this machine has the collections' folders. When false, searches serve them as last indexed.",
  ),
  "worker.lease_seconds": integer(30, 1, 3600, "How long a silent worker keeps its job before another may take it."),
  "worker.attempts": integer(3, 1, 100, "How often a job is tried before it counts as failed."),
};
