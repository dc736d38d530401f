import { describe, expect, test } from "bun:test";
import { chmodSync, readdirSync, readFileSync, renameSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { japanesePdf } from "../formats/builders.ts";
import { until } from "../indexing/support.ts";
import { BINARY, hasShared, SHARED, sandbox } from "../support/sandbox.ts";

const NOTES = {
  "a.md": "# Drinks\n\nWe like tea.\n",
  "d/b.txt": "Tea again.\n",
  "c.py": "def brew():\n    return 'tea'\n",
};
const ADD = ["add", "notes", "--no-embed"];
const paths = (items) => items.map(({ path }) => path).sort();

describe("add, collections, files and remove", () => {
  test("from adding a folder to removing it", async () => {
    await using box = sandbox(NOTES);
    expect(await box.run(["add", ".", "--no-embed", "--context", "Cafe notes"], { cwd: box.notes })).toMatchObject({
      code: 0,
      stderr: "",
    });
    box.write({ "e.md": "more" });
    expect((await box.run(["files", "--skipped"])).stdout).toMatch(
      /notes\/c\.py is not a format.*notes\/e\.md is new/s,
    );
    expect(await box.json(["index"], { cwd: "/" })).toMatchObject({ added: 1, files: 3, embedding: "off" });
    expect((await box.run(["files", "-c", "notes"])).stdout).toBe("notes/a.md\nnotes/d/b.txt\nnotes/e.md\n");
    expect((await box.run(["collections"])).stdout).toContain("context: Cafe notes");
    expect((await box.json(["collections", "--index", "other"])).collections).toEqual([]);
    expect(await box.json(["remove", "--all"])).toEqual({ collections: ["notes"], removed: 3 });
    expect(await box.json(["files"])).toMatchObject({ files: [], total: 0 });
  });

  test.each([
    [["add", "./missing"], 1, "./missing"],
    [["add", "notes", "--mak", "*.md"], 2, "--mask"],
    [["add"], 2, "brain add"],
    [["add", "notes", "--mask", "a.md", "b.md"], 2, "quotes"],
    [["remove", "note"], 1, 'no collection named "note"'],
    [["remove"], 2, "--all"],
    [["index", "nothing"], 1, "brain collections"],
    [["chunk", "notes"], 2, "is a folder"],
    [["chunk", "notes/a.md", "--overlap", "999"], 2, "overlap"],
    [["forget", "nothing.md", "--yes"], 1, "brain files"],
    [["watch"], 1, "brain add"],
  ])("%j fails with exit code %i", async (args, code, hint) => {
    await using box = sandbox(NOTES);
    expect(await box.run(args)).toMatchObject({ code, stdout: "", stderr: expect.stringContaining(hint) });
  });

  test("a dry run changes nothing, and a mask takes several kinds", async () => {
    await using box = sandbox(NOTES);
    const preview = await box.json([...ADD, "--mask", "*.md,*.py", "--dry-run"]);
    expect([paths(preview.files), paths(preview.skipped)]).toEqual([["a.md", "c.py"], ["d/b.txt"]]);
    expect((await box.json(["collections"])).collections).toEqual([]);
    await box.run([...ADD, "--mask", "*.md,*.py"]);
    expect((await box.json(["search", "brew"])).hits).toMatchObject([{ path: "c.py", heading: "brew", startLine: 1 }]);
  });

  test("with no model to be had, add finishes by keywords and says why, once", async () => {
    await using box = sandbox(NOTES);
    const { code, stderr } = await box.run(["add", "notes"], {
      env: { BRAIN_OFFLINE: "1", BRAIN_MODELS_DIR: join(box.dir, "none") },
    });
    expect([code, stderr.match(/not installed.*keywords/g)?.length]).toEqual([0, 1]);
    expect((await box.json(["search", "tea"])).hits).toHaveLength(2);
  });

  test("a file's name cannot steer the terminal", async () => {
    await using box = sandbox({ "\x1b[31ma.md": "tea", "\x1b[2Jb.pdf": "oops" });
    const outputs = [await box.run(ADD), await box.run(["files"]), await box.run(["files", "--skipped"])];
    expect(JSON.stringify(outputs)).toContain("␛[2Jb.pdf");
    expect(JSON.stringify(outputs)).not.toContain("\\u001b");
  });
});

describe("index", () => {
  test("embeds only what has changed, and keeps no vector too many", async () => {
    const note = (word: string) => `# Plan\n\n## One\nThe ${word} is ready.\n\n## Two\nNothing else is.\n`;
    await using box = sandbox(
      { "a.md": note("boat"), "b.md": "# Other\nA second note." },
      { BRAIN_FRESH_WATCH: "false" },
    );
    const unembedded = async () => (await box.json(["index", "--no-embed"])).pending.passages;
    await box.run(ADD);
    expect(await box.json(["index", "--embed"])).toMatchObject({ passages: 3, embedded: 3, embedding: "done" });
    utimesSync(join(box.notes, "b.md"), 1, 1);
    box.write({ "moved/x.txt": "" });
    renameSync(join(box.notes, "b.md"), join(box.notes, "moved/c.md"));
    expect(await unembedded()).toBe(0);
    for (let edit = 0; edit < 20; edit++) {
      box.write({ "a.md": note(`plan ${edit}`) });
      if (edit === 0) expect(await unembedded()).toBe(1);
      await box.run(["index"]);
    }
    const { Database } = await import("bun:sqlite");
    using db = new Database(join(box.home, "indexes/default.db"), { readonly: true });
    expect(db.query("SELECT count(*) FROM vectors").values()).toEqual([[3]]);
  });

  test("--background leaves embedding to the host", async () => {
    await using box = sandbox(NOTES);
    expect((await box.json(["add", "notes", "--background"])).embedding).toBe("background");
    await until(async () => (await box.json(["collections"])).collections[0].embedded === 2);
  });

  test("--rebuild mends a damaged index", async () => {
    await using box = sandbox(NOTES);
    await box.run(ADD);
    const file = join(box.home, "indexes/default.db");
    for (const from of [0, 8192]) {
      writeFileSync(file, readFileSync(file).fill(0x55, from));
      expect(await box.run(["search", "tea"])).toMatchObject({
        code: 1,
        stderr: expect.stringContaining("brain index --rebuild"),
      });
      expect(await box.json(["index", "--rebuild"])).toMatchObject({ added: 2 });
    }
  });

  test("two runs at once index each file once", async () => {
    await using box = sandbox();
    await box.run(ADD);
    box.write(Object.fromEntries(Array.from({ length: 500 }, (_, at) => [`${at}.md`, `note ${at}`])));
    const runs = await Promise.all([box.json(["index"]), box.json(["index"])]);
    expect(runs.map(({ added, files }) => [added, files]).sort()).toEqual([
      [0, 500],
      [500, 500],
    ]);
  });

  // Root may read anything, unless it gives that right up.
  const asUser = process.getuid() === 0 ? [Bun.which("setpriv"), "--bounding-set=-dac_override,-dac_read_search"] : [];
  const canBeDenied = asUser.length === 0 || (asUser[0] && Bun.spawnSync([...asUser, "true"]).success);

  test.skipIf(!canBeDenied)("what may not be read is named and kept", async () => {
    await using box = sandbox({ "a.md": "tea a", "b.md": "tea b", "c.md": "tea c", "d/e.md": "tea e" });
    const run = (...args: string[]) => Bun.spawnSync([...asUser, BINARY, ...args, "--json"], { env: box.env });
    const json = (...args: string[]) => JSON.parse(run(...args).stdout.toString());
    await box.run(ADD);
    box.write({ "a.md": "tea again a", "b.md": "tea again b" });
    const modes = (mode: number) => ["c.md", "d"].map((path) => chmodSync(join(box.notes, path), mode));
    modes(0);
    const result = json("index");
    expect([result.updated, result.files, paths(result.skipped)]).toEqual([2, 4, ["c.md", "d/"]]);
    expect(paths(json("search", "tea", "-n", "9").hits.filter(({ stale }) => stale))).toEqual(["c.md", "d/e.md"]);
    modes(0o700);
    expect(json("index")).toMatchObject({ files: 4, skipped: [] });
    chmodSync(box.notes, 0);
    const denied = run("index");
    chmodSync(box.notes, 0o700);
    expect(JSON.parse(denied.stdout.toString())).toMatchObject({ files: 4, stale: ["notes"] });
    expect(denied.stderr.toString()).toMatch(/may not be read.*fix:/s);
  });
});

describe("forget", () => {
  const traces = (home: string, word: string) =>
    readdirSync(home, { recursive: true }).filter(
      (path) => statSync(join(home, path)).isFile() && readFileSync(join(home, path)).includes(word),
    );

  test.each([
    ["notes/health/[x]*.md", 1],
    ["[x]*.md", 1],
    ["notes/health", 2],
  ])("%s leaves no trace, and stays out", async (reference, count) => {
    await using box = sandbox({
      "a.md": "Tea.",
      "health/[x]*.md": "The diagnosis was zygomycosis.",
      "health/x1.md": "Fine.",
    });
    await box.run(ADD);
    await box.run(["ask", "what was the diagnosis?"]);
    expect(traces(box.home, "zygomycosis").length).toBeGreaterThan(1);
    expect(await box.run(["forget", reference])).toMatchObject({ code: 2, stderr: expect.stringContaining("--yes") });
    expect(await box.json(["forget", reference, "--yes"], { cwd: count === 2 ? box.dir : "/" })).toMatchObject({
      answers: 1,
    });
    expect(traces(box.home, "zygomyc")).toEqual([]);
    expect((await box.json(ADD)).files).toBe(3 - count);
    expect(readdirSync(join(box.notes, "health"))).toHaveLength(2);
  });
});

describe("formats, inside the binary", () => {
  test("chunk gives text, offsets, tokens and level", async () => {
    await using box = sandbox({ "j.pdf": japanesePdf() });
    const { passages } = await box.json(["chunk", "-", "--size", "4"], { stdin: "One two.\n\nThree four five." });
    expect(passages).toMatchObject([
      { text: "One two.", start: 0, end: 8, tokens: 2, level: "paragraph", startLine: 1 },
      { text: "Three four five.", start: 10, end: 26, tokens: 4, level: "section", startLine: 3 },
    ]);
    expect((await box.json(["chunk", "notes/j.pdf"])).passages).toMatchObject([{ text: "日本語の会議", page: 1 }]);
  });

  test.skipIf(!hasShared)("every sample's phrase is found, on its page", async () => {
    await using box = sandbox();
    const { skipped } = await box.json(["add", `${SHARED}/formats`, "--no-embed", "--exclude", "expected.tsv"]);
    expect(skipped.map(({ path, code }) => `${path} ${code}`)).toEqual(["encrypted.pdf locked", "scanned.pdf no-text"]);
    const rows = readFileSync(`${SHARED}/formats/expected.tsv`, "utf8").trim().split("\n").slice(1);
    for (const [file, phrase, page] of rows.map((row) => row.split("\t")).filter(([, phrase]) => phrase)) {
      const { hits } = await box.json(["search", `"${phrase}"`]);
      const pages = hits
        .filter(({ path, text }) => path === file && text.replace(/\s+/g, " ").includes(phrase))
        .map((hit) => hit.page);
      expect([file, page ? pages.includes(Number(page)) : pages.length > 0]).toEqual([file, true]);
    }
  });
});
