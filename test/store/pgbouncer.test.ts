import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { openBrain } from "../../src/index.ts";
import { addressOf } from "../../src/store/postgres/address.ts";
import { connect } from "../../src/store/postgres/database.ts";
import { freePort, PASSWORD, PGBOUNCER, POSTGRES_BIN, startPostgres } from "../support/postgres.ts";
import { sandbox } from "../support/sandbox.ts";
import { eventually } from "../support/server.ts";

test.skipIf(!POSTGRES_BIN || !PGBOUNCER)(
  "through PgBouncer every connection has our settings, and slow work survives a changed application name",
  async () => {
    await using postgres = await startPostgres();
    await using box = sandbox({ "tea.md": "Green tea likes cool water." });
    const [folder, port] = [dirname(postgres.data), freePort()];
    writeFileSync(join(folder, "users"), `"team" "${PASSWORD}"\n`);
    const settings = [
      `[databases]\nbrain = host=127.0.0.1 port=${new URL(postgres.url).port}\n[pgbouncer]`,
      `listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =`,
      `application_name_add_host = 1\npool_mode = session\nauth_type = scram-sha-256\nauth_file = ${join(folder, "users")}\n`,
    ];
    writeFileSync(join(folder, "pgbouncer.ini"), settings.join("\n"));
    const user = process.getuid?.() === 0 ? ["-u", "nobody"] : [];
    await using _bouncer = Bun.spawn([PGBOUNCER!, "-q", ...user, join(folder, "pgbouncer.ini")]);
    const url = `postgres://team:${PASSWORD}@127.0.0.1:${port}/brain`;

    const db = connect(addressOf(url, "default"), 3);
    const jit = async () => (await db.query<{ jit: string }>("SHOW jit"))[0]!.jit;
    for (const _ of ["at first", "after the connections were lost"]) {
      const all = await eventually(() => Promise.all([jit(), jit(), jit(), jit()]).catch(() => null));
      expect(all).toEqual(["off", "off", "off", "off"]);
      await postgres.admin(
        "brain",
        "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE usename = 'team'",
      );
    }
    const name = "SELECT current_setting('application_name') AS name";
    await eventually(() => db.query(name).catch(() => null));
    expect(await db.query(`${name} FROM pg_sleep(4.5)`)).toEqual([{ name: expect.stringMatching(/^brain.* - 127/) }]);
    await db.close();

    await using brain = await openBrain({ env: { ...box.env, BRAIN_DATABASE_URL: url } });
    await brain.add(box.notes, { embed: false });
    await brain
      .records("orders")
      .putMany([{ id: "1", fields: { drink: 'green "tea" \\' } }, { fields: { drink: "milk" } }]);
    expect((await brain.search("tea", { limit: 5 })).hits.map(({ path }) => path).sort()).toEqual(["1", "tea.md"]);
    await brain.rename("orders", "sales");
    expect((await brain.records("sales").get("1"))!.fields).toEqual({ drink: 'green "tea" \\' });
  },
);
