/** Brings an index's schema to the present format, however many processes start at once. */
import { BrainError } from "../../errors.ts";
import type { Address } from "./address.ts";
import type { Database, Query } from "./database.ts";
import { quoted, stateOf } from "./failures.ts";
import { lockNumber } from "./lock.ts";
import { MIGRATIONS } from "./schema.ts";

/** From this version on, a filtered HNSW scan goes on until it has enough rows. */
const PGVECTOR = "0.8.0";

/** Hosts add their own build to the number, as in AlloyDB's `0.8.0.google-3`. What has no number is given a try. */
function isTooOld(version: string): boolean {
  const [, major, minor = 0, patch = 0] = /^v?(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(version) ?? [];
  return major !== undefined && Bun.semver.order([major, minor, patch].map(Number).join("."), PGVECTOR) < 0;
}

async function formatOf(query: Query, { schema, shown }: Address): Promise<number> {
  const tables = await query("SELECT FROM pg_tables WHERE schemaname = $1 AND tablename = 'format'", schema);
  if (tables.length === 0) return 0;
  const { version } = (await query<{ version: number }>("SELECT version FROM brain.format"))[0]!;
  if (version <= MIGRATIONS.length) return version;
  throw new BrainError("newer-format", {
    message: `${schema} at ${shown} has format ${version}, from a newer brain; this one reads up to ${MIGRATIONS.length}. It was left as it is.`,
    fix: "install the latest brain",
  });
}

async function requirePgvector(query: Query, { shown, user, database }: Address): Promise<void> {
  const refusal = (problem: string, fix: string): BrainError =>
    new BrainError("database-extension", { message: `The database at ${shown} ${problem}.`, fix });
  const asAdministrator = `run in psql as an administrator, in the database ${quoted(database)}`;
  const [offered] = await query<{ installed: string | null; latest: string }>(
    "SELECT installed_version AS installed, default_version AS latest FROM pg_available_extensions WHERE name = 'vector'",
  );
  if (!offered || isTooOld(offered.latest)) {
    const fix = "install it on the server (on Debian: apt install postgresql-VERSION-pgvector)";
    throw refusal(`lacks the extension pgvector ${PGVECTOR} or later`, fix);
  }
  if (offered.installed === null) {
    await query("CREATE EXTENSION vector").catch((error) => {
      if (!["42501", "3F000"].includes(stateOf(error))) throw error;
      throw refusal("lacks pgvector, and this user may not add it", `${asAdministrator}: CREATE EXTENSION vector`);
    });
  } else if (isTooOld(offered.installed)) {
    throw refusal(`has the old pgvector ${offered.installed}`, `${asAdministrator}: ALTER EXTENSION vector UPDATE`);
  }
  const [hidden] = await query<{ schema: string }>(
    `SELECT extnamespace::regnamespace::text AS schema FROM pg_extension
     WHERE extname = 'vector' AND to_regtype('halfvec') IS NULL`,
  );
  if (!hidden) return;
  const role = quoted(user);
  throw refusal(
    `has pgvector in the schema ${hidden.schema}, which this user does not see`,
    `${asAdministrator}: GRANT USAGE ON SCHEMA ${hidden.schema} TO ${role}; ALTER ROLE ${role} SET search_path = ${hidden.schema}`,
  );
}

async function requireUtf8(query: Query, { shown }: Address): Promise<void> {
  const { name } = (await query<{ name: string }>("SELECT current_setting('server_encoding') AS name"))[0]!;
  if (name === "UTF8") return;
  throw new BrainError("database-encoding", {
    message: `The database at ${shown} keeps text as ${name}, which cannot store every note.`,
    fix: "use one made with: CREATE DATABASE brain ENCODING 'UTF8' TEMPLATE template0",
  });
}

export async function migrate(db: Database): Promise<void> {
  const { address } = db;
  if ((await formatOf(db.query, address)) === MIGRATIONS.length) return;
  await db.transaction(async (query) => {
    // One lock for the whole database, because all of its indexes share the extension.
    await query("SELECT pg_advisory_xact_lock($1::text::bigint)::text", lockNumber());
    const format = await formatOf(query, address);
    await requireUtf8(query, address);
    await requirePgvector(query, address);
    // IF NOT EXISTS would need the right to make schemas even where an administrator has made this one.
    const schemas = await query("SELECT FROM pg_namespace WHERE nspname = $1", address.schema);
    if (schemas.length === 0) await query(`CREATE SCHEMA ${address.schema}`);
    for (const sql of MIGRATIONS.slice(format)) await query(sql);
    await query("UPDATE brain.format SET version = $1", MIGRATIONS.length);
  });
}
