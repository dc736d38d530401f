import { expect, test } from "bun:test";
import { search } from "../../src/search/search.ts";
import { seenWith } from "../support/audience.ts";
import { linkedQuestions, linkedRecall, linkedVault } from "./linked.ts";
import { vault } from "./vault.ts";

const START = "The invoicing rewrite is due in June.";
const found = async (box, options = {}) =>
  (
    await search(seenWith(box.workspace, options.includePrivate), "invoicing rewrite", {
      limit: 10,
      explain: true,
      ...options,
    })
  ).hits;

test.each([
  { name: "a link", files: { "heron.md": `${START} [[lead]]`, "lead.md": "Eats no nuts." }, to: "lead.md" },
  { name: "a backlink", files: { "heron.md": START, "memo.md": "We stop [[heron]]." }, to: "memo.md" },
  {
    name: "a backlink by an alias",
    files: { "heron.md": `---\naliases: [bird]\n---\n${START}`, "memo.md": "We stop [[bird]]." },
    to: "memo.md",
  },
  {
    name: "a link to one of two notes of a name",
    files: { "heron.md": `${START} [[b/Lead]]`, "a/Lead.md": "A metal.", "b/Lead.md": "Eats no nuts." },
    to: "b/Lead.md",
  },
  {
    name: "a cycle, once",
    files: { "heron.md": `${START} [[b]]`, "b.md": "[[heron]] [[c]]", "c.md": "[[b]]" },
    to: "b.md",
  },
])("a search follows $name, and says so", async ({ files, to }) => {
  await using box = await vault(files);
  expect(await found(box)).toMatchObject([{ path: "heron.md" }, { path: to, explain: { via: "notes/heron.md" } }]);
});

test("no step leads to a private note when those are hidden", async () => {
  const secret = "---\nprivate: true\n---\n";
  await using box = await vault({
    "heron.md": `${START} [[pay]]`,
    "pay.md": `${secret}Low.`,
    "diary.md": `${secret}[[heron]]`,
  });
  expect(await found(box)).toHaveLength(3);
  expect(await found(box, { includePrivate: false })).toMatchObject([{ path: "heron.md" }]);
});

test("a backlink brings the passage that holds it, from deep in a long note", async () => {
  const filler = (name) => `## ${name}\n\n${`Words about ${name} and nothing else. `.repeat(18)}\n\n`;
  await using box = await vault({
    "heron.md": START,
    "log.md": `${[..."abcefghijklmnopqrstuvwxyz"].map(filler).join("")}## d\n\nWe stop [[heron]].`,
  });
  expect((await found(box))[1].text).toContain("We stop");
});

// The step was built on these questions, so this guards against a loss, and says nothing about other notes.
test("the step finds at least 28 of the 30 answers in linked notes, and keywords alone none", async () => {
  await using box = await linkedVault(false);
  const recall = (follow) => linkedRecall(box.workspace, linkedQuestions(), "keyword", follow);
  expect(await recall(false)).toBe(0);
  expect(await recall(true)).toBeGreaterThanOrEqual(28 / 30);
});

test("a note that a link admits takes away no other note's neighbour boost", async () => {
  await using box = await vault({
    "heron.md": `${START} Ledger migration, quarterly billing. [[lead]]`,
    "second.md": "The rewrite covers ledger migration and quarterly billing.",
    "third.md": "A rewrite of the garden shed.",
    "lead.md": "Eats no nuts.",
  });
  const hits = await found(box);
  expect(hits.map(({ path }) => path)).toContain("lead.md");
  expect(hits.find(({ path }) => path === "second.md").explain.signals.company).toBeGreaterThan(0);
});
