/** What only the Postgres store has to get right. `contract.test.ts` holds the rest. */
import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { openArchive } from "../../src/history/archive.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { addressOf } from "../../src/store/postgres/address.ts";
import { connect as connectTo } from "../../src/store/postgres/database.ts";
import type { SharedStore } from "../../src/store/queue.ts";
import { note, vectorOf } from "../support/documents.ts";
import { eventually } from "../support/models.ts";
import { freePort, PASSWORD, POSTGRES_BIN, type Postgres, startPostgres } from "../support/postgres.ts";
import { machine } from "../support/team.ts";

const codeOf = (work: Promise<unknown>) => work.then(String, (error) => error.code);

test.each([
  "hunter2",
  "mysql://ada:hunter2@db/brain",
  "postgres://ada:hunter2@",
  "postgres://ada:12/hunter2@db/brain",
  "postgres://ada:12?hunter2@db/brain",
  "postgres://ada:12#hunter2@db/brain",
  "postgres://ada:a@b/hunter2@db/brain",
  "postgres://ada:%hunter2@db/brain",
  "host=db password=hunter2",
])("the URL %s is refused without being repeated", (url) => {
  expect(() => addressOf(url, "default")).toThrow(/^The database URL cannot be read\.$/);
});

test("an address is shown without the password, wherever that stands", () => {
  const { shown } = addressOf("postgresql://ada:p%2Fw@db:6543/brain?sslmode=require&password=other", "default");
  expect(shown).toBe("postgres://ada@db:6543/brain");
});

describe.skipIf(!POSTGRES_BIN)("with Postgres", () => {
  let postgres: Postgres;
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(() => postgres[Symbol.asyncDispose]());

  const configOf = (index: string, home = "/nowhere") =>
    loadConfig({ home, index, env: { BRAIN_DATABASE_URL: postgres.url } });
  async function open(index: string) {
    const workspace = await openWorkspace(configOf(index));
    return {
      ...workspace,
      store: workspace.store as SharedStore,
      [Symbol.asyncDispose]: () => closeWorkspace(workspace),
    };
  }

  async function failureAt(url: string) {
    await using box = machine(url);
    const { stdout, stderr, code } = await box.run(["collections", "--json", "--verbose"]);
    expect(stdout + stderr).not.toContain(PASSWORD);
    return code === 0 ? null : JSON.parse(stdout).error;
  }

  test("a wrong URL names its fix", async () => {
    const { url } = postgres;
    const cases: [string, string, string][] = [
      [url.replace("postgres:", "https:"), "database-url", "postgres://USER:PASSWORD@HOST"],
      [url.replace(/:\d+\//, `:${freePort()}/`), "database-unavailable", "Postgres is running"],
      [url.replace(PASSWORD, `${PASSWORD}x`), "database-login", "the password"],
      [`${url}x`, "database-missing", 'CREATE DATABASE "brainx"'],
      [`${url}?sslmode=always`, "database-url", "what follows the ?"],
      [`${url}?schema=public`, "database-url", "what follows the ?"],
      [`${url}?sslmode=require`, "database-tls", "sslmode"],
    ];
    for (const [wrong, code, fix] of cases) {
      expect(await failureAt(wrong)).toMatchObject({ code, fix: expect.stringContaining(fix) });
    }
  });

  test("a missing extension and missing rights name the statements that mend them", async () => {
    await postgres.admin("postgres", "CREATE DATABASE bare");
    const mend = async (code: string) => {
      const error = await failureAt(postgres.urlOf("team", "bare"));
      expect(error.code).toBe(code);
      await postgres.admin("bare", error.fix.slice(error.fix.indexOf(": ") + 2));
    };
    await mend("database-extension");
    await postgres.admin("bare", "CREATE SCHEMA extensions", "ALTER EXTENSION vector SET SCHEMA extensions");
    await mend("database-extension");
    await mend("database-rights");
    expect(await failureAt(postgres.urlOf("team", "bare"))).toBeNull();
    await postgres.admin(
      "postgres",
      "ALTER ROLE team RESET search_path",
      `CREATE ROLE ada LOGIN PASSWORD '${PASSWORD}'`,
    );
    expect(await failureAt(postgres.urlOf("ada", "bare"))).toMatchObject({ code: "database-rights" });
  });

  test.each([
    ["0.8.0.google-3", null],
    ["0.10", null],
    ["0.7.4.google-1", "database-extension"],
  ])("a host that calls its pgvector %s gives %p", async (version, code) => {
    const database = `hosted_${version.replace(/\W/g, "_")}`;
    await postgres.admin(
      "postgres",
      `CREATE DATABASE ${database} OWNER team`,
      `ALTER DATABASE ${database} SET search_path = public, pg_catalog`,
    );
    await postgres.admin(
      database,
      "CREATE EXTENSION vector",
      `CREATE VIEW public.pg_available_extensions AS
       SELECT 'vector' AS name, '${version}' AS installed_version, '${version}' AS default_version`,
      "GRANT SELECT ON public.pg_available_extensions TO team",
    );
    expect((await failureAt(postgres.urlOf("team", database)))?.code ?? null).toBe(code);
  });

  test("a database that cannot hold all text, and a newer format, are refused", async () => {
    await postgres.admin("postgres", "CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0");
    expect((await failureAt(postgres.urlOf("admin", "latin"))).code).toBe("database-encoding");
    {
      await using newer = await open("newer");
      await newer.store.setMeta("analyser", 1000);
    }
    expect(await codeOf(open("newer"))).toBe("newer-format");
    await postgres.admin("brain", "DELETE FROM brain_newer.meta", "UPDATE brain_newer.format SET version = 1000");
    expect(await codeOf(open("newer"))).toBe("newer-format");
  });

  test("processes that start at once on an empty database all succeed", async () => {
    await postgres.admin("postgres", "CREATE DATABASE empty");
    await using box = machine(postgres.urlOf("admin", "empty"));
    const runs = [..."aaaabb"].map((index) => box.run(["collections", "--index", index]));
    expect((await Promise.all(runs)).map(({ code, stderr }) => (code ? stderr : 0))).toEqual([0, 0, 0, 0, 0, 0]);
    expect(await postgres.admin("empty", "SELECT * FROM brain_a.format")).toEqual([{ version: 3 }]);
  });

  test("a large index is searched through its HNSW graph", async () => {
    {
      await using large = await open("large");
      const lines = (at: number) => Array.from({ length: 50 }, (_, line) => `n${at}x${line}`).join("\n");
      await large.store.replaceDocuments(Array.from({ length: 100 }, (_, at) => note(`c/${at}`, lines(at))));
      const inputs = await large.store.unembedded("one", ["c"], 5000);
      await large.store.putVectors(
        "one",
        inputs.map(({ key, texts: [text] }) => ({ key, vector: vectorOf(text, 8) })),
      );
      await large.store.useEmbedder("one");
      const [best] = await large.store.nearest("one", vectorOf(inputs[7]!.texts[0]!, 8), { collections: ["c"] }, 10);
      expect(best!.similarity).toBeGreaterThan(0.999);
    }
    const scans = "SELECT FROM pg_stat_user_indexes WHERE indexrelid = 'brain_large.graph'::regclass AND idx_scan > 0";
    await eventually(async () => (await postgres.admin("brain", scans)).length);
  });

  test("damage is found, and a rebuild mends it without losing the collections", async () => {
    await using box = machine(postgres.url, { "a.md": "Green tea." });
    const brain = (...args: string[]) => box.json([...args, "--index", "damaged"]);
    await brain("add", box.notes, "--no-embed");
    for (const table of ["terms", "texts", "vocabulary", "unembedded"]) {
      await postgres.admin("brain", `DELETE FROM brain_damaged.${table}`);
      expect((await brain("status", "--check")).error.code).toBe("index-damaged");
      expect(await brain("index", "--rebuild")).toMatchObject({ files: 1, added: 1 });
    }
    expect((await brain("search", "tea")).hits.length).toBe(1);
  });

  test("the history and the sessions belong to their index", async () => {
    const [{ history, sessions }, other] = [openArchive(configOf("archive")), openArchive(configOf("other"))];
    const entry = (date: string, question: string) => ({
      ...{ date, question, answer: "a\0b", command: "ask", mode: "", model: "" },
      ...{ collections: [], elapsed: "", sources: [{ path: "c/a.md", score: 0.5 }] },
    });
    const saved = [];
    for (const question of ["Why", "Why", "And"])
      saved.push(await history.save(entry("2026-04-18 09:30:00", question)));
    const oldest = await history.save(entry("2026-01-01 00:00:00", "Old"));
    expect(await history.names()).toEqual([...saved.reverse(), oldest]);
    expect(await history.read(oldest)).toEqual(entry("2026-01-01 00:00:00", "Old"));
    await history.remove(oldest);
    expect(await history.read(oldest)).toBeNull();
    expect(history.location).not.toContain(PASSWORD);

    const conversation = { collections: ["c"], turns: [] };
    for (const name of ["a", "b", "a"]) await sessions.save({ name, ...conversation });
    await sessions.setLast(conversation);
    expect([await sessions.names(), await sessions.last()]).toEqual([["a", "b"], conversation]);
    expect([await other.history.names(), await other.sessions.names()]).toEqual([[], []]);
    const colleague = openArchive(configOf("archive", "/elsewhere")).sessions;
    expect([await colleague.names(), await colleague.last()]).toEqual([["a", "b"], null]);
    await sessions.setLast(null);
    await sessions.remove("b");
    expect([await sessions.last(), await sessions.read("b")]).toEqual([null, null]);
    expect(await sessions.read("a")).toEqual({ name: "a", ...conversation });
  });

  test("a job whose lease has ended is no longer its worker's, and fails when its attempts are spent", async () => {
    await using workspace = await open("leases");
    const { queue } = workspace.store;
    const take = (name: string, leaseSeconds = 0) =>
      queue.take({ name, embedder: "" }, { leaseSeconds, attempts: 2 }, {});
    const id = await queue.submit({ collection: "c", path: "a.pdf" }, "{}", new Uint8Array([0, 255]));
    await queue.giveBack((await take("leaving", 60))!);
    const first = (await take("first"))!;
    expect(first).toMatchObject({ id, attempt: 1, bytes: Buffer.from([0, 255]) });
    await take("second");
    await queue.finish(first, "too late");
    await queue.announce({ name: "second", embedder: "" }, [id], { leaseSeconds: 60, attempts: 2 });
    expect([await take("third"), (await queue.outcome(id))!.state]).toEqual([null, "open"]);
    await queue.announce({ name: "second", embedder: "" }, [id], { leaseSeconds: 0, attempts: 2 });
    expect([await take("third"), await queue.workers()]).toEqual([null, []]);
    await queue.withdraw(id);
    const reason = "the worker second stopped in the middle of it";
    expect(await queue.failed()).toEqual([{ id, kind: "extract", subject: "c/a.pdf", attempts: 2, reason }]);
    await workspace.store.replaceDocuments([note("c/a.pdf", "read after all")]);
    expect(await queue.failed()).toEqual([]);
  });

  test("vectors and documents that are written at the same time leave the index sound", async () => {
    await using workspace = await open("busy");
    const { store } = workspace;
    await store.useEmbedder("one");
    let isWriting = true;
    const embed = async () => {
      while (isWriting || (await store.countUnembedded("one", ["c"])) > 0) {
        const inputs = await store.unembedded("one", ["c"], 8);
        await store.putVectors(
          "one",
          inputs.map(({ key, texts: [text] }) => ({ key, vector: vectorOf(text) })),
        );
      }
    };
    const embedders = Promise.all([embed(), embed()]);
    for (let step = 0; step < 40; step++) {
      await store.replaceDocuments([note(`c/${step % 5}`, `a${step >> 1}\nb${step % 7}`)]);
      await store.pruneVectors();
    }
    isWriting = false;
    await embedders;
    expect([await store.check(), await store.counts({})]).toEqual([[], { files: 5, passages: 10, embedded: 10 }]);
  });

  test("a call on a connection that has silently died fails, and a slow one does not", async () => {
    // As in a failover: the old connections stay open and say nothing, and their server is gone.
    const links: [Socket, Socket][] = [];
    const url = new URL(postgres.url);
    const port = Number(url.port);
    const proxy = createServer((near) => {
      const far = connect(port, "127.0.0.1");
      for (const socket of [near, far]) socket.on("error", () => {});
      links.push([near, far]);
      near.pipe(far).pipe(near);
    }).listen(0, "127.0.0.1");
    await once(proxy, "listening");
    url.port = String((proxy.address() as AddressInfo).port);
    const [cutOff, healthy] = [url.href, postgres.url].map((each) => connectTo(addressOf(each, "default"), 2));
    await Promise.all([cutOff!.query("SELECT 1"), cutOff!.query("SELECT 1")]);
    expect(links).toHaveLength(2);
    for (const [near, far] of links) far.unpipe(near).destroy();
    const calls = [cutOff!.query("SELECT 1"), cutOff!.transaction((query) => query("SELECT 1"))].map(codeOf);
    expect(await healthy!.query("SELECT 1 AS n FROM pg_sleep(3.5)")).toEqual([{ n: 1 }]);
    expect(await Promise.all(calls)).toEqual(["database-unavailable", "database-unavailable"]);
    expect(await cutOff!.query("SELECT 1 AS n")).toEqual([{ n: 1 }]);
    await Promise.all([cutOff!.close(), healthy!.close()]);
    for (const socket of links.flat()) socket.destroy();
    proxy.close();
  });

  test("while Postgres is away every call says so, and afterwards the same store works again", async () => {
    await using workspace = await open("outage");
    const { store, data } = workspace;
    await store.replaceDocuments([note("c/a", "tea")]);
    const lock = await store.lock("index", 0);
    await postgres.stop("immediate");
    const calls = [store.counts({}), store.removeDocuments("c"), store.lock("embed", 0), data.table("k").put("a", 1)];
    expect(new Set(await Promise.all([...calls, open("unopened")].map(codeOf)))).toEqual(
      new Set(["database-unavailable"]),
    );
    await lock![Symbol.asyncDispose]();
    await postgres.start();
    await using again = await store.lock("index", 0);
    await using late = await open("unopened");
    expect([again === null, (await store.counts({})).files, await late.store.check()]).toEqual([false, 1, []]);
  });
});
