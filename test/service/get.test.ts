import { expect, test } from "bun:test";
import { updateIndex } from "../../src/indexing/update.ts";
import { matchedRanges } from "../../src/search/query/highlight.ts";
import { get } from "../../src/service/get.ts";
import { seenWith } from "../support/audience.ts";
import { library } from "../support/library.ts";

const FILES = {
  "myplan.md": "one\ntwo\nthree\n",
  "a/x.md": "first",
  "b/x.md": "second",
  "secret.md": "---\nprivate: true\n---\nhush",
};

test("get reads by path, by its end and by lines", async () => {
  await using brain = await library(FILES);
  const texts = {
    "notes/myplan.md": "one\ntwo\nthree\n",
    "myplan.md:2": "two",
    "myplan.md:2-99": "two\nthree",
    "b/x.md": "second",
    [`${brain.box.notes}/a/x.md`]: "first",
  };
  for (const [reference, text] of Object.entries(texts))
    expect((await get(brain.workspace, reference)).text).toBe(text);
  const codes = {
    "plan.md": "not-found",
    "x.md": "ambiguous-path",
    "myplan.md:9": "not-found",
    "myplan.md:3-1": "usage",
    "../notes/myplan.md": "not-found",
  };
  for (const [reference, code] of Object.entries(codes))
    await expect(get(brain.workspace, reference)).rejects.toMatchObject({ code });
  await expect(get(seenWith(brain.workspace, false), "secret.md")).rejects.toMatchObject({
    code: "not-found",
  });
});

test("an id survives a rebuild, and not a change of its text", async () => {
  await using brain = await library(FILES);
  const { id, text } = (await brain.search("three")).hits[0]!;
  await updateIndex(brain.workspace, { rebuild: true });
  expect((await get(brain.workspace, id)).text).toBe(text);
  brain.box.write({ "myplan.md": "four" });
  await expect(get(brain.workspace, id)).rejects.toMatchObject({ code: "not-found" });
});

test.each([
  ["We are running the tests", "who runs a test?", ["running", "tests"]],
  ["Call parseHttpHeader", "http", ["Http"]],
  ["明天讨论预算问题", "预算", ["预算"]],
  ["Un café crème", "CAFE -crème", ["café"]],
  ["authentication", "auth*", ["authentication"]],
])("in %p, %p marks %j", (text, query, marked) => {
  expect(matchedRanges(text, query).map(([start, end]) => text.slice(start, end))).toEqual(marked);
});
