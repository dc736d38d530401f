/** Several servers and workers, as real processes on one Postgres that fails under them. */
import { describe, expect, test } from "bun:test";
import { eventually } from "../support/models.ts";
import { PASSWORD, POSTGRES_BIN, startPostgres } from "../support/postgres.ts";
import { makeToken, serve } from "../support/server.ts";
import { machine, slowEmbedder, startWorker } from "../support/team.ts";

const DOCUMENTS = "/v1/collections/wiki/documents";

describe.skipIf(!POSTGRES_BIN)("two servers and two workers", () => {
  async function cluster() {
    await using parts = new AsyncDisposableStack();
    const postgres = parts.use(await startPostgres());
    const service = parts.use(slowEmbedder());
    const env = { ...service.env, BRAIN_WORKER_LEASE_SECONDS: "4", BRAIN_SERVE_REQUESTS_PER_MINUTE: "0" };
    const boxes = [0, 1].map(() => parts.use(machine(postgres.url, {}, env)));
    const servers = await Promise.all(boxes.map(async (box) => parts.use(await serve(box))));
    const workers = await Promise.all(boxes.map(async (box) => parts.use(await startWorker(box))));
    const token = await makeToken(boxes[0]!, "ada", "--write");
    const [one, two] = [servers[0]!.as(token), servers[1]!.as(token)];
    /** The index's checked state, once these jobs are done and everything is embedded. */
    async function settled(jobs: { id: string }[]) {
      for (const { id } of jobs) {
        const job = () => two.json("GET", `/v1/jobs/${id}`);
        const ended = await eventually(() => job().then((each) => /done|failed/.test(each.status) && each));
        expect(ended).toMatchObject({ status: "done" });
      }
      return eventually(async () => {
        const status = await boxes[1]!.json(["status", "--check"]);
        return status.pending.passages === 0 && status.database.jobs.open === 0 && status;
      });
    }
    return Object.assign(parts.move(), { postgres, service, servers, workers, one, two, settled });
  }

  test("lose nothing when Postgres crashes in mid-work, answer 503 meanwhile, and recover", async () => {
    await using team = await cluster();
    const { postgres, service, one, two } = team;
    const upload = (at: number) => {
      const document = { path: `${at}.html`, text: `<p>The zebu number ${at} grazes.</p>` };
      return (at % 2 ? one : two).json("POST", DOCUMENTS, document);
    };
    const [arrived, released] = [Promise.withResolvers<void>(), Promise.withResolvers<undefined>()];
    service.before = async (texts) => {
      if (!texts.some((text) => text.includes("zebu number 0"))) return;
      arrived.resolve();
      return released.promise;
    };
    const jobs = [await upload(0)];
    await arrived.promise;
    for (let at = 1; at < 12; at++) jobs.push(await upload(at));
    await postgres.stop("immediate");
    released.resolve(undefined);

    for (const client of [one, two]) {
      const response = await client.send("POST", "/v1/search", { query: "zebu" });
      expect([response.status, response.headers.has("retry-after")]).toEqual([503, true]);
      expect(await response.json()).toMatchObject({ error: { code: "database-unavailable" } });
      expect(await client.status("POST", DOCUMENTS, { path: "refused.md", text: "zebu" })).toBe(503);
    }
    await eventually(() => team.workers.every((worker) => worker.log().includes("Waiting for it")));
    await postgres.start();
    await eventually(() => team.workers.every((worker) => worker.log().includes("The database is back")));

    jobs.push(await upload(12));
    const status = await team.settled(jobs);
    expect(status).toMatchObject({ files: 13, passages: 13, embedded: 13, database: { jobs: { failed: [] } } });
    const expected = jobs.map((_, at) => `wiki/${at}.html`).sort();
    for (const client of [one, two]) expect((await client.found("zebu", { limit: 50 })).sort()).toEqual(expected);
    const logs = [...team.servers.map(({ output }) => output.stderr), ...team.workers.map((worker) => worker.log())];
    expect(logs.join("")).not.toContain(PASSWORD);
  });

  test("leave one whole version of a note that both servers write at once", async () => {
    await using team = await cluster();
    const version = (n: number) => ["One", "Two", "Three"].map((part) => `# ${part}\n\n${`zebu v${n} `.repeat(80)}`);
    const writes = Array.from({ length: 10 }, (_, n) =>
      (n % 2 ? team.one : team.two).json("POST", DOCUMENTS, { path: "plan.md", text: version(n).join("\n\n") }),
    );
    const status = await team.settled(await Promise.all(writes));
    const { hits } = await team.one.json("POST", "/v1/search", { query: "zebu", limit: 50 });
    const versions = new Set(hits.flatMap(({ text }) => text.match(/v\d/g)));
    expect([status.files, status.passages, hits.length, versions.size]).toEqual([1, 3, 3, 1]);
    const kept = await team.postgres.admin(
      "brain",
      "SELECT value FROM brain_default.shelves WHERE kind = 'stored-bytes'",
    );
    expect(kept.map(({ value }) => atob(JSON.parse(value as string)).match(/v\d/)![0])).toEqual([
      ...versions,
    ] as string[]);
  });
});
