import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { wholeGraph } from "../../src/graph/graph.ts";
import { brokenLinks, orphans } from "../../src/graph/loose-ends.ts";
import { neighbourhood } from "../../src/graph/neighbourhood.ts";
import { findPath } from "../../src/graph/path.ts";
import { addSource } from "../../src/indexing/sources.ts";
import { toDot, toMermaid } from "../../src/service/graph-drawing.ts";
import { seenWith } from "../support/audience.ts";
import { seeded } from "../support/random.ts";
import { vault } from "./vault.ts";

const paths = (notes) => notes.map(({ path }) => path);

test.each([
  { name: "a name in any case", link: "[[PLAN]]", notes: ["x/Plan.md"], to: "x/Plan.md" },
  { name: "a heading and display text", link: "[[Plan#Costs|the costs]]", notes: ["Plan.md"], to: "Plan.md" },
  { name: "a block, embedded", link: "![[Plan#^a1]]", notes: ["Plan.md"], to: "Plan.md" },
  { name: "the top of the vault first", link: "[[Plan]]", notes: ["Plan.md", "a/Plan.md"], to: "Plan.md" },
  { name: "then its own folder", link: "[[Plan]]", notes: ["b/Plan.md", "a/deep/Plan.md"], to: "a/deep/Plan.md" },
  { name: "then the shortest path", link: "[[Plan]]", notes: ["b/c/Plan.md", "d/Plan.md"], to: "d/Plan.md" },
  { name: "the end of a path", link: "[[c/Plan]]", notes: ["b/c/Plan.md", "a/Plan.md"], to: "b/c/Plan.md" },
  { name: "a relative link", link: "[x](../b/My%20plan.md#top)", notes: ["b/My plan.md"], to: "b/My plan.md" },
  { name: "Markdown from its folder", link: "[x](Plan.md)", notes: ["Plan.md", "a/Plan.md"], to: "a/Plan.md" },
  { name: "a name with a dot", link: "[[Node.js]]", notes: ["Node.js.md", "Node.md"], to: "Node.js.md" },
  { name: "another format", link: "[[list.org]]", notes: ["list.org", "list.md"], to: "list.org" },
  { name: "an emoji", link: "[[🌱]]", notes: ["🌱.md", "🌲.md"], to: "🌱.md" },
  { name: "NFD for NFC", link: "[[Ku\u0308che]]", notes: ["Küche.md"], to: "Küche.md" },
  { name: "a space, not a dash", link: "[[a b]]", notes: ["a-b.md", "x/a b.md"], to: "x/a b.md" },
  { name: "no part of a name", link: "[[plan]]", notes: ["myplan.md"], to: null },
  { name: "no other folder", link: "[[z/Plan]]", notes: ["b/Plan.md"], to: null },
  { name: "nothing in code", link: "`[[Plan]]`", notes: ["Plan.md"], to: null },
])("a link resolves by $name", async ({ link, notes, to }) => {
  await using box = await vault({ "a/from.md": link, ...Object.fromEntries(notes.map((path) => [path, "Text."])) });
  expect(paths((await neighbourhood(box.workspace, "from")).links)).toEqual(to ? [to] : []);
  for (const note of notes) {
    const { backlinks } = await neighbourhood(box.workspace, `notes/${note}`);
    expect(paths(backlinks)).toEqual(note === to ? ["a/from.md"] : []);
  }
});

const LIBRARY = {
  "Dune.md": '---\nauthor: "[[Frank]]"\ntags: [book]\n---\nSee [[Spice]], [[Spice]] and [[Sequel]].\n![[map.png]]',
  "Herbert.md": "---\naliases: [Frank]\n---\nA writer.",
  "Spice.md": "Sandworms make melange in the desert. [[Dune]] [[Spice]]",
  "Worms.md": "Sandworms of the desert, and their melange.",
  "Emma.md": "A novel. #book",
  "Diary.md": "---\nprivate: true\n---\nSandworms, desert, melange. [[Spice]] [[Worms]]",
  "files/map.png": new Uint8Array([137, 80, 78, 71, 0, 0, 0, 0]),
};

test("a neighbourhood has typed links, and follows the files", async () => {
  await using box = await vault(LIBRARY);
  expect(await neighbourhood(box.workspace, "[[dune]]")).toMatchObject({
    links: [
      { path: "Herbert.md", field: "author", count: 1 },
      { path: "Spice.md", field: null, kind: "wikilink", count: 2 },
    ],
    backlinks: [{ path: "Spice.md" }],
    unresolved: ["Sequel", "map.png"],
    tags: ["book"],
  });
  box.write({ "Sequel.md": "More." });
  rmSync(join(box.notes, "Spice.md"));
  expect(paths((await neighbourhood(box.workspace, "Dune")).links)).toEqual(["Herbert.md", "Sequel.md"]);
});

test("similar notes are those not linked, and private ones can be hidden everywhere", async () => {
  await using box = await vault(LIBRARY);
  const open = seenWith(box.workspace, false);
  expect(paths((await neighbourhood(box.workspace, "Spice")).backlinks)).toEqual(["Diary.md", "Dune.md"]);
  const spice = await neighbourhood(open, "Spice");
  expect(paths(spice.similar)).toEqual(["Worms.md"]);
  expect(JSON.stringify([spice, await wholeGraph(open)])).not.toContain("Diary");
  expect((await findPath(open, "Spice", "Worms")).found).toBe(false);
  await expect(neighbourhood(open, "Diary")).rejects.toMatchObject({ code: "not-found" });
});

test("paths, orphans and broken links", async () => {
  await using box = await vault(LIBRARY);
  const way = async (from, to) => (await findPath(box.workspace, from, to)).nodes.map(({ label }) => label);
  expect(await way("Frank", "Worms")).toEqual(["Herbert", "Dune", "Spice", "Diary", "Worms"]);
  expect(await way("Emma", "Dune")).toEqual(["Emma", "#book", "Dune"]);
  expect(await way("Emma", "Emma")).toEqual(["Emma"]);
  expect(paths((await orphans(box.workspace)).orphans)).toEqual(["Emma.md"]);
  for (const filters of [{}, { tags: ["book"] }]) {
    expect((await brokenLinks(box.workspace, filters)).broken).toMatchObject([
      { path: "Dune.md", target: "Sequel", line: 5 },
    ]);
  }
});

test("links cross into a nested collection; two notes of one name must be told apart", async () => {
  await using box = await vault({ "a.md": "[[wiki/b]]", "wiki/b.md": "[[a]]", "x/c.md": "One.", "y/c.md": "Two." });
  await addSource(box.workspace, join(box.notes, "wiki"), { embed: false });
  const other = [{ collection: "wiki", path: "b.md" }];
  expect(await neighbourhood(box.workspace, "a")).toMatchObject({ links: other, backlinks: other });
  await expect(neighbourhood(box.workspace, "c")).rejects.toMatchObject({ code: "ambiguous-path" });
});

test("5,000 links in one note", async () => {
  const names = Array.from({ length: 5000 }, (_, at) => `n${at}`);
  const notes = Object.fromEntries(names.slice(0, 200).map((name) => [`${name}.md`, "[[hub]]"]));
  await using box = await vault({ ...notes, "hub.md": names.map((name) => `[[${name}]]`).join("\n") });
  const { links, backlinks, unresolved } = await neighbourhood(box.workspace, "hub");
  expect([links.length, backlinks.length, unresolved.length]).toEqual([200, 200, 4800]);
  expect((await brokenLinks(box.workspace)).broken.at(-1)).toMatchObject({ target: "n4999", line: 5000 });
});

test.each([1, 2, 3])("one note's links and backlinks agree with the whole graph, seed %i", async (seed) => {
  const { pick } = seeded(seed);
  const place = () => pick(["", "a/", "b/", "a/b/"]) + pick(["one", "two", "x y", "x-y", "🌱"]);
  const link = () => pick([`[[${place()}]]`, `[t](<${place()}.md>)`, `[[../${place()}]]`, "[[Other]]"]);
  const text = () => `${pick(["", "---\naliases: [other]\n---\n"])}${link()} ${link()} ${link()}`;
  await using box = await vault(Object.fromEntries(Array.from({ length: 14 }, () => [`${place()}.md`, text()])));
  const { nodes, edges } = await wholeGraph(box.workspace);
  expect(edges.length).toBeGreaterThan(5);
  for (const { id } of nodes) {
    const { links, backlinks } = await neighbourhood(box.workspace, id);
    const ids = (notes) => new Set(notes.map(({ path }) => `notes/${path}`));
    expect(ids(links)).toEqual(new Set(edges.filter(({ from }) => from === id).map(({ to }) => to)));
    expect(ids(backlinks)).toEqual(new Set(edges.filter(({ to }) => to === id).map(({ from }) => from)));
  }
});

test("a title stays text in a drawing", async () => {
  await using box = await vault({ "a.md": '# Say "hi"]; <x> \\\n[[b]]', "b.md": "Text." });
  const graph = await wholeGraph(box.workspace);
  expect(toDot(graph)).toContain('n0 [label="Say \\"hi\\"]; <x> \\\\", shape=box];');
  expect(toMermaid(graph)).toBe('flowchart LR\n  n0["Say #34;hi#34;]; #60;x#62; #92;"]\n  n1["b"]\n  n0 --> n1');
});
