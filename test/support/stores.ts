import { afterAll } from "bun:test";
import { POSTGRES_BIN, type Postgres, startPostgres } from "./postgres.ts";

/** For `describe.each`: SQLite, and Postgres where it is installed. `env` gives the variables for an empty index. */
export function eachStore(): { name: string; env(): Promise<Record<string, string>> }[] {
  let postgres: Postgres | undefined;
  let indexes = 0;
  afterAll(() => postgres?.[Symbol.asyncDispose]());
  async function env() {
    postgres ??= await startPostgres();
    await postgres.admin("brain", "DROP SCHEMA IF EXISTS brain_default CASCADE");
    // A process remembers which databases it has prepared, by their addresses.
    return { BRAIN_DATABASE_URL: `${postgres.url}?application_name=test${++indexes}` };
  }
  return [{ name: "SQLite", env: async () => ({}) }, ...(POSTGRES_BIN ? [{ name: "Postgres", env }] : [])];
}
