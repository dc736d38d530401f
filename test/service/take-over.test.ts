import { expect, test } from "bun:test";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { addSource } from "../../src/indexing/sources.ts";
import { removeCollections } from "../../src/service/remove.ts";
import { Service } from "../../src/service/service.ts";
import { canTakeOver } from "../../src/service/takeover/first-use.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { findCollections } from "../../src/store/collections.ts";
import { closeWorkspace, openWorkspace, withDatabase } from "../../src/store/open.ts";
import { goIndex } from "../support/go-brain.ts";
import { sandbox, writeFiles } from "../support/sandbox.ts";

async function open(env: Record<string, string>, index?: string) {
  const said: string[] = [];
  const workspace = await openWorkspace(loadConfig({ env, index }), (notice) => {
    if ("message" in notice) said.push(notice.message);
  });
  const firstUse = async () => {
    await new Service(workspace).takeOverOnFirstUse();
    return findCollections(workspace.data);
  };
  return { ...workspace, said, firstUse, [Symbol.asyncDispose]: () => closeWorkspace(workspace) };
}

const snapshot = (folder: string) =>
  readdirSync(folder).map((name) => [name, statSync(join(folder, name)).mtimeMs, readFileSync(join(folder, name))]);

test.each(["closed", "running"])("takes over from a %s Go brain without touching its files", async (state) => {
  await using box = sandbox({ "a.md": "Tea", "b.txt": "Milk", "c.org": "Sugar" });
  const folder = join(box.dir, ".recall");
  using go = goIndex(join(folder, "index.db"), [{ name: "kitchen", path: box.notes, context: "Drinks" }]);
  if (state === "closed") go.close();
  // Listed by another process: closing a file here would drop the locks that the open database holds on it.
  const before = state === "closed" ? snapshot(folder) : Bun.spawnSync(["sh", "-c", `cksum ${folder}/*`]).stdout;
  await using user = await open(box.env);
  expect(await user.firstUse()).toMatchObject([{ name: "kitchen", root: box.notes, context: "Drinks", embed: true }]);
  expect(await user.store.counts({})).toMatchObject({ files: 2, embedded: 0 });
  expect(user.said[0]).toMatch(/Took over.*index\.db.*kitchen/);
  expect(state === "closed" ? snapshot(folder) : Bun.spawnSync(["sh", "-c", `cksum ${folder}/*`]).stdout).toEqual(
    before,
  );
  expect(readdirSync(box.home).filter((name) => name.startsWith("takeover"))).toEqual([]);
});

test.each<{ index?: string; env?: Record<string, string>; taken: string[]; warns?: boolean }>([
  { taken: ["plain"] },
  { index: "work", taken: ["work"] },
  { index: "other", taken: [] },
  { env: { RECALL_DB_PATH: "~/elsewhere.db" }, taken: ["moved"] },
  { index: "work", env: { RECALL_DB_PATH: "~/elsewhere.db" }, taken: ["moved"], warns: true },
  { env: { BRAIN_TAKEOVER: "0" }, taken: [] },
])("index $index with $env takes $taken", async ({ index, env, taken, warns = false }) => {
  await using box = sandbox({}, env);
  const files = { plain: ".recall/index.db", work: ".recall/indexes/work.db", moved: "elsewhere.db" };
  for (const [name, file] of Object.entries(files)) goIndex(join(box.dir, file), [{ name, path: box.notes }]).close();
  await using user = await open(box.env, index);
  expect((await user.firstUse()).map(({ name }) => name)).toEqual(taken);
  expect(user.said.some((line) => line.includes("beats --index"))).toBe(warns);
});

test("removed collections do not come back, and an index in use is left alone", async () => {
  await using box = sandbox({ "a.md": "Tea" });
  for (const file of ["index.db", "indexes/work.db"]) {
    goIndex(join(box.dir, ".recall", file), [{ name: "old", path: box.notes }]).close();
  }
  await using user = await open(box.env);
  await user.firstUse();
  await removeCollections(user);
  expect(await user.firstUse()).toEqual([]);
  await using work = await open(box.env, "work");
  await addSource(work, box.notes, { embed: false });
  expect((await work.firstUse()).map(({ name }) => name)).toEqual(["notes"]);
});

test("odd names are made citable, and a folder that is gone is kept and named", async () => {
  await using box = sandbox();
  const rows = ["a/b", "a-b", ".."].map((name, at) => ({ name, path: `~/gone${at}` }));
  goIndex(join(box.dir, ".recall/index.db"), rows).close();
  await using user = await open(box.env);
  expect((await user.firstUse()).map(({ name }) => name)).toEqual(["-", "a-b", "a-b-2"]);
  expect(user.said).toContainEqual(expect.stringContaining(`${box.dir}/gone0 is gone`));
});

test("an index in Postgres takes nothing over", async () => {
  await using box = sandbox();
  goIndex(join(box.dir, ".recall/index.db"), [{ name: "mine", path: box.notes }]).close();
  await using user = await open(box.env);
  const shared = { ...user, config: withDatabase(user.config, "postgres://team.invalid/notes") };
  expect([await canTakeOver(user), await canTakeOver(shared)]).toEqual([true, false]);
});

test("a damaged Go index is named, and stops nothing", async () => {
  await using box = sandbox();
  writeFiles(box.dir, { ".recall/index.db": "not a database".repeat(100) });
  await using user = await open(box.env);
  expect(await user.firstUse()).toEqual([]);
  expect(user.said).toEqual([expect.stringContaining("could not be read")]);
});
