import { afterAll } from "bun:test";
import { POSTGRES_BIN, type Postgres, startPostgres } from "./postgres.ts";

/** For `describe.each`: SQLite, and Postgres where it is installed. `env` gives the variables for an empty index. */
export function eachStore(): { name: string; env(): Promise<Record<string, string>> }[] {
  let postgres: Postgres | undefined;
  let indexes = 0;
  afterAll(() => postgres?.[Symbol.asyncDispose]());
  async function env() {
    postgres ??= await startPostgres();
    return { BRAIN_DATABASE_URL: postgres.url, BRAIN_INDEX: `test${++indexes}` };
  }
  return [{ name: "SQLite", env: async () => ({}) }, ...(POSTGRES_BIN ? [{ name: "Postgres", env }] : [])];
}
