import { Database } from "bun:sqlite";
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { IN_MEMORY, openDatabase } from "../../src/store/sqlite/database.ts";
import { DATA_MIGRATIONS, INDEX_MIGRATIONS } from "../../src/store/sqlite/schema.ts";
import { ROOT, sandbox, writeFiles } from "../support/sandbox.ts";

const LATEST = { index: INDEX_MIGRATIONS.length, data: DATA_MIGRATIONS.length };
const FILES = { index: "indexes/default.db", data: "data/default.db" };
const KINDS = ["index", "data"] as const;

/** A home as an earlier version left it. `bun scripts/write-format-fixtures.ts` stores the present formats. */
function storedHome(formats: Partial<typeof LATEST> = {}) {
  const box = sandbox();
  for (const kind of KINDS) {
    const fixture = readFileSync(join(ROOT, `test/fixtures/formats/${kind}-${formats[kind] ?? LATEST[kind]}.db.gz`));
    writeFiles(box.home, { [FILES[kind]]: Bun.gunzipSync(fixture) });
  }
  return box;
}

function shape(opened: Database) {
  using db = opened;
  const sql = "SELECT name, sql FROM sqlite_schema ORDER BY name";
  return [db.query("PRAGMA user_version").get(), db.query(sql).all()];
}

const everyFormat = KINDS.flatMap((kind) =>
  Array.from({ length: LATEST[kind] }, (_, at) => ({ kind, format: at + 1 })),
);

test.each(everyFormat)(
  "a stored $kind of format $format is brought up to date, and searched",
  async ({ kind, format }) => {
    await using box = storedHome({ [kind]: format });
    await box.run(["models", "pull", "all-MiniLM-L6-v2"]);
    for (const retrieval of ["keyword", "vector"]) {
      const { hits } = await box.json(["search", "--retrieval", retrieval, "refresh tokens"]);
      expect(hits).toContainEqual(expect.objectContaining({ path: "session-tokens.md", stale: true }));
    }
    expect(await box.json(["status", "--check"])).toMatchObject({ files: 3, checked: true });
    expect((await box.json(["collections"])).collections).toMatchObject([{ context: "A team's notes" }]);
    const fresh = openDatabase(IN_MEMORY, kind === "index" ? INDEX_MIGRATIONS : DATA_MIGRATIONS, "NORMAL");
    expect(shape(new Database(join(box.home, FILES[kind])))).toEqual(shape(fresh));
  },
);

test("migrations run in order, and one that fails leaves the file as it was", async () => {
  await using box = storedHome();
  const path = join(box.home, FILES.data);
  const before = shape(new Database(path));
  const later = [...DATA_MIGRATIONS, "CREATE TABLE a (x)", "ALTER TABLE a RENAME TO b"];
  expect(() => openDatabase(path, [...later, "DROP TABLE missing"], "FULL")).toThrow("missing");
  expect(shape(new Database(path))).toEqual(before);
  expect(shape(openDatabase(path, later, "FULL"))).toEqual(shape(openDatabase(IN_MEMORY, later, "FULL")));
});

test.each([...KINDS])("a newer version's %s is refused untouched", async (kind) => {
  await using box = storedHome();
  const path = join(box.home, FILES[kind]);
  {
    using db = new Database(path);
    db.run(`PRAGMA user_version = ${LATEST[kind] + 1}`);
  }
  const before = readFileSync(path);
  for (const args of [["search", "tokens"], ["add", box.notes], ["status"], ["index", "--rebuild"]]) {
    expect(await box.run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining("from a newer brain") });
  }
  expect(readFileSync(path).equals(before)).toBe(true);
});

test.each<[string, (bytes: Buffer) => Uint8Array]>([
  ["overwritten", (bytes) => bytes.fill("junk")],
  ["cut in half", (bytes) => bytes.subarray(0, bytes.length / 2)],
  ["zeroed after its first pages", (bytes) => bytes.fill(0, 8192)],
])("an index that is %s is named as damaged, and rebuilt without loss", async (_name, damage) => {
  await using box = sandbox({ "a.md": "Green tea" });
  await box.run(["add", box.notes, "--no-embed", "--context", "Drinks"]);
  writeFiles(box.home, { [FILES.index]: damage(readFileSync(join(box.home, FILES.index))) });
  expect((await box.json(["search", "tea"])).error).toMatchObject({
    code: "index-damaged",
    fix: "brain index --rebuild",
  });
  expect((await box.run(["index", "--rebuild"])).code).toBe(0);
  expect((await box.json(["search", "tea"])).hits).toMatchObject([{ path: "a.md" }]);
  expect((await box.json(["collections"])).collections).toMatchObject([{ context: "Drinks", embed: false }]);
});
