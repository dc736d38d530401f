import { describe, expect, test } from "bun:test";
import { copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { openEmbedder } from "../../src/models/embedder.ts";
import { fileLock } from "../../src/platform/file-lock.ts";
import { embeddingService, inOrder } from "../support/embedding-service.ts";
import { childrenOf, eventually, isRunning, LLAMA_SERVER, MINILM, modelBox } from "../support/models.ts";
import { seeded } from "../support/random.ts";
import { BINARY, sandbox } from "../support/sandbox.ts";
import { type Box, damage, indexFile, madeUpNotes, must, seen, servedBox, unembedded } from "./support.ts";

const hostOf = (box: Box) => box.json(["host", "status"]);
const never = () => new Promise<never>(() => {});

/** Lets `count` more requests through, and leaves all later ones unanswered. Resolves when one is waiting. */
function stallAfter({ service }: ReturnType<typeof servedBox>, count: number) {
  const { promise, resolve } = Promise.withResolvers<void>();
  const stall = () => {
    resolve();
    return never();
  };
  service.answers.splice(0, Infinity, ...Array(count).fill(inOrder), ...Array(99).fill(stall));
  return promise;
}

async function kill(pid: number) {
  process.kill(pid, "SIGKILL");
  await eventually(() => !isRunning(pid));
}

async function cleanBuild(box: Box, ...flags: string[]) {
  await must(box, "remove", "notes", "--yes");
  await must(box, "add", "notes");
  return seen(box, ...flags);
}

describe("background embedding", () => {
  test("goes on after each of 20 kills of the host, when the next one is asked for anything", async () => {
    await using box = servedBox(madeUpNotes(300, 1));
    const random = seeded(1);
    await must(box, "add", "notes", "--no-embed");
    let stalled = stallAfter(box, 12);
    await must(box, "index", "--embed", "--background");
    for (let point = 1; point <= 20; point++) {
      await stalled;
      await kill((await hostOf(box)).pid);
      expect([unembedded(box) > 0, await damage(box)]).toEqual([true, []]);
      if (point < 20) stalled = stallAfter(box, 1 + random.int(3));
      else box.service.answers.length = 0;
      Bun.spawn([BINARY, "host"], { env: box.env, stdio: ["ignore", "ignore", "ignore"] });
      await eventually(async () => (await hostOf(box)).running);
      await must(box, "search", "tea", "--retrieval", "keyword");
    }
    await eventually(() => unembedded(box) === 0);
    expect(await seen(box, "--retrieval", "keyword")).toEqual(await cleanBuild(box, "--retrieval", "keyword"));
  });

  /** The host's worker holds the lock, and gets no answer. */
  async function withStalledWorker() {
    const box = servedBox(madeUpNotes(40, 1));
    void stallAfter(box, 0);
    await must(box, "add", "notes", "--background");
    const { pid } = await hostOf(box);
    const worker = await eventually(() => childrenOf(pid).find(({ nice }) => nice >= 10));
    const tryLock = fileLock(`${indexFile(box)}.embed.lock`);
    await eventually(() => {
      const release = tryLock();
      release?.();
      return !release;
    });
    return { ...box, worker: worker.pid };
  }

  test("goes on when its worker is killed", async () => {
    await using box = await withStalledWorker();
    process.kill(box.worker, "SIGSTOP");
    box.service.answers.length = 0;
    await kill(box.worker);
    await eventually(() => unembedded(box) === 0);
    expect(await damage(box)).toEqual([]);
  });

  test("goes on at the next search when the host was stopped before the first vector", async () => {
    await using box = await withStalledWorker();
    await must(box, "host", "stop");
    expect(unembedded(box)).toBe(40);
    box.service.answers.length = 0;
    await must(box, "search", "tea", "--retrieval", "keyword");
    await eventually(() => unembedded(box) === 0);
  });

  test("gives way to a foreground index, and then ends", async () => {
    await using box = await withStalledWorker();
    using working = embeddingService();
    box.configure(working);
    expect(await box.json(["index"])).toMatchObject({ embedding: "done", embedded: 40 });
    await eventually(async () => (await hostOf(box)).embedding.length === 0);
  });
});

for (const [victim, engine] of [
  ["host", "runtime"],
  ["engine", "llama-server"],
]) {
  test.skipIf(victim === "engine" && !LLAMA_SERVER)(
    `an index outlives 8 kills of the ${victim} that runs its model`,
    async () => {
      const env = {
        BRAIN_ENGINE: engine,
        BRAIN_LLAMA_SERVER_PATH: LLAMA_SERVER,
        BRAIN_EMBEDDING_BATCH: "1",
        BRAIN_HOST_THREADS: "1",
      };
      await using box = sandbox(madeUpNotes(80, 1), env);
      const random = seeded(2);
      await must(box, "models", "pull", MINILM);
      await must(box, "add", "notes", "--no-embed");
      const command = Bun.spawn([BINARY, "index", "--embed", "--json"], { env: box.env, stderr: "ignore" });
      try {
        for (let point = 0; point < 8; point++) {
          // Two batches are under way at a kill, and a request that loses its model three times is given up.
          const target = unembedded(box) - 4 - random.int(3);
          while (unembedded(box) > target && command.exitCode === null) await Bun.sleep(2);
          command.kill("SIGSTOP");
          const { pid, models } = await hostOf(box);
          expect(unembedded(box)).toBeGreaterThan(0);
          await kill(victim === "host" ? pid : models[0].pid);
          command.kill("SIGCONT");
        }
        expect(JSON.parse(await command.stdout.text())).toMatchObject({ embedding: "done", embedded: 80 });
      } finally {
        command.kill("SIGKILL");
      }
      expect(await damage(box)).toEqual([]);
      const [found, clean] = [await seen(box), await cleanBuild(box)];
      // llama-server's numbers depend a little on which inputs it happens to compute together.
      const near = (score: number) => (victim === "engine" ? expect.closeTo(score, 0.6) : score);
      expect(found).toEqual({ ...clean, hits: clean.hits.map((hit) => ({ ...hit, score: near(hit.score) })) });
    },
  );
}

describe("two builds in one home", () => {
  const NOTES = { "car.md": "The automobile needs new tyres." };
  const SEARCH = ["search", "vehicle", "--retrieval", "vector", "--json"];

  test("of different code take turns, and no request fails", async () => {
    await using box = modelBox({}, {}, NOTES);
    await must(box, "add", "notes");
    const embedder = await openEmbedder(box, MINILM, { download: true });
    const fromSource = async () => {
      for (let round = 0; round < 4; round++) expect(await embedder.embed(["tea"], "query")).toHaveLength(1);
    };
    const fromBinary = async () => {
      for (let round = 0; round < 4; round++) {
        const { stdout, stderr } = await box.run(SEARCH);
        expect([JSON.parse(stdout).hits, stderr]).toMatchObject([[{ path: "car.md" }], ""]);
      }
    };
    await Promise.all([fromSource, fromBinary].flatMap((work) => [work(), work(), work()]));
  });

  test("of one release share the host", async () => {
    await using box = sandbox(NOTES);
    await must(box, "add", "notes");
    const { pid } = await hostOf(box);
    const copy = join(box.dir, "brain");
    copyFileSync(BINARY, copy);
    const { stdout } = Bun.spawnSync([copy, ...SEARCH], { env: box.env });
    rmSync(copy);
    expect(JSON.parse(stdout.toString()).hits).toMatchObject([{ path: "car.md" }]);
    expect((await hostOf(box)).pid).toBe(pid);
  });
});
