import { describe, expect, test } from "bun:test";
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { GENERATED_MARK } from "../../src/document/generated.ts";
import { previewSource } from "../../src/indexing/survey.ts";
import { removeCollections } from "../../src/service/remove.ts";
import { writeFiles } from "../support/sandbox.ts";
import { indexed, workspaceWith } from "./support.ts";

const notes = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, `tea ${path}`]));
const ANSWER = "# Why tea?\n\n> **Date:** 2026-04-18 09:30:00\n> **Mode:** ask\n\n---\n\ntea";

describe("what is indexed", () => {
  test.each([
    {
      name: "the default mask",
      files: notes("a.md", "B.TXT", "c.py", "d.png"),
      kept: ["B.TXT", "a.md"],
      out: { "c.py": "mask", "d.png": "mask" },
    },
    {
      name: "a mask with commas",
      files: notes("a.md", "d/b.txt", "c.org"),
      options: { mask: ["*.md, *.txt"] },
      kept: ["a.md", "d/b.txt"],
      out: { "c.org": "mask" },
    },
    {
      name: "a mask with braces and a folder",
      files: notes("d/a.log", "d/b.json", "c.log"),
      options: { mask: ["d/**/*.{log,json}"] },
      kept: ["d/a.log", "d/b.json"],
      out: { "c.log": "mask" },
    },
    {
      name: "hidden and tool folders",
      files: notes("a.md", ".git/b.md", "x/node_modules/c.md", "~$d.docx"),
      kept: ["a.md"],
      out: { ".git/": "hidden", "x/node_modules/": "tooling", "~$d.docx": "tooling" },
    },
    {
      name: "nested ignore files",
      files: {
        ...notes("a.md", "draft1.md", "d/draft2.md", "d/a.md", "out/b.md"),
        ".gitignore": "\ufeffdraft*\r\nout/\r\n",
        "d/.gitignore": "!draft2.md\n/a.md",
      },
      kept: ["a.md", "d/draft2.md"],
      out: { "draft1.md": "ignored", "d/a.md": "ignored", "out/": "ignored" },
    },
    {
      name: ".brainignore, which beats .gitignore and the defaults",
      files: {
        ...notes("a.md", ".plans/b.md", ".keep/c.md"),
        ".gitignore": "a.md\n!.keep/",
        ".brainignore": "!a.md\n!.plans/",
      },
      kept: [".plans/b.md", "a.md"],
      out: { ".keep/": "hidden" },
    },
    {
      name: "--exclude, which beats them all",
      files: { ...notes("a.md", "old/b.md", "c.md"), ".brainignore": "!a.md" },
      options: { exclude: ["a.md", "old/"] },
      kept: ["c.md"],
      out: { "a.md": "excluded", "old/": "excluded" },
    },
    {
      name: "an Obsidian vault",
      files: {
        ...notes("v/a.md", "v/Tpl/t.md", "v/Archive/b.md", "v/x.tmp.md", "v/d.excalidraw.md"),
        "v/.obsidian/templates.json": '{"folder":"Tpl"}',
        "v/.obsidian/app.json": '{"userIgnoreFilters":["Archive/","/\\\\.tmp/","/(/"]}',
      },
      kept: ["v/a.md"],
      out: {
        "v/Tpl/": "obsidian",
        "v/Archive/": "obsidian",
        "v/x.tmp.md": "obsidian",
        "v/d.excalidraw.md": "obsidian",
      },
    },
    {
      name: "what brain wrote",
      files: { "a.md": `Mind \`${GENERATED_MARK}\``, "answer.md": ANSWER, "brief.md": `${GENERATED_MARK}\n# Brief` },
      kept: ["a.md"],
      out: { "answer.md": "generated", "brief.md": "generated" },
    },
  ])("$name", async ({ files, options, kept, out }) => {
    await using brain = await workspaceWith(files);
    const preview = await previewSource(brain.workspace, brain.notes, options);
    expect(await brain.paths()).toEqual([]);
    expect((await brain.add(brain.notes, options)).skipped).toEqual([]);
    expect(await brain.paths()).toEqual(kept);
    expect(await brain.leftOut()).toMatchObject(out);
    expect(preview.files.map(({ path }) => path)).toEqual(kept);
    expect(Object.fromEntries(preview.skipped.map(({ path, code }) => [path, code]))).toEqual(await brain.leftOut());
  });

  test("brain's own home, inside a collection, is left out", async () => {
    await using brain = await workspaceWith(notes("a.md"));
    writeFiles(brain.home, notes("history/b.md"));
    await brain.add(brain.dir);
    expect(await brain.paths()).toEqual(["notes/a.md"]);
  });

  test("a new ignore rule takes effect at the next search", async () => {
    await using brain = await indexed(notes("a.md", "b.md"));
    brain.write({ ".brainignore": "b.md" });
    expect(await brain.found("tea")).toEqual(["a.md"]);
  });

  test("each odd name is its own note, under its real path", async () => {
    const names = [
      "🌱.md",
      "План.md",
      "[.md",
      "Küche/ü.md",
      "Küche/ü.md".normalize("NFD"),
      "a b.md",
      "a-b.md",
      "Plan.md",
      "plan.md",
      "a\\b\n.md",
    ];
    await using brain = await indexed(notes(...names));
    // On macOS some of these are one file.
    const onDisk = readdirSync(brain.notes, { recursive: true }).filter((path) => path.endsWith(".md"));
    if (process.platform === "linux") expect(onDisk).toHaveLength(names.length);
    expect(await brain.found("tea")).toEqual(onDisk.sort());
  });

  test("a pipe is not opened, and folders nest only so deep", async () => {
    await using brain = await workspaceWith(notes(`${"d/".repeat(9)}a.md`), { "limits.nesting": 8 });
    Bun.spawnSync(["mkfifo", join(brain.notes, "pipe.md")]);
    expect((await brain.add()).skipped.map(({ code }) => code)).toEqual(["past-limit", "special"]);
  });
});

describe("links", () => {
  async function linked() {
    const brain = await workspaceWith(notes("real/a.md"));
    writeFiles(join(brain.dir, "outside"), notes("b.md"));
    const links = {
      twin: "real",
      "real/up": "..",
      "self.md": "self.md",
      "broken.md": "nowhere",
      gone: "nowhere",
      out: "../outside",
      "../outside/back": "../outside",
    };
    for (const [path, target] of Object.entries(links)) symlinkSync(target, join(brain.notes, path));
    return brain;
  }

  test("are named and left out", async () => {
    await using brain = await linked();
    const reasons = Object.fromEntries((await brain.add()).skipped.map(({ path, reason }) => [path, reason]));
    expect(reasons).toEqual({
      "twin/": expect.stringContaining("in the collection already"),
      "real/up/": "is a link loop",
      "self.md": "is a link loop",
      "broken.md": "is a broken link",
      gone: "is a broken link",
      "out/": expect.stringContaining("--follow-links"),
    });
    expect(await brain.found("tea")).toEqual(["real/a.md"]);
  });

  test("out of the collection are followed on request, once", async () => {
    await using brain = await linked();
    await brain.add(brain.notes, { followLinks: true });
    expect(await brain.found("tea")).toEqual(["out/b.md", "real/a.md"]);
  });
});

describe("collections", () => {
  const hits = async (brain) =>
    (await brain.search("tea")).hits.map(({ collection, path }) => `${collection}/${path}`).sort();

  test.each([[["", "wiki"]], [["wiki", ""]]])("nested ones give one hit per passage: %j", async (order) => {
    await using brain = await workspaceWith(notes("a.md", "wiki/b.md"));
    for (const folder of order) await brain.add(join(brain.notes, folder));
    expect(await brain.paths()).toEqual(["a.md", "b.md"]);
    expect(await hits(brain)).toEqual(["notes/a.md", "wiki/b.md"]);
    await removeCollections(brain.workspace, ["wiki"]);
    expect(await hits(brain)).toEqual(["notes/a.md", "notes/wiki/b.md"]);
  });

  test("a single file, whatever its kind", async () => {
    await using brain = await workspaceWith(notes("a.md", "server.log"));
    await brain.add(join(brain.notes, "server.log"));
    expect(await hits(brain)).toEqual(["server/server.log"]);
  });

  test("adding again changes options and keeps the others", async () => {
    await using brain = await indexed(notes("a.md", "b.md", "c.txt"), { context: "Drinks", exclude: ["b.md"] });
    const { collection } = await brain.add(`${brain.notes}/`, { mask: ["*.md"] });
    expect(collection).toMatchObject({ name: "notes", context: "Drinks", files: 1 });
  });

  test("a second folder of the same name gets a name of its own", async () => {
    await using brain = await indexed(notes("a.md"));
    mkdirSync(join(brain.dir, "work/notes"), { recursive: true });
    expect((await brain.add(join(brain.dir, "work/notes"))).collection.name).toBe("work-notes");
  });

  test.each([
    ["home", { name: "notes" }, "collection-exists"],
    ["notes", { name: "other" }, "collection-exists"],
    ["home", { name: "a/b" }, "usage"],
    ["missing", {}, "path-not-found"],
  ])("adding %s with %j is refused", async (folder, options, code) => {
    await using brain = await indexed(notes("a.md"));
    await expect(brain.add(join(brain.dir, folder), options)).rejects.toMatchObject({ code });
    expect(await hits(brain)).toEqual(["notes/a.md"]);
  });
});
