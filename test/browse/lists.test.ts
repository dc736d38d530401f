/** The lists, names and query filters, on each store. */
import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { dayOf } from "../../src/language/days.ts";
import type { SearchOptions } from "../../src/requests.ts";
import { Guest } from "../../src/service/guest.ts";
import { Service } from "../../src/service/service.ts";
import type { FileOptions, TaskOptions } from "../../src/service/types.ts";
import { library } from "../support/library.ts";
import { POSTGRES_BIN, type Postgres, startPostgres } from "../support/postgres.ts";

const TOMORROW = dayOf(new Date(new Date().setHours(36)));
const BLOCK = "60ab6f5b-4bdc-4ef0-a0f8-6cad9dcad2b2";
const LONG_TITLE = "A title that goes on for so long that no other note would ever mention it in full";

const NOTES = {
  "books/dune.md":
    "---\ntags: [Book/SciFi]\nrating: 10\nauthor: '[[Frank Herbert]]'\nread: '[[Mar 15th, 2024]]'\ndate: 2024-03-20\n---\nSpice and worms.",
  "books/emma.md":
    "---\ntags: [book]\nrating: 4.5\nauthor: Austen\nread: 2023-12-01T10:00\ndate: 2023-12-05\n---\nA match.",
  "books/junk.md": "---\ntags: [book, Café]\nrating: -1\ndate: 2022-01-01\n---\nNo spice, ticket AB-1234.",
  "Work/plan.md": `---\ntitle: Apollo plan\naliases: [Moonshot]\ndate: 2024-05-01\n---\n# Apollo\n\n## Q&A: budget\n\nIt costs 40 euros. ^cost\n\n### Later\n\nMore.\n\n## Tasks\n\n- [ ] Book the hall 📅 2020-01-31 #errand\n- [x] Pick a date\n- [ ] Print the menus 📅 ${TOMORROW}\n- [ ] Think\n`,
  "Work/C# notes.md": `---\ntitle: ${LONG_TITLE}\ndate: 2021-01-01\n---\n## Linq\n\nLazy.`,
  "journals/2020_09_14.md": `- TODO water the plants\n- a thought\n  id:: ${BLOCK}\n\t- its child\n- another`,
  "pages/term___page.md": "---\ndate: 2019-01-01\naliases: [Twin]\n---\nA page is a file.",
  "templates/daily.md": "---\ndate: 2018-01-01\naliases: [Twin]\n---\n- [ ] stretch",
  "secret.md": "---\nprivate: true\ntags: [hush]\ndate: 2017-01-01\n---\n- [ ] buy the ring",
};

describe.each(["SQLite", "Postgres"])("on %s", (kind) => {
  const it = test.skipIf(kind === "Postgres" && !POSTGRES_BIN);
  let postgres: Postgres | undefined;
  let brain: Awaited<ReturnType<typeof library>>;
  let service: Service;
  beforeAll(async () => {
    if (kind === "Postgres" && POSTGRES_BIN) postgres = await startPostgres();
    brain = await library(NOTES, { env: postgres ? { BRAIN_DATABASE_URL: postgres.url } : {} });
    service = new Service(brain.workspace);
  }, 120_000);
  afterAll(async () => {
    await brain[Symbol.asyncDispose]();
    await postgres?.[Symbol.asyncDispose]();
  });
  const stems = (notes: { path: string }[]) => notes.map(({ path }) => /([^/]+)\.md$/.exec(path)![1]).join(" ");

  it.each<[FileOptions, string]>([
    [{ tags: ["book"] }, "dune emma junk"],
    [{ conditions: ["rating>4.5"] }, "dune"],
    [{ conditions: ["rating>=4.5", "rating<10"] }, "emma"],
    [{ conditions: ["Rating <= 0"] }, "junk"],
    [{ conditions: ["author"] }, "dune emma"],
    [{ conditions: ["!author"], tags: ["book"] }, "junk"],
    [{ conditions: ["author=frank herbert"] }, "dune"],
    [{ conditions: ["author!=austen", "rating"] }, "dune junk"],
    [{ conditions: ["author>b"] }, "dune"],
    [{ conditions: ["read>2023"] }, "dune"],
    [{ conditions: ["read<=2023-12-01"] }, "emma"],
    [{ conditions: ["read<today"] }, "dune emma"],
    [{ since: "2023", until: "2024-03" }, "dune emma"],
    [{ sort: "date", limit: 2 }, "plan dune"],
    [{ sort: "date:asc", limit: 2, offset: 1 }, "daily term___page"],
    [{ sort: "rating:desc", limit: 4 }, "dune emma junk C# notes"],
    [{ sort: "read", paths: ["books"] }, "emma dune junk"],
    [{ sort: "rating", paths: ["books"] }, "junk emma dune"],
    [{ sort: "title", paths: ["Work"] }, "C# notes plan"],
  ])("files %j", async (options, expected) => {
    expect(stems((await service.reading.files(options)).files)).toBe(expected);
  });

  it("files gives fields and a total, and sees a note that was just written", async () => {
    const { files, total } = await service.reading.files({
      tags: ["book"],
      fields: ["Author", "tags", "isbn"],
      limit: 1,
    });
    expect([files[0]!.fields, total]).toEqual([{ Author: ["[[Frank Herbert]]"], tags: ["Book/SciFi"], isbn: [] }, 3]);
    brain.box.write({ "new.md": "---\npages: 1,200\ndate: 2000-01-01\n---\nx" });
    expect(stems((await service.reading.files({ conditions: ["pages>999"] })).files)).toBe("new");
  });

  it.each(["=x", "rating>", "!a=b", "read>2024-13"])("%p is no condition", async (condition) => {
    await expect(service.reading.files({ conditions: [condition] })).rejects.toMatchObject({ code: "usage" });
  });

  it("tags counts the notes that each tag finds", async () => {
    const { tags } = await service.reading.tags({ paths: ["books"] });
    expect(tags.map(({ tag, count }) => `${tag} ${count}`)).toEqual(["book 3", "Book/SciFi 1", "Café 1"]);
  });

  it.each<[TaskOptions, string[]]>([
    [{}, ["Book the hall #errand", "Print the menus", "Think", "water the plants", "buy the ring"]],
    [{ status: "done" }, ["Pick a date"]],
    [{ due: "today" }, ["Book the hall #errand"]],
    [{ due: "tomorrow" }, ["Book the hall #errand", "Print the menus"]],
    [{ tags: ["errand"] }, ["Book the hall #errand"]],
    [{ tags: ["hush"] }, ["buy the ring"]],
    [{ until: "2020", limit: 1 }, ["water the plants"]],
  ])("tasks %j", async (options, expected) => {
    expect((await service.reading.tasks(options)).tasks.map(({ text }) => text)).toEqual(expected);
  });

  it("a task has its place and date", async () => {
    const { tasks } = await service.reading.tasks();
    expect(tasks[0]).toMatchObject({ path: "Work/plan.md", line: 18, heading: "Apollo > Tasks", date: "2020-01-31" });
    expect(tasks[3]).toMatchObject({ line: 1, due: null, date: "2020-09-14" });
  });

  it("no list shows a guest anything of a private note", async () => {
    const guest = new Guest(service, { collections: null, includePrivate: false });
    const shown = JSON.stringify([
      await guest.files({ fields: ["tags"] }),
      await guest.tags({}),
      await guest.tasks({}),
    ]);
    expect(shown).toContain("water the plants");
    expect(shown).not.toMatch(/secret|hush|the ring/);
  });

  it.each([
    ["apollo plan:10", "It costs 40 euros. ^cost"],
    ["Moonshot#^cost", "It costs 40 euros. ^cost"],
    ["![[plan#qa-budget|the money]]", "## Q&A: budget\n\nIt costs 40 euros. ^cost\n\n### Later\n\nMore."],
    ["[[work/Plan#Apollo#Later]]", "### Later\n\nMore."],
    ["C# notes#Linq", "## Linq\n\nLazy."],
    [`${LONG_TITLE}:7`, "Lazy."],
    ["term/page:5", "A page is a file."],
    ["[[Sep 14th, 2020]]", NOTES["journals/2020_09_14.md"]],
    [`((${BLOCK}))`, `- a thought\n  id:: ${BLOCK}\n\t- its child`],
  ])("get %p", async (reference, text) => {
    expect((await service.reading.get(reference)).text).toBe(text);
  });

  it("get gives a section's lines, and says what there is to choose from", async () => {
    expect(await service.reading.get("plan#Later")).toMatchObject({ startLine: 12, endLine: 14 });
    await expect(service.reading.get("twin")).rejects.toThrow("notes/pages/term___page.md, notes/templates/daily.md");
    await expect(service.reading.get("plan#Nothing")).rejects.toThrow("It has: Apollo, Q&A: budget, Later, Tasks.");
  });

  it.each<[string, SearchOptions, string]>([
    ["spice tag:book/scifi", {}, "dune"],
    ["spice -tag:book/scifi", {}, "junk"],
    ["tag:#cafe OR tag:hush", {}, "junk secret"],
    ["path:work/c", {}, "C# notes"],
    ['path:"c# notes" lazy', {}, "C# notes"],
    ["", { tags: ["book"] }, "dune emma junk"],
    ["content:dune", {}, ""],
    ["content:worms", {}, "dune"],
    ["spice", { sort: "date" }, "dune junk"],
    ["spice", { sort: "oldest" }, "junk dune"],
    ["spice", { sort: "date", offset: 1 }, "junk"],
    ["SPICE", { exact: true, sort: "oldest", limit: 1 }, "junk"],
    ["[a-z]{2}-\\d{4}\\.$", { regex: true }, "junk"],
    ["^Spice", { regex: true }, "dune"],
  ])("search %p %j", async (query, options, expected) => {
    expect(stems((await service.searching.search(query, options)).hits)).toBe(expected);
  });
});

test("by date, the newest match is found behind hundreds of better ones", async () => {
  const old = Array.from({ length: 450 }, (_, n) => [`${dayOf(new Date(2020, 0, n + 1))}.md`, "Boiler, boiler."]);
  const newest = { "2025-01-01.md": `The boiler was seen to. ${"Other things happened as well. ".repeat(20)}` };
  await using brain = await library({ ...Object.fromEntries(old), ...newest, "2026-01-01.md": "Tea." });
  const { hits, more } = await brain.search("boiler", { sort: "date", limit: 3 });
  expect([hits.map(({ date }) => date), more]).toEqual([["2025-01-01", "2021-03-25", "2021-03-24"], true]);
  expect((await brain.search("tea")).more).toBeUndefined();
});

test("and so is the oldest", async () => {
  const later = Array.from({ length: 450 }, (_, n) => [`${dayOf(new Date(2020, 0, n + 1))}.md`, "Boiler, boiler."]);
  const oldest = { "2015-01-01.md": `The boiler was seen to. ${"Other things happened as well. ".repeat(20)}` };
  await using brain = await library({ ...Object.fromEntries(later), ...oldest, "2014-01-01.md": "Tea." });
  const { hits } = await brain.search("boiler", { sort: "oldest", limit: 3 });
  expect(hits.map(({ date }) => date)).toEqual(["2015-01-01", "2020-01-01", "2020-01-02"]);
});

test("a regular expression cannot run away", async () => {
  await using brain = await library({ "a.md": `${"a".repeat(60)}!`, "b.md": "word ".repeat(100_000) });
  const search = (pattern: string) => brain.search(pattern, { regex: true });
  expect((await search("(a+)+$")).hits).toEqual([]);
  expect((await search("a{3}!")).hits[0]!.matches).toEqual([[57, 61]]);
  await expect(search("(unclosed")).rejects.toThrow("no valid regular expression: missing closing ): `(unclosed`");
  await expect(search("a(?=b)")).rejects.toThrow("lookaround");
  brain.workspace.config.settings["search.regex_ms"] = 1;
  await expect(search("(\\w+ ){300}\\d")).rejects.toMatchObject({ code: "query-too-slow" });
});
