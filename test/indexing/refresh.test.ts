import { describe, expect, spyOn, test } from "bun:test";
import { readdirSync, renameSync, rmSync, statSync, truncateSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { surveySources } from "../../src/indexing/survey.ts";
import { updateIndex } from "../../src/indexing/update.ts";
import { IndexWatcher } from "../../src/indexing/watch/index-watcher.ts";
import { readSummary, writeSummary } from "../../src/origins/summary.ts";
import { get } from "../../src/service/get.ts";
import { docx, lockedPdf, pdf } from "../formats/builders.ts";
import { DRINKS, folderChanges } from "../support/changes.ts";
import { seeded } from "../support/random.ts";
import { indexed, until, workspaceWith } from "./support.ts";

const changes = ({ added, updated, removed }) => [added, updated, removed];

describe("a search", () => {
  test("sees the present text only", async () => {
    await using brain = await indexed({ "edit.md": "tea", "gone.md": "tea", "empty.md": "tea", "void.md": "" });
    brain.write({ "edit.md": "rum", "empty.md": "", "new.md": "tea" });
    rmSync(join(brain.notes, "gone.md"));
    expect([await brain.found("tea"), await brain.found("rum")]).toEqual([["new.md"], ["edit.md"]]);
  });

  test("sees an edit that keeps the size and puts the time back", async () => {
    await using brain = await indexed({ "a.md": "tea" });
    const { atime, mtime } = statSync(join(brain.notes, "a.md"));
    for (const word of ["rum", "gin", "ale"]) {
      brain.write({ "a.md": word });
      utimesSync(join(brain.notes, "a.md"), atime, mtime);
      expect(await brain.found(word)).toEqual(["a.md"]);
    }
  });

  test("does not wait for another writer, and drops what has changed", async () => {
    await using brain = await indexed({ "same.md": "tea", "touched.md": "tea too", "edit.md": "tea three" });
    await using _lock = await brain.workspace.store.lock("index", 0);
    brain.write({ "touched.md": "tea too", "edit.md": "rum three", "new.md": "tea" });
    expect(await brain.found("tea")).toEqual(["same.md", "touched.md"]);
    expect((await brain.search("tea")).pending.files).toBeGreaterThanOrEqual(2);
  });

  test("leaves a file that is too large for its budget pending", async () => {
    await using brain = await indexed({ "a.md": "tea" }, {}, { "fresh.budget_ms": 3000 });
    brain.write({ "big.md": "tea and more\n".repeat(600_000), "b.md": "tea" });
    expect((await brain.search("tea")).pending.files).toBe(1);
    expect(await brain.paths()).toEqual(["a.md", "b.md"]);
  });

  test("breaks off a parser that outlasts its budget, and does not try it again", async () => {
    await using brain = await indexed({ "a.md": "tea" }, {}, { "fresh.budget_ms": 300 });
    brain.write({ "slow.docx": docx("<a/>".repeat(2 ** 23)) });
    const slow = async () => (await readSummary(brain.workspace.store, "notes")).slow;
    await until(async () => (await brain.search("tea")).pending.files === 1 && (await slow()).length > 0);
    expect([(await brain.search("tea")).pending.files, await slow()]).toEqual([1, [expect.any(String)]]);
  });

  test("shares its walk with those that came with it, and each sees the new note", async () => {
    await using brain = await indexed({ "a.md": "tea" });
    // A folder with a file that was only just written has no fingerprint yet, and is then planned twice.
    await until(async () => {
      await brain.search("tea");
      return (await readSummary(brain.workspace.store, "notes"))?.fingerprint != null;
    });
    brain.write({ "new.md": "tea" });
    const states = spyOn(brain.workspace.store, "states");
    const left = new AbortController();
    const leaving = brain.search("tea", { signal: left.signal }).catch(() => null);
    const staying = Array.from({ length: 5 }, () => brain.found("tea"));
    setImmediate(() => left.abort());
    expect(await Promise.all(staying)).toEqual(Array(5).fill(["a.md", "new.md"]));
    expect(states).toHaveBeenCalledTimes(1);
    await leaving;
  });

  test("plans again when another writer came between its walk and its lock", async () => {
    await using brain = await indexed({ "a.md": "tea", "b.md": "tea" });
    const { store } = brain.workspace;
    await brain.search("tea");
    rmSync(join(brain.notes, "b.md"));
    const lock = store.lock;
    spyOn(store, "lock").mockImplementationOnce(async (...given) => {
      brain.write({ "b.md": "tea again" });
      await Bun.sleep(20);
      await brain.index();
      return lock(...given);
    });
    expect(await brain.found("tea")).toEqual(["a.md", "b.md"]);
  });

  test("never takes plan.md for myplan.md", async () => {
    await using brain = await indexed({ "myplan.md": "tea" });
    await expect(get(brain.workspace, "plan.md")).rejects.toMatchObject({ code: "not-found" });
  });
});

test("a watcher indexes large files on another thread, and says that they are not worth waiting for", async () => {
  await using brain = await indexed({ "a.md": "tea" });
  const padded = Buffer.concat([pdf([[["cocoa", 72, 120]]]), Buffer.alloc(2_100_000, " ")]);
  brain.write({
    "big.md": `${"tea and more\n".repeat(170_000)}rum`,
    "b.md": "tea",
    "big.pdf": padded,
    "bad.docx": padded,
  });
  const rounds = [];
  const watcher = new IndexWatcher(brain.workspace.config, {
    onRound: (tally) => rounds.push(tally),
    onError: (error) => rounds.push(error),
  });
  const { isQuick, done } = watcher.sync();
  expect(await isQuick).toBe(false);
  expect(await brain.paths()).toEqual(["a.md", "b.md"]);
  await done;
  await watcher.stop();
  expect(rounds).toEqual([{ added: 3, updated: 0, removed: 0, pending: 0 }]);
  expect(await brain.paths()).toEqual(["a.md", "b.md", "big.md", "big.pdf"]);
  expect([await brain.found("rum"), await brain.found("cocoa")]).toEqual([["big.md"], ["big.pdf"]]);
  expect(await brain.leftOut()).toEqual({ "bad.docx": "damaged" });
});

describe("what is out of reach is kept", () => {
  const staleHits = async (brain) => (await brain.search("tea")).hits.map(({ path, stale }) => [path, stale]);

  test("a folder that is gone, until it is added from its new place", async () => {
    await using brain = await indexed({ "a.md": "tea" });
    renameSync(brain.notes, `${brain.notes}-moved`);
    expect(await brain.index()).toMatchObject({ stale: ["notes"], files: 1 });
    expect(brain.warnings()).toMatchObject([
      { message: expect.stringContaining("is gone"), fix: expect.stringContaining("brain add") },
    ]);
    expect(await staleHits(brain)).toEqual([["a.md", true]]);
    expect(changes(await brain.add(`${brain.notes}-moved`, { name: "notes" }))).toEqual([0, 0, 0]);
    expect(await staleHits(brain)).toEqual([["a.md", undefined]]);
  });

  test("the folder that an unmounted drive leaves, with a .DS_Store", async () => {
    await using brain = await indexed({ "a.md": "tea" });
    const { store } = brain.workspace;
    await writeSummary(store, "notes", { ...(await readSummary(store, "notes")), device: -1 });
    renameSync(join(brain.notes, "a.md"), join(brain.notes, ".DS_Store"));
    expect(await staleHits(brain)).toEqual([["a.md", true]]);
    expect(brain.warnings()[0].message).toContain("not mounted");
  });

  test.each([
    ["a placeholder", (file: string) => renameSync(file, join(dirname(file), ".plan.md.icloud"))],
    ["a file with a size and no blocks", (file: string) => [0, 5000].map((size) => truncateSync(file, size))],
  ])("a note evicted to the cloud: %s", async (_name, evict) => {
    await using brain = await indexed({ "plan.md": "tea".padEnd(5000) });
    evict(join(brain.notes, "plan.md"));
    expect(await staleHits(brain)).toEqual([["plan.md", true]]);
    expect((await brain.index()).skipped).toMatchObject([{ path: "plan.md", code: "evicted" }]);
  });
});

describe("index", () => {
  test("names each bad PDF with its reason, and goes on", async () => {
    const good = pdf([[["tea", 72, 300]]]);
    await using brain = await indexed({
      "a.md": "tea",
      "cut.pdf": good.subarray(0, 150),
      "good.pdf": good,
      "locked.pdf": lockedPdf(),
      "scan.pdf": pdf([[]]),
    });
    expect(brain.result.skipped.map(({ path, code }) => `${path} ${code}`)).toEqual([
      "cut.pdf damaged",
      "locked.pdf locked",
      "scan.pdf no-text",
    ]);
    expect((await brain.search("tea")).pending.files).toBe(0);
    brain.write({ "cut.pdf": good, "good.pdf": "oops" });
    rmSync(join(brain.notes, "scan.pdf"));
    expect(await brain.found("tea")).toEqual(["a.md", "cut.pdf"]);
    expect(await brain.leftOut()).toEqual({ "good.pdf": "damaged", "locked.pdf": "locked" });
  });

  test("reports drift, then does only what is needed", async () => {
    await using brain = await indexed({ "same.md": "a", "edit.md": "b", "gone.md": "c" });
    expect(changes(await brain.index())).toEqual([0, 0, 0]);
    brain.write({ "same.md": "a", "edit.md": "bb", "new.md": "d" });
    rmSync(join(brain.notes, "gone.md"));
    const { drifted } = await surveySources(brain.workspace);
    expect(drifted.map(({ path, change }) => `${path} ${change}`)).toEqual([
      "edit.md changed",
      "gone.md removed",
      "new.md new",
    ]);
    expect(changes(await brain.index())).toEqual([1, 1, 1]);
    expect(changes(await brain.index({ rebuild: true }))).toEqual([0, 3, 0]);
  });

  test("renews itself when the settings change", async () => {
    await using brain = await indexed(
      { "a.md": "Some tea. ".repeat(80), "big.md": "x\n".repeat(600_000) },
      {},
      { "limits.text_mb": 1 },
    );
    expect(brain.result).toMatchObject({ files: 1, passages: 1 });
    Object.assign(brain.workspace.config.settings, { "limits.text_mb": 2, "chunk.size": 100 });
    expect(changes(await brain.index())).toEqual([1, 1, 0]);
  });

  test("resumes after an interruption", async () => {
    await using brain = await indexed({});
    brain.write(Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`${at}.md`, `tea ${at}`])));
    const stop = new AbortController();
    const notify = (notice) => notice.done === 10 && stop.abort();
    await expect(updateIndex({ ...brain.workspace, notify }, { signal: stop.signal })).rejects.toThrow();
    expect(changes(await brain.index())).toEqual([20, 0, 0]);
  });

  test("loses nothing when the folder vanishes in mid-run", async () => {
    await using brain = await indexed({ "a.md": "tea", "b.md": "tea", "c.md": "tea" });
    const notify = (notice) => notice.done === 1 && renameSync(brain.notes, `${brain.notes}-away`);
    expect((await updateIndex({ ...brain.workspace, notify }, { rebuild: true })).files).toBe(3);
  });
});

test("random changes and searches always agree with a fresh index", async () => {
  for (let seed = 0; seed < 6; seed++) {
    const random = seeded(seed);
    await using brain = await indexed({});
    const steps = [...folderChanges(brain.notes, random), () => brain.search("tea"), () => brain.index()];
    for (let round = 0; round < 8; round++) {
      for (let step = 0; step < 8; step++) await random.pick(steps)();
      await using clean = await workspaceWith();
      await clean.add(brain.notes);
      const seen = async (each) =>
        (await each.search(DRINKS.join(" "))).hits
          .map((hit) => `${hit.id} ${hit.path}:${hit.startLine} ${hit.text}`)
          .sort();
      const state = { seed, round, files: readdirSync(brain.notes, { recursive: true }) };
      expect([state, await seen(brain), await brain.leftOut()]).toEqual([
        state,
        await seen(clean),
        await clean.leftOut(),
      ]);
    }
  }
});
