import { expect, test } from "bun:test";
import { extractFacts, planExtraction } from "../../src/graph/extract.ts";
import { neighbourhood } from "../../src/graph/neighbourhood.ts";
import { findPath } from "../../src/graph/path.ts";
import { updateIndex } from "../../src/indexing/update.ts";
import { search } from "../../src/search/search.ts";
import { findForgetTarget, forget } from "../../src/service/forget.ts";
import { mentionsOf, storedFacts } from "../../src/store/facts.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { vault } from "./vault.ts";

const NOTES = {
  "a.md": "Ines Carvalho leads the invoicing rewrite.",
  "b.md": "Walnuts make Ines Carvalho ill.",
  "c.md": "Ines Carvalho earns too little. #private",
};
const fact = (passage, subject, relation, object) => ({ passage, subject, relation, object });
const REPLY = JSON.stringify({
  facts: [
    fact(1, "Ines Carvalho", "leads", "invoicing rewrite"),
    fact(2, "Ines Carvalho", "is allergic to", "walnuts"),
    fact(1, "Ines Carvalho", "lives in", "Porto"),
    fact(1, "Ines Carvalho", "leads", "voicing"),
    fact(9, "Ines Carvalho", "eats", "walnuts"),
    { subject: 4 },
  ],
});
const extract = async ({ workspace }, options = {}) =>
  extractFacts(workspace, await planExtraction(workspace, options));

test("facts are kept when their passage names both ends, are read once, and go with the passage", async () => {
  using mock = mockProvider(REPLY);
  await using box = await vault(NOTES, mock.env.anthropic);
  const { workspace } = box;
  expect(await extract(box)).toEqual({ passages: 2, facts: 2, rejected: 4, failed: 0 });
  expect(mock.requests[0].text).not.toContain("earns");
  expect((await neighbourhood(workspace, "b")).facts).toMatchObject([{ relation: "is allergic to" }]);
  expect((await findPath(workspace, "a", "b")).nodes[1].label).toBe("Ines Carvalho");
  await updateIndex(workspace, { rebuild: true });
  expect((await planExtraction(workspace)).estimate).toMatchObject({ passages: 0, requests: 0 });

  box.write({ "b.md": "Nothing makes anyone ill." });
  expect((await neighbourhood(workspace, "b")).facts).toEqual([]);
  expect((await planExtraction(workspace)).estimate.passages).toBe(1);
  await updateIndex(workspace);
  expect(await storedFacts(workspace.data)).toMatchObject([{ path: "a.md" }]);
  await forget(workspace, await findForgetTarget(workspace, "a.md"));
  expect([await storedFacts(workspace.data), await mentionsOf(workspace.data, "ines carvalho", 9)]).toEqual([[], []]);
});

test("a search steps to a passage with a fact about the same thing", async () => {
  using mock = mockProvider(REPLY);
  await using box = await vault(NOTES, mock.env.anthropic);
  const hits = async () => (await search(box.workspace, "invoicing rewrite", { explain: true })).hits;
  expect(await hits()).toHaveLength(1);
  await extract(box);
  expect(await hits()).toMatchObject([{ path: "a.md" }, { path: "b.md", explain: { via: "notes/a.md" } }]);
});

test("a run that fails goes on where it stopped, and gives up on a model that writes no list", async () => {
  using mock = mockProvider('{"facts":[]}', "Sorry.", '{"facts":"none"}', '{"facts":[1]}');
  const many = Object.fromEntries(Array.from({ length: 48 }, (_, at) => [`${at}.md`, `This is note number ${at}.`]));
  await using box = await vault(many, mock.env.anthropic);
  await expect(extract(box)).rejects.toMatchObject({ code: "bad-reply" });
  expect(mock.requests).toHaveLength(4);
  mock.reply('{"facts":[]}');
  expect(await extract(box, { limit: 10 })).toMatchObject({ passages: 10 });
  expect(await extract(box)).toMatchObject({ passages: 30 });
});
