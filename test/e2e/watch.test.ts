import { describe, expect, test } from "bun:test";
import { mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { callHost } from "../../src/ipc/call.ts";
import { callRunningHost } from "../../src/ipc/client.ts";
import { readSummary } from "../../src/origins/summary.ts";
import { findCollections } from "../../src/store/collections.ts";
import { indexed, until } from "../indexing/support.ts";
import { BINARY, writeFiles } from "../support/sandbox.ts";

const many = (count: number, word: string) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`d${at % 25}/${at}.md`, `${word} ${at}`]));

/** `paths` reads the index as it is, so only a watcher can have changed what it gives. */
async function survives(brain) {
  const at = (path: string) => join(brain.notes, path);
  const settles = (want: string[]) => until(async () => String(await brain.paths()) === String(want));
  const title = async () => (await brain.workspace.store.documents({}))[0]?.title;

  brain.write({ ".a.md.tmp": "# Saved" });
  renameSync(at(".a.md.tmp"), at("a.md"));
  await until(async () => (await title()) === "Saved");

  writeFiles(join(brain.dir, "outside"), { "deep/b.md": "tea" });
  renameSync(join(brain.dir, "outside"), at("in"));
  await settles(["a.md", "in/deep/b.md"]);
  renameSync(at("in"), at("moved"));
  await settles(["a.md", "moved/deep/b.md"]);
  rmSync(at("moved/deep"), { recursive: true });
  mkdirSync(at("moved/deep"));
  await settles(["a.md"]);
  brain.write({ "moved/deep/c.md": "tea" });
  await settles(["a.md", "moved/deep/c.md"]);

  brain.write(many(1000, "rum"));
  await until(async () => (await brain.paths()).length === 1002);
  for (let folder = 0; folder < 25; folder++) rmSync(at(`d${folder}`), { recursive: true });
  await settles(["a.md", "moved/deep/c.md"]);
}

describe("brain watch", () => {
  test.each([
    ["with watches", {}, "Watching 1 collection"],
    ["when watches run out", { BRAIN_FRESH_MAX_WATCHES: "0", BRAIN_FRESH_POLL_MS: "100" }, "is polled"],
  ])("ends in a right index, %s", async (_name, env, said) => {
    await using brain = await indexed({ "a.md": "# First" });
    await using child = Bun.spawn([BINARY, "watch", "--json"], { env: { ...brain.env, ...env }, stderr: "pipe" });
    await survives(brain);
    child.kill("SIGTERM");
    expect(await child.stderr.text()).toContain(said);
    expect([await child.exited, (await child.stdout.json()).updated > 0]).toEqual([0, true]);
  });
});

describe("a running host", () => {
  /** It runs from source, like this test, so that the two are of one build and can talk. */
  async function hosted() {
    const brain = await indexed({ "a.md": "# First" });
    await callHost(brain.workspace, "status", null);
    const vouch = async () =>
      callRunningHost(brain.workspace, "watchedFingerprints", await findCollections(brain.workspace.data));
    return { ...brain, vouch };
  }

  test("confirms the folder, and keeps its index right", async () => {
    await using brain = await hosted();
    const { listings } = await brain.vouch();
    expect(listings).toEqual({ notes: (await readSummary(brain.workspace.store, "notes")).fingerprint });
    await survives(brain);
  });

  test.skipIf(process.platform !== "linux")("never lets a search miss a note saved just before", async () => {
    await using brain = await hosted();
    for (let note = 0; note < 40; note++) {
      await until(async () => (await brain.vouch()).listings.notes);
      brain.write({ [`d${note % 3}/${note}.md`]: `marker${note}` });
      expect(await brain.found(`"marker${note}"`)).toEqual([`d${note % 3}/${note}.md`]);
    }
  });

  test("notices that another folder has taken the collection's place", async () => {
    await using brain = await hosted();
    writeFiles(brain.dir, { "above/vault/old.md": "tea", "next/vault/new.md": "tea" });
    await brain.add(join(brain.dir, "above/vault"));
    await until(async () => (await brain.vouch()).listings.vault);
    renameSync(join(brain.dir, "above"), join(brain.dir, "gone"));
    renameSync(join(brain.dir, "next"), join(brain.dir, "above"));
    expect(await brain.found("tea")).toEqual(["new.md"]);
  });
});
