import { chownSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { SQL } from "bun";

const NOBODY = 65534;
export const PASSWORD = "s3cret-Pa55";

function findPrograms() {
  if (process.env.BRAIN_TEST_POSTGRES_BIN) return process.env.BRAIN_TEST_POSTGRES_BIN;
  const initdb = Bun.which("initdb");
  const folder = initdb && dirname(realpathSync(initdb));
  if (!folder || !existsSync(join(folder, "pg_config"))) return null;
  const share = Bun.spawnSync([join(folder, "pg_config"), "--sharedir"]).stdout.toString();
  return existsSync(join(share.trim(), "extension/vector.control")) ? folder : null;
}

/** The folder of Postgres's programs, from `BRAIN_TEST_POSTGRES_BIN` or the PATH. Tests use `skipIf(!POSTGRES_BIN)`. */
export const POSTGRES_BIN = findPrograms();

export const PGBOUNCER = Bun.which("pgbouncer", { PATH: `${process.env.PATH}:/usr/sbin` });

export function freePort() {
  const listener = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
  listener.stop(true);
  return listener.port;
}

/**
 * A throw-away server on a free loopback port. `url` is for `team`, who owns a database with pgvector in it and is no
 * superuser, as with a hosted Postgres. That database sorts text by a locale, so that no statement can rely on bytes.
 */
export async function startPostgres(settings: string[] = []) {
  const dir = mkdtempSync(join(tmpdir(), "brain-pg-"));
  const [data, log, port] = [join(dir, "data"), join(dir, "log"), freePort()];
  // Postgres refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) chownSync(dir, NOBODY, NOBODY);
  writeFileSync(join(dir, "password"), PASSWORD);

  async function run(program: string, ...args: string[]) {
    const options = { cwd: dir, env: { LC_ALL: "C" }, stdout: "ignore", stderr: "pipe", ...user } as const;
    const child = Bun.spawn([join(POSTGRES_BIN!, program), ...args], options);
    if ((await child.exited) === 0) return;
    throw new Error(`${program}: ${await child.stderr.text()}${existsSync(log) ? readFileSync(log, "utf8") : ""}`);
  }
  const flags = [`port=${port}`, "listen_addresses=127.0.0.1", "unix_socket_directories=", "fsync=off", ...settings];
  const start = () => run("pg_ctl", "start", "-D", data, "-l", log, "-o", flags.map((flag) => `-c ${flag}`).join(" "));
  /** `immediate` is a crash: the next start has to recover. */
  const stop = (mode: "fast" | "immediate") => run("pg_ctl", "stop", "-D", data, "-m", mode);
  const urlOf = (role: string, database: string) => `postgres://${role}:${PASSWORD}@127.0.0.1:${port}/${database}`;
  /** Runs statements as the superuser, and returns the rows of the last. */
  async function admin(database: string, ...statements: string[]) {
    await using sql = new SQL(urlOf("admin", database), { max: 1 });
    let rows: Record<string, unknown>[] = [];
    for (const statement of statements) rows = [...(await sql.unsafe(statement))];
    return rows;
  }

  await run("initdb", "-N", "-D", data, "-U", "admin", "-E", "UTF8", "-A", "scram-sha-256", "--pwfile=password");
  await start();
  await admin(
    "postgres",
    `CREATE ROLE team LOGIN PASSWORD '${PASSWORD}'`,
    "CREATE DATABASE brain OWNER team TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en'",
  );
  await admin("brain", "CREATE EXTENSION vector");
  return {
    ...{ url: urlOf("team", "brain"), data, urlOf, admin, start, stop },
    async [Symbol.asyncDispose]() {
      if (existsSync(join(data, "postmaster.pid"))) await stop("immediate");
      rmSync(dir, { recursive: true, force: true });
    },
  };
}

export type Postgres = Awaited<ReturnType<typeof startPostgres>>;
