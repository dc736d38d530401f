import { Database } from "bun:sqlite";
import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../support/sandbox.ts";
import { canTrace, killAt, spread, writesOf } from "./kill-points.ts";
import { type Box, damage, indexFile, madeUpNotes, must, replaceFolder, seen, servedBox } from "./support.ts";

const NOTES = madeUpNotes(12, 1);

function edit(box: Box) {
  box.write({ ...madeUpNotes(4, 2), "new/a.md": "A new note on tea." });
  renameSync(join(box.notes, "5.md"), join(box.notes, "new/5.md"));
  rmSync(join(box.notes, "6.md"));
}

async function addOther(box: Box) {
  writeFiles(join(box.dir, "other"), madeUpNotes(8, 3));
  await must(box, "add", "other");
}

function ageAnalyser(box: Box) {
  using db = new Database(indexFile(box));
  db.run("UPDATE meta SET value = '0' WHERE key = 'analyser'");
}

const hasCollection = async (box: Box, name: string) =>
  (await box.json(["collections"])).collections.some((each) => each.name === name);

/** `add` on an empty home runs every migration of both files. `again` repeats a command that had not taken effect. */
const WORK = [
  { name: "add", points: 50, args: ["add", "notes"], again: async (box) => !(await hasCollection(box, "notes")) },
  { name: "index", points: 40, args: ["index"], prepare: edit },
  { name: "index --compact", points: 20, args: ["index", "--compact"], prepare: edit },
  {
    name: "remove",
    points: 25,
    args: ["remove", "other", "--yes"],
    prepare: addOther,
    again: (box) => hasCollection(box, "other"),
  },
  { name: "a renewal of the analyser", points: 25, args: ["files"], prepare: ageAnalyser },
];

describe.skipIf(!canTrace)("kill -9", () => {
  test.each(WORK)(
    "at $points points of $name",
    async ({ points, args, prepare, again }) => {
      // With several batches, the order of their replies could change the count of writes.
      await using box = servedBox(NOTES, { BRAIN_EMBEDDING_BATCH: "32" });
      if (prepare) {
        await must(box, "add", "notes");
        await prepare(box);
      }
      const before = join(box.dir, "before");
      replaceFolder(before, box.home);
      rmSync(box.home, { recursive: true });
      box.configure();
      await must(box, "add", "notes");
      const clean = await seen(box);
      expect(clean).toMatchObject({ pending: { files: 0, passages: 0 }, hits: { length: 12 } });

      replaceFolder(box.home, before);
      for (const point of spread(await writesOf(box, args), points, points)) {
        replaceFolder(box.home, before);
        await killAt(box, args, point);
        expect([point, await damage(box)]).toEqual([point, []]);
        if (await again?.(box)) await must(box, ...args);
        await must(box, "index");
        expect([point, await seen(box), await damage(box)]).toEqual([point, clean, []]);
      }
    },
    300_000,
  );

  test("at every point of saving an answer leaves it whole or absent, and no draft after the next", async () => {
    await using box = servedBox({ "a.md": "The kettle is in the cellar." }, { BRAIN_PROVIDER: "extractive" });
    const args = ["ask", "where is the kettle?"];
    await must(box, "add", "notes");
    await must(box, "ask", "what is in the cellar?");
    const [history, sessions] = [join(box.home, "history"), join(box.home, "data/sessions/default")];
    const before = join(box.dir, "before");
    replaceFolder(before, box.home);
    const points = (await writesOf(box, args)).filter(({ line }) => line.includes(history) || line.includes(sessions));
    // Timers and threads are woken through `write` too, so its count varies; the calls on both sides of it do not.
    const steady = points.filter(({ call }) => call !== "write");
    expect(steady.length).toBeGreaterThanOrEqual(6);
    const counts = new Set<number>();
    for (const point of steady) {
      replaceFolder(box.home, before);
      await killAt(box, args, point);
      const { entries } = await box.json(["history"]);
      counts.add(entries.length);
      for (const { name } of entries) expect(readFileSync(join(history, name), "utf8")).toMatch(/cellar.*a\.md/s);
      await must(box, "ask", "--continue", "where is the kettle now?");
      const drafts = [history, sessions].flatMap((folder) => readdirSync(folder));
      expect(drafts.filter((name) => name.startsWith(".draft"))).toEqual([]);
    }
    expect(counts).toEqual(new Set([1, 2]));
  });
});
