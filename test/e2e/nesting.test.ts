import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { mockProvider } from "../support/provider-mocks.ts";
import { sandbox } from "../support/sandbox.ts";

const NOTES = {
  "open.md": "# Clinic\n\nThe clinic opens at nine, and gives a diagnosis by noon.\n",
  "life/health/results.md": "# Results\n\nThe clinic says the diagnosis was zygomycosis.\n",
  "life/health/diet.md": "# Diet\n\nEat greens.\n",
};
const QUESTION = "what does the clinic say the diagnosis was?";
const add = (path: string) => ["add", path, "--no-embed"];
const names = (items) => items.map(({ collection, path }) => `${collection}/${path}`).sort();
const traces = (home: string, word: string) =>
  readdirSync(home, { recursive: true }).filter(
    (path) => statSync(join(home, path)).isFile() && readFileSync(join(home, path)).includes(word),
  );

test("-c with the outer name reaches the inner collection, and not the other way", async () => {
  await using box = sandbox(NOTES);
  for (const path of ["notes", "notes/life/health"]) await box.run(add(path));
  const both = ["health/results.md", "notes/open.md"];
  expect(names((await box.json(["search", "clinic", "-c", "notes", "-n", "5"])).hits)).toEqual(both);
  expect(names((await box.json(["ask", QUESTION, "-c", "notes", "--dry-run"])).sources)).toEqual(both);
  expect((await box.json(["files", "-c", "notes"])).files).toHaveLength(3);
  expect(names((await box.json(["search", "clinic", "-c", "health"])).hits)).toEqual(["health/results.md"]);
});

describe("forget", () => {
  test.each([
    { name: "a note that was asked about under its outer name", target: "health/results.md", left: 2 },
    { name: "a folder that holds a collection", target: "notes/life", left: 1 },
  ])("$name", async ({ target, left }) => {
    await using box = sandbox(NOTES);
    await box.run(add("notes"));
    await box.run(["ask", QUESTION]);
    await box.run(add("notes/life/health"));
    await box.run(["ask", QUESTION]);
    expect(await box.json(["forget", target, "--yes"])).toMatchObject({ answers: 2 });
    expect(traces(box.home, "zygomyc")).toEqual([]);
    expect((await box.json(["index"])).files).toBe(left);
  });

  test.each([
    ["notes", "notes/life/health", "notes"],
    ["notes/life/health", "notes", "health"],
  ])("what %s forgot does not come back with %s", async (first, second, name) => {
    await using box = sandbox(NOTES);
    await box.run(add(first));
    await box.run(["forget", "notes/life/health/results.md", "--yes"]);
    await box.run(add(second));
    await box.run(["remove", name]);
    expect((await box.json(["search", "zygomycosis"])).hits).toEqual([]);
    expect((await box.json(["search", "greens"])).hits).toHaveLength(1);
  });

  test("leaves nothing in the log of an index that the host keeps open", async () => {
    await using box = sandbox(NOTES);
    await box.run(["add", "notes"]);
    await box.run(["search", "clinic"]);
    box.write({ "life/health/results.md": "# Results\n\nIt was zygomycosis after all.\n" });
    expect((await box.json(["search", "zygomycosis"])).hits[0].text).toContain("after all");
    expect(traces(box.home, "zygomyc")).toContain("indexes/default.db-wal");
    await box.run(["forget", "notes/life/health/results.md", "--yes"]);
    expect(await box.json(["host", "status"])).toMatchObject({ running: true });
    expect(traces(box.home, "zygomyc")).toEqual([]);
    expect(names((await box.json(["search", "zygomycosis"])).hits)).not.toContain("notes/life/health/results.md");
  });
});

describe.each([
  ["private.collections", "notes"],
  ["private.paths", "life"],
  ["private.paths", "notes/life/health/results.md"],
  ["private.paths", "*/health/res*"],
  ["private.paths", "~/notes/life"],
])("with %s = %s", (key, value) => {
  const FILE = "notes/life/health/results.md";

  test.each(["notes/life/health", FILE])("adding %s lays nothing open", async (inner) => {
    using mock = mockProvider("An answer.");
    await using box = sandbox({ ...NOTES, "../other/a.md": "The clinic gives a diagnosis." }, mock.env.anthropic);
    for (const path of ["notes", inner, "other"]) await box.run(add(path));
    await box.run(["config", "set", key, value]);
    await box.run(["ask", QUESTION]);
    await box.run(["ask", QUESTION, "--include-private"]);
    expect(mock.requests.map(({ text }) => text.includes("zygomyc"))).toEqual([false, true]);
  });

  test("a file that is named by its path reaches no remote model", async () => {
    using mock = mockProvider("An answer.");
    await using box = sandbox({ ...NOTES, "../other/a.md": "The clinic is far." }, mock.env.anthropic);
    await box.run(add("notes"));
    await box.run(["config", "set", key, value]);
    for (const from of [FILE, "notes/life"]) await box.run(["ask", QUESTION, "--from", from, "--from", "other"]);
    expect(mock.requests.map(({ text }) => [text.includes("is far"), text.includes("zygomyc")])).toEqual([
      [true, false],
      [true, false],
    ]);
    await box.run(["ask", QUESTION, "--from", FILE, "--include-private"]);
    expect(mock.requests.at(-1).text).toContain("zygomyc");
    await box.run(add("other"));
    expect((await box.run(["ingest", FILE, "--into", "other/a.md"])).stderr).toContain("The text is private");
  });
});
