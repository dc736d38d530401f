import { Database } from "bun:sqlite";
import { expect, test } from "bun:test";
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileLock } from "../../src/platform/file-lock.ts";
import { eventually } from "../support/models.ts";
import { BINARY } from "../support/sandbox.ts";
import { type Box, indexFile, madeUpNotes, must, servedBox, works } from "./support.ts";

test("readers answer while a writer is stuck in mid-transaction, and see nothing of it", async () => {
  await using box = servedBox(madeUpNotes(5, 1), { BRAIN_PROVIDER: "extractive" });
  await must(box, "add", "notes");
  box.write({ "new.md": "Saved meanwhile." });
  const releases = ["index", "embed"].map((name) => fileLock(`${indexFile(box)}.${name}.lock`)()!);
  using index = new Database(indexFile(box));
  using data = new Database(join(box.home, "data/default.db"));
  index.run("BEGIN IMMEDIATE; DELETE FROM passages; DELETE FROM texts");
  data.run("BEGIN IMMEDIATE; DELETE FROM shelves");
  // The writer never lets go, so a reader that waited for it would fail.
  const found = await box.json(["search", "note", "-n", "5"]);
  expect(found).toMatchObject({ hits: { length: 5 }, pending: { files: 1 } });
  for (const args of [["get", found.hits[0].id], ["files"], ["collections"], ["status"], ["ask", "note tea"]]) {
    await must(box, ...args);
  }
  for (const release of releases) release();
});

const filesHolding = (box: Box, word: string) =>
  readdirSync(box.home, { recursive: true, encoding: "utf8" }).filter((name) => {
    const path = join(box.home, name);
    // In another process, since closing a file would drop the locks that this one holds on it.
    return statSync(path, { throwIfNoEntry: false })?.isFile() && works("grep", "-qia", word, path);
  });

test.each<[string, (box: Box) => unknown]>([
  ["deleted", (box) => rmSync(join(box.dir, "notes/sub/zqxjkv.md"))],
  ["ignored", (box) => box.write({ ".brainignore": "sub/" })],
  ["in a removed collection", (box) => must(box, "remove", "notes", "--yes")],
])(
  "a note that is %s leaves no text in the home after index --compact, with a host watching",
  async (_name, remove) => {
    const note = `---\ntags: [zqxjkv]\naliases: [zqxjkv b]\n---\n# Zqxjkv\n[[zqxjkv c]] ${"The zqxjkv is here. ".repeat(600)}`;
    await using box = servedBox({ ...madeUpNotes(30, 1), "sub/zqxjkv.md": note });
    Bun.spawn([BINARY, "host"], { env: box.env, stdio: ["ignore", "ignore", "ignore"] });
    await eventually(async () => (await box.json(["host", "status"])).running);
    await must(box, "add", "notes");
    await must(box, "search", "zqxjkv");
    // As a server would, which keeps the log from being deleted.
    using other = new Database(indexFile(box));
    other.run("SELECT 1 FROM meta");
    expect(filesHolding(box, "zqxjkv")).not.toEqual([]);
    await remove(box);
    await must(box, "index", "--compact");
    expect(filesHolding(box, "zqxjkv")).toEqual([]);
  },
);
