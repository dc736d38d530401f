import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { eventually } from "../support/models.ts";
import { POSTGRES_BIN, type Postgres, startPostgres } from "../support/postgres.ts";
import { type Files, sandbox } from "../support/sandbox.ts";
import { machine, slowEmbedder, startWorker } from "../support/team.ts";

const NOTES: Files = Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`${at}.md`, `Topic number ${at}.`]));
const PAGE = "<title>Yaks</title><p>Yaks live on the plateau.</p>";
const isNote = (text: string) => text.includes("Topic number");

test("a worker needs Postgres", async () => {
  await using box = sandbox();
  expect((await box.json(["worker"])).error).toMatchObject({
    code: "no-database",
    fix: expect.stringContaining("BRAIN_DATABASE_URL"),
  });
});

describe.skipIf(!POSTGRES_BIN)("workers", () => {
  let postgres: Postgres;
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(() => postgres[Symbol.asyncDispose]());

  async function team(files: Files = NOTES, env: Record<string, string> = {}) {
    await postgres.admin("brain", "DROP SCHEMA IF EXISTS brain_default CASCADE");
    const service = slowEmbedder();
    const box = machine(postgres.url, files, { ...service.env, BRAIN_EMBEDDING_BATCH: "4", ...env });
    return {
      ...box,
      service,
      status: () => box.json(["status", "--check"]),
      /** Leaves every passage waiting for a vector. */
      async addPending() {
        await box.run(["add", box.notes, "--no-embed"]);
        await postgres.admin(
          "brain",
          `UPDATE brain_default.shelves SET value = value::jsonb || '{"embed":true}' WHERE kind = 'collections'`,
        );
      },
      /** Holds up the next requests for notes until `release`. */
      hold() {
        const [arrived, released] = [Promise.withResolvers<void>(), Promise.withResolvers<undefined>()];
        service.before = async (texts) => {
          if (!texts.some(isNote)) return;
          arrived.resolve();
          return released.promise;
        };
        return { arrived: arrived.promise, release: () => released.resolve(undefined) };
      },
      async [Symbol.asyncDispose]() {
        await box[Symbol.asyncDispose]();
        service[Symbol.dispose]();
      },
    };
  }

  test("they do the extraction and the embedding of `add`, each passage once", async () => {
    await using box = await team({ ...NOTES, "yaks.html": PAGE, "broken.docx": "not a zip" });
    await using one = await startWorker(box);
    await using two = await startWorker(box);
    const added = await box.json(["add", box.notes]);
    expect(added).toMatchObject({ files: 13, embedded: 13, embedding: "done", skipped: [{ path: "broken.docx" }] });
    expect((await box.status()).database).toMatchObject({ workers: { length: 2 }, jobs: { failed: [] } });
    for (const worker of [one, two]) worker.kill("SIGTERM");
    const [first, second] = [await one.result(), await two.result()];
    expect([first.code, second.code, first.extracted + second.extracted]).toEqual([0, 0, 2]);
    expect([first.embedded + second.embedded, box.service.embedded.filter(isNote).length]).toEqual([13, 12]);
    expect((await box.status()).database).toMatchObject({ workers: [], jobs: { open: 0 } });
    expect((await box.json(["search", "plateau"])).hits[0]).toMatchObject({ path: "yaks.html", title: "Yaks" });
  });

  test("they begin with the note that was opened last, and status gives their time left", async () => {
    await using box = await team();
    await box.addPending();
    await box.run(["get", "5.md"]);
    const held = Promise.withResolvers<undefined>();
    box.service.before = async (texts) =>
      texts.some(isNote) && box.service.embedded.some(isNote) ? held.promise : undefined;
    await using _worker = await startWorker(box, ["--jobs", "1"]);
    await eventually(async () => (await box.status()).embedding.secondsLeft);
    expect((await box.status()).embedding).toMatchObject({ running: true, passages: 8 });
    expect(box.service.embedded.join()).toContain("Topic number 5.");
    held.resolve(undefined);
  });

  test("the job of one that is killed goes to another", async () => {
    await using box = await team(NOTES, { BRAIN_WORKER_LEASE_SECONDS: "2" });
    await box.addPending();
    const { arrived, release } = box.hold();
    {
      await using _victim = await startWorker(box, ["--jobs", "1"]);
      await arrived;
    }
    expect(await box.status()).toMatchObject({ embedded: 0, database: { jobs: { open: 1 } } });
    release();
    expect(await box.json(["worker", "--drain"])).toMatchObject({ embedded: 12, failed: 0 });
    expect(await box.status()).toMatchObject({
      passages: 12,
      embedded: 12,
      database: { jobs: { open: 0, failed: [] } },
    });
  });

  test("one that is told to stop hands its job back at once", async () => {
    await using box = await team(NOTES, { BRAIN_WORKER_LEASE_SECONDS: "3600", BRAIN_WORKER_ATTEMPTS: "1" });
    await box.addPending();
    const { arrived, release } = box.hold();
    await using worker = await startWorker(box);
    await arrived;
    worker.kill("SIGTERM");
    expect(await worker.result()).toMatchObject({ code: 0, embedded: 0, failed: 0 });
    release();
    expect(await box.json(["worker", "--drain"])).toMatchObject({ embedded: 12 });
  });

  test("when the last one dies, `add` does the rest itself", async () => {
    await using box = await team({ ...NOTES, "yaks.html": PAGE }, { BRAIN_WORKER_LEASE_SECONDS: "3" });
    await using worker = await startWorker(box);
    worker.kill("SIGKILL");
    expect(await box.json(["add", box.notes])).toMatchObject({ files: 13, embedded: 13, skipped: [] });
    expect((await box.status()).database.jobs).toEqual({ open: 0, failed: [] });
  });

  test("a job that keeps failing is shown with its reason, stops no other, and can be tried again", async () => {
    await using box = await team(NOTES, { BRAIN_WORKER_ATTEMPTS: "2" });
    await box.addPending();
    const refusal = () => Response.json({ error: { message: "the model choked" } }, { status: 400 });
    box.service.before = async (texts) => (texts.some((text) => text.includes("number 5.")) ? refusal() : undefined);
    expect(await box.json(["worker", "--drain"])).toMatchObject({ embedded: 8, failed: 2 });
    expect((await box.status()).database.jobs.failed).toMatchObject([{ kind: "embed", attempts: 2 }]);
    expect((await box.run(["status"])).stdout).toMatch(/Failed job: embed notes\/.*the model choked.*worker --retry/);
    box.service.before = async () => undefined;
    expect(await box.json(["worker", "--drain"])).toMatchObject({ embedded: 0 });
    expect(await box.json(["worker", "--drain", "--retry"])).toMatchObject({ embedded: 4 });
    expect(await box.status()).toMatchObject({ embedded: 12, database: { jobs: { failed: [] } } });
  });

  test("one with another embedder is turned away, and one with none follows the index", async () => {
    await using box = await team(NOTES, { BRAIN_WORKER_LEASE_SECONDS: "4" });
    await box.run(["add", box.notes]);
    const { error } = await box.json(["worker", "--drain"], { env: { BRAIN_EMBEDDER: "openai:wide" } });
    expect([error.code, error.message]).toEqual(["embedder-mismatch", expect.stringMatching(/wide.*mock/)]);
    await using chosen = await startWorker(box);
    await using _follower = await startWorker(box, [], { BRAIN_EMBEDDER: "" });
    expect(await box.json(["index"], { env: { BRAIN_EMBEDDER: "openai:wide" } })).toMatchObject({ embedded: 12 });
    expect(await chosen.result()).toMatchObject({ code: 1, error: { code: "embedder-mismatch" } });
    const followed = async () => (await box.status()).database.workers.map(({ embedder }) => embedder).join();
    await eventually(async () => (await followed()) === "openai:wide");
  });

  test("a running worker obeys a new private rule from its next job", async () => {
    await using box = await team({ "a.md": "Topic number 1." });
    await box.run(["config", "set", "providers.openai.remote", "true"]);
    await using _worker = await startWorker(box);
    await box.run(["config", "set", "private.paths", "diary"]);
    box.write({ "diary/b.md": "Topic number 2." });
    await box.addPending();
    await eventually(async () => (await box.json(["status"])).embedded > 0);
    expect(box.service.embedded.filter(isNote)).toEqual(["a\nTopic number 1."]);
  });

  test("private notes are kept from a remote embedder", async () => {
    await using box = await team({ "a.md": "Topic number 1.", "b.md": "---\nprivate: true\n---\nTopic number 2." });
    await box.run(["config", "set", "providers.openai.remote", "true"]);
    await box.addPending();
    expect(await box.json(["worker", "--drain"])).toMatchObject({ embedded: 1 });
    expect(box.service.embedded.filter(isNote)).toEqual(["a\nTopic number 1."]);
  });
});
