import { expect, test } from "bun:test";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BOILER, HOUSE } from "../curate/house.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { sandbox } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";

const REMARK = "The boiler pressure should be 2 bar.";

async function added(files = HOUSE) {
  const box = sandbox(files);
  await box.run(["add", box.notes, "--no-embed"]);
  return { ...box, boiler: () => readFileSync(join(box.notes, "home/boiler.md"), "utf8") };
}

test("ingest writes only with --yes, and --undo takes it back", async () => {
  await using box = await added();
  for (const flags of [[], ["--dry-run", "--yes"], ["--json", "--yes"]]) {
    const { stdout, code } = await box.run(["ingest", ...flags], { stdin: REMARK });
    expect(stdout).toContain(`+${REMARK}`);
    expect(stdout).toContain("should be 1.5 bar.");
    expect([code, box.boiler()]).toEqual([0, BOILER]);
  }
  await box.run(["ingest", "-", "--yes"], { stdin: REMARK });
  expect(box.boiler()).toBe(`${BOILER}\n${REMARK}\n`);
  expect((await box.json(["ingest"], { stdin: REMARK })).action).toBe("repeat");
  expect((await box.run(["ingest", "--undo"])).stdout).toContain(REMARK);
  expect(box.boiler()).toBe(BOILER);
  expect((await box.run(["ingest"], { stdin: " \n" })).code).toBe(2);
});

test("ingest --yes makes a new note of the same thing said of another", async () => {
  const files = { "Anna.md": "Anna is allergic to peanuts.\n", "Car insurance.md": "Car insurance renews in March.\n" };
  await using box = sandbox(files);
  await box.run(["add", box.notes, "--no-embed"]);
  for (const stdin of [
    "Maria is allergic to shellfish",
    "Home insurance renews in October",
    "Anna is allergic to kiwi.",
  ])
    expect((await box.run(["ingest", "--yes"], { stdin })).code).toBe(0);
  expect(readdirSync(join(box.notes, "Inbox"))).toHaveLength(2);
  expect(Object.keys(files).map((name) => readFileSync(join(box.notes, name), "utf8"))).toEqual([
    `${files["Anna.md"]}\nAnna is allergic to kiwi.\n`,
    files["Car insurance.md"],
  ]);
});

test.each([
  ["y", `${BOILER}\n${REMARK}\n`],
  ["n", BOILER],
])("on a terminal ingest asks, and %s decides", async (key, after) => {
  await using box = await added();
  writeFileSync(join(box.dir, "draft.txt"), REMARK);
  await using terminal = inTerminal(box, ["ingest", "draft.txt"]);
  await terminal.waitFor("Write this?");
  terminal.type(key);
  expect([await terminal.exited(), box.boiler()]).toEqual([0, after]);
});

test("ingest files a web page under its title, with its address", async () => {
  const page = "<html><title>Leek Soup</title><body><p>Simmer leeks in stock with butter.</p></body></html>";
  using server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: () => new Response(page, { headers: { "content-type": "text/html" } }),
  });
  await using box = await added();
  await box.run(["ingest", `${server.url}soup`, "--yes"]);
  expect(readFileSync(join(box.notes, "recipes/leek-soup.md"), "utf8")).toContain(`Source: <${server.url}soup>`);
});

test("a briefing saved among the notes is no evidence, and never replaces a note", async () => {
  await using box = await added();
  for (const output of ["briefs/", "briefs", "brief.txt", "brief.txt"]) {
    expect((await box.run(["brief", "boiler", "--raw", "--output", join(box.notes, output)])).code).toBe(0);
  }
  expect(readdirSync(join(box.notes, "briefs"))).toHaveLength(2);
  expect((await box.json(["search", "boiler"])).hits.map(({ path }) => path)).toEqual(["home/boiler.md"]);
  const refused = await box.json(["brief", "boiler", "--output", join(box.notes, "home/boiler.md")]);
  expect([refused.error.code, box.boiler()]).toEqual(["bad-output", BOILER]);
});

test("map shows counts, topics and descriptions, and --repair drops only those of folders that are gone", async () => {
  await using box = await added();
  await box.run(["map", "describe", "notes/home", "The house"]);
  await box.run(["map", "describe", "recipes", "Food"]);
  const recipes = { folder: "recipes", notes: 2, description: "Food", topics: expect.arrayContaining(["cooking"]) };
  expect((await box.json(["map"])).folders[2]).toMatchObject(recipes);
  rmSync(join(box.notes, "recipes"), { recursive: true });
  expect((await box.run(["map"])).stdout).toContain("gone");
  expect((await box.json(["map", "--repair"])).dropped).toMatchObject([{ folder: "recipes" }]);
  rmSync(box.notes, { recursive: true });
  expect(await box.json(["map", "--repair"])).toMatchObject({
    dropped: [],
    folders: [{ description: "The house" }, {}],
  });
});

test("graph prints each format, and extract tells its cost before it sends anything", async () => {
  await using box = await added({ "a.md": "Ann works at Acme. [[b]] [[lost]]", "b.md": "B.", "c.md": "C." });
  const out = async (...args) => (await box.run(["graph", ...args])).stdout;
  expect(await out("show", "b")).toContain("Backlinks\n  notes/a.md");
  expect(await out("path", "b", "a")).toBe("notes/b.md\n  ← notes/a.md  wikilink\n");
  expect(await out("orphans")).toBe("notes/c.md\n");
  expect(await out("broken")).toBe("notes/a.md:1  lost\n");
  expect(await out("show", "a", "--format", "dot")).toContain("n0 -> n1;");
  expect(await out("path", "a", "b", "--format", "mermaid")).toContain("n0 --> n1");
  expect(JSON.parse(await out("--format", "json")).nodes).toHaveLength(3);
  expect((await box.json(["graph", "extract"])).error.code).toBe("no-provider");

  using mock = mockProvider('{"facts":[{"passage":1,"subject":"Ann","relation":"works at","object":"Acme"}]}');
  const env = mock.env.anthropic;
  expect((await box.run(["graph", "extract"], { env })).stderr).toMatch(/1 passage to read.*tokens in/);
  expect(mock.requests).toHaveLength(0);
  await box.run(["graph", "extract", "--yes"], { env });
  expect(await out("show", "a")).toContain("Ann works at Acme");
});
