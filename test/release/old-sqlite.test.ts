import { Database } from "bun:sqlite";
import { expect, spyOn, test } from "bun:test";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { openBrain } from "../../src/index.ts";
import { DATA_MIGRATIONS, INDEX_MIGRATIONS } from "../../src/store/sqlite/schema.ts";
import { sandbox } from "../support/sandbox.ts";
import { spawn, succeed } from "./release-folder.ts";

/** The `sqlite3` program of version 3.39, which is what macOS 13 has. */
const OLD_SQLITE = process.env.BRAIN_TEST_OLD_SQLITE;

async function dayOfUse(box: ReturnType<typeof sandbox>) {
  await using brain = await openBrain({ env: box.env, settings: { "search.sqlite_vec": false } });
  await brain.add(box.notes);
  const filters = { collections: ["notes"], tags: ["drink"], paths: ["*.md"], since: "2020", where: { kind: "hot" } };
  const { hits } = await brain.search('"green tea" -coffee lea*', { ...filters, includePrivate: false });
  await brain.get(hits[0]!.id);
  await brain.get("a.md");
  await brain.search("leafs and mlik");
  await Array.fromAsync(brain.ask("What is green tea made of?"));
  box.write({ "a.md": "Black tea" });
  rmSync(join(box.notes, "b.md"));
  await brain.index({ compact: true });
  await brain.remove("notes");
}

test.skipIf(!OLD_SQLITE)("macOS 13's SQLite accepts every statement of a day's use", async () => {
  const note = "---\ntags: [drink]\nkind: hot\n---\nGreen tea is made of leaves. See [[b]].";
  await using box = sandbox({ "a.md": note, "b.md": "Milk" });
  const spies = (["query", "prepare", "run"] as const).map((method) => spyOn(Database.prototype, method));
  let used: string[];
  try {
    await dayOfUse(box);
    used = spies.flatMap((spy) => spy.mock.calls.map(([sql]) => sql));
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  const schema = [...INDEX_MIGRATIONS, ...DATA_MIGRATIONS];
  const statements = [...new Set(used)].filter((sql) => !schema.includes(sql));
  expect(statements.length).toBeGreaterThan(40);
  // Orders to FTS5 are plain values to the parser, so those are carried out; the rest need only compile.
  const script = statements.map((sql) =>
    /INSERT INTO keywords \(keywords(, rank)?\)/.test(sql) ? sql : `EXPLAIN ${sql}`,
  );
  box.write({ "all.sql": [...schema, ...script].join(";\n") });
  expect(await succeed([OLD_SQLITE!, "--version"])).toStartWith("3.39.");
  expect(await spawn([OLD_SQLITE!, ":memory:", ".read all.sql"], { cwd: box.notes })).toMatchObject({
    code: 0,
    stderr: "",
  });
});
