import { describe, expect, test } from "bun:test";
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmdirSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { toBrainError } from "../../src/errors.ts";
import { openDatabase } from "../../src/store/sqlite/database.ts";
import { failureOf, MINILM } from "../support/models.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { BINARY } from "../support/sandbox.ts";
import { eachStore } from "../support/stores.ts";
import { damage, madeUpNotes, must, seen, servedBox, works } from "./support.ts";

const mount = (folder: string) => works("mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", folder);

function canMount() {
  const folder = mkdtempSync(join(tmpdir(), "brain-"));
  const mounted = mount(folder) && works("umount", folder);
  rmdirSync(folder);
  return mounted;
}

/** An indexed home on a small disk of its own. */
async function onSmallDisk(files: Record<string, string>, env: Record<string, string> = {}) {
  const box = servedBox(files, { BRAIN_PROVIDER: "extractive", BRAIN_EMBEDDING_BATCH: "32", ...env });
  mkdirSync(box.home, { recursive: true });
  expect(mount(box.home)).toBe(true);
  box.configure();
  const filler = join(box.home, "filler");
  const free = () => rmSync(filler, { force: true });
  await box.run(["add", "notes"]);
  return {
    ...box,
    free,
    leave(kilobytes: number) {
      free();
      const { bavail, bsize } = statfsSync(box.home);
      writeFileSync(filler, Buffer.alloc(bavail * bsize - kilobytes * 1024, 1));
    },
    async [Symbol.asyncDispose]() {
      await box.run(["host", "stop"]);
      works("umount", "--lazy", box.home);
      await box[Symbol.asyncDispose]();
    },
  };
}

const stores = eachStore();

describe.skipIf(!canMount())("a full disk", () => {
  test.each([0, 40, 100, 400])("with %i KB left is named, and the next index is complete", async (left) => {
    await using box = await onSmallDisk(madeUpNotes(20, 1));
    box.write(madeUpNotes(200, 2, 100));
    box.leave(left);
    expect((await box.json(["index"])).error).toMatchObject({ code: "disk-full" });
    box.free();
    expect(await damage(box)).toEqual([]);
    await must(box, "index");
    const mended = await seen(box);
    await must(box, "remove", "notes", "--yes");
    await must(box, "add", "notes");
    expect(mended).toEqual(await seen(box));
  });

  test.each([0, 40, 70])("with %i KB left, each command works or says why not, and nothing is lost", async (left) => {
    await using box = await onSmallDisk({ "a.md": "The kettle is in the cellar.", "b.md": "Tea note." });
    await must(box, "ask", "where is the kettle?");
    const before = await seen(box);
    box.leave(left);
    for (const args of ["search kettle", "status", "index --compact", "index --rebuild", "config set search.limit 9"]) {
      const { error } = await box.json(args.split(" "));
      expect([args, error?.code ?? "disk-full", error?.message]).toEqual([args, "disk-full", error?.message]);
    }
    box.free();
    expect([await damage(box), await seen(box)]).toEqual([[], before]);
    expect((await box.json(["history"])).entries).toHaveLength(1);
  });

  test.each([0, 40, 70])("with %i KB left, search and ask read the index", async (left) => {
    await using box = await onSmallDisk({ "a.md": "The kettle is in the cellar.", "b.md": "Tea note." });
    await must(box, "host", "stop");
    box.leave(left);
    const [found, asked] = await Promise.all([
      box.json(["search", "kettle"]),
      box.json(["ask", "where is the kettle?"]),
    ]);
    expect(found).toMatchObject({
      retrieval: "hybrid",
      hits: expect.arrayContaining([expect.objectContaining({ path: "a.md" })]),
    });
    expect(asked).toMatchObject({ status: "answered", answer: expect.stringContaining("cellar") });
    box.leave(0);
    using mock = mockProvider("In the cellar [notes/a.md].");
    const env = { ...mock.env.anthropic, BRAIN_PROVIDER: "anthropic" };
    expect(await box.json(["ask", "where is the kettle?"], { env })).toMatchObject({
      provider: "anthropic",
      status: "answered",
    });
    box.write({ "c.md": "A second kettle." });
    expect(await box.json(["search", "kettle"])).toMatchObject({ pending: { files: 1 } });
  });

  test("with nothing left, many searches at once all read the index", async () => {
    await using box = await onSmallDisk({ "a.md": "The kettle is in the cellar." });
    await must(box, "host", "stop");
    box.leave(0);
    const search = async () => (await box.json(["search", "kettle", "--retrieval", "keyword"])).error;
    for (let round = 0; round < 12; round++)
      expect((await Promise.all(Array.from({ length: 5 }, search))).filter(Boolean)).toEqual([]);
  });

  test.each(stores)("on $name, ask answers, and a private folder that is renamed stays here", async ({ env }) => {
    const files = { "a.md": "The kettle is in the cellar.", "diary/b.md": "The kettle is hiding zq1 from us." };
    await using box = await onSmallDisk(files, { ...(await env()), BRAIN_PRIVATE_PATHS: "diary" });
    await must(box, "host", "stop");
    box.leave(0);
    renameSync(join(box.notes, "diary"), join(box.notes, "J"));
    using mock = mockProvider("In the cellar [notes/a.md].");
    const remote = { env: { ...mock.env.anthropic, BRAIN_PROVIDER: "anthropic" } };
    expect((await box.json(["search", "kettle"])).hits).toContainEqual(expect.objectContaining({ path: "a.md" }));
    expect(await box.json(["ask", "where is the kettle?"], remote)).toMatchObject({ status: "answered" });
    expect(mock.requests.map(({ text }) => text.includes("zq1"))).toEqual([false]);
  });

  test("leaves a model on this machine able to start", async () => {
    await using box = await onSmallDisk({ "a.md": "The kettle is in the cellar." });
    const env = { BRAIN_EMBEDDER: MINILM };
    expect(works("mount", "-o", "remount,size=200m", box.home)).toBe(true);
    expect(await box.json(["index"], { env })).toMatchObject({ embedding: "done" });
    await must(box, "host", "stop");
    box.leave(0);
    expect(await box.json(["search", "kettle"], { env })).toMatchObject({
      retrieval: "hybrid",
      hits: [{ path: "a.md" }],
    });
  });

  test("hides nothing that a killed writer left in the log, and a reader writes again once there is room", async () => {
    await using box = await onSmallDisk({ "a.md": "Tea." });
    const [path, migrations] = [join(box.home, "own.db"), ["CREATE TABLE t (n)"]];
    openDatabase(path, migrations, "FULL").close();
    const write = (n: number) => {
      const script = `new (require("bun:sqlite").Database)(${JSON.stringify(path)}).run("INSERT INTO t VALUES (${n})");
        process.kill(process.pid, "SIGKILL")`;
      Bun.spawnSync([process.execPath, "-e", script]);
    };
    write(1);
    rmSync(`${path}-shm`);
    box.leave(0);
    const db = openDatabase(path, migrations, "FULL");
    const rows = () => db.query("SELECT n FROM t").values().flat();
    expect(rows()).toEqual([1]);
    expect(toBrainError(await failureOf((async () => db.run("INSERT INTO t VALUES (0)"))())).code).toBe("disk-full");
    box.free();
    write(2);
    expect(rows()).toEqual([1, 2]);
    db.transaction(() => db.run("INSERT INTO t VALUES (3)")).immediate();
    expect(rows()).toEqual([1, 2, 3]);
    db.close();
  });

  test("that cuts the unpacking of the engine short leaves no broken engine behind", async () => {
    await using box = await onSmallDisk({ "a.md": "The kettle is in the cellar." });
    const env = { BRAIN_EMBEDDER: MINILM, BRAIN_ENGINE: "runtime" };
    await must(box, "models", "pull", MINILM);
    await must(box, "host", "stop");
    expect((await box.json(["index"], { env })).error).toMatchObject({ code: "disk-full" });
    expect(works("mount", "-o", "remount,size=200m", box.home)).toBe(true);
    expect(await box.json(["index"], { env })).toMatchObject({ embedding: "done", embedded: 1 });
  });

  test("lets an answer through, and leaves no half of it in the history", async () => {
    await using box = await onSmallDisk({ "a.md": "The kettle is in the cellar." });
    const kept = new Set<number>();
    for (let left = 64; left < 200 && !kept.has(1); left += 4) {
      rmSync(join(box.home, "history"), { recursive: true, force: true });
      mkdirSync(join(box.home, "history"));
      box.leave(left);
      const { stdout, stderr } = await box.run(["ask", "where is the kettle?"]);
      const saved = readdirSync(join(box.home, "history"));
      expect(stdout).toContain("cellar");
      expect(saved).toHaveLength(stderr.includes("not saved. The disk is full") ? 0 : 1);
      kept.add(saved.length);
    }
    expect(kept).toEqual(new Set([0, 1]));
  });
});

/** Permissions do not bind root, unless it gives up the right to override them. */
const BOUND = process.getuid?.() === 0 ? ["setpriv", "--bounding-set", "-dac_override,-dac_read_search"] : [];

test.skipIf(!works(...BOUND, "true"))(
  "in a read-only home each command works or names the cause, and nothing is lost",
  async () => {
    await using box = servedBox(madeUpNotes(5, 1));
    await must(box, "add", "notes");
    const before = await seen(box);
    const run = async (args: string) => {
      const options = { env: box.env, cwd: box.dir, stderr: "ignore" } as const;
      return JSON.parse(await Bun.spawn([...BOUND, BINARY, ...args.split(" "), "--json"], options).stdout.text());
    };
    works("chmod", "-R", "a-w", box.home);
    try {
      for (const args of ["index --rebuild", "add notes", "remove notes", "config set chunk.size 900", "host"]) {
        expect([args, (await run(args)).error]).toMatchObject([
          args,
          { code: "access-denied", fix: expect.any(String) },
        ]);
      }
      for (const args of ["search tea", "status", "history"]) {
        expect([args, (await run(args)).error]).toEqual([args, undefined]);
      }
    } finally {
      works("chmod", "-R", "u+w", box.home);
    }
    expect([await damage(box), await seen(box)]).toEqual([[], before]);
  },
);
