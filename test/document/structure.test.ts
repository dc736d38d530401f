/** What a document is made of, as lists and filters see it. */

import { expect, test } from "bun:test";
import { renameSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { findAnchor } from "../../src/browse/section.ts";
import { listTags } from "../../src/browse/tags.ts";
import { listTasks } from "../../src/browse/tasks.ts";
import { addition } from "../../src/curate/compose.ts";
import { indexed, read, workspaceWith } from "../indexing/support.ts";
import { seenWith } from "../support/audience.ts";

test("a task has the tags of its Org headlines, and any tag of its Markdown note", async () => {
  await using brain = await indexed({
    "a.org": "#+FILETAGS: :all:\n* Shop :job:\n** Stock\n*** TODO count nails\n* Flat :home:\n** TODO dust :soon:\n",
    "b.md": "# One\n\n#job\n\n# Two\n\n- [ ] call Ida\n",
  });
  const tagged = async (tag) =>
    (await listTasks(brain.workspace, { tags: [tag] })).tasks.map(({ text }) => text).sort();
  expect(await tagged("job")).toEqual(["call Ida", "count nails"]);
  expect(await tagged("soon")).toEqual([expect.stringContaining("dust")]);
  expect(await tagged("all")).toHaveLength(2);
});

test("a closed tag may have spaces, and is private when it starts with a private one", async () => {
  await using brain = await indexed({ "a.md": "Rye. #sour dough#\n", "b.md": "Rye. #private stuff#\n" });
  expect((await listTags(seenWith(brain.workspace, false), {})).tags).toEqual([{ tag: "sour dough", count: 1 }]);
});

test.each(["ext:html", "filetype:HTML", "ext:.html", "-ext:md"])("%s filters by the kind of file", async (filter) => {
  await using brain = await indexed({ "a.html": "<p>The rent rose.</p>", "html.md": "The rent fell." });
  expect(await brain.found(`rent ${filter}`)).toEqual(["a.html"]);
});

test("two files of one size and time, whose folders swap names, are read again", async () => {
  await using brain = await workspaceWith({ "a/n.md": "otter", "b/n.md": "heron" });
  const at = (path) => join(brain.notes, path);
  for (const path of ["a/n.md", "b/n.md"]) utimesSync(at(path), 1e9, 1e9);
  await brain.add();
  for (const [from, to] of ["ac", "ba", "cb"]) renameSync(at(from), at(to));
  await brain.index();
  expect([await brain.found("otter"), await brain.found("heron")]).toEqual([["b/n.md"], ["a/n.md"]]);
});

test.each([
  ["a.adoc", "See https://example.org/a[the list^] and https://example.org/b[^].", /the list/, /\^/],
  [
    "a.tex",
    "\\documentclass{cv}\n\\setkey{colour}{plum}\n\\title{Life}\n\\begin{document}Born.\\end{document}",
    /Born/,
    /plum/,
  ],
  ["a.csv", "Item,Size,Cost\nRoof,2,900\n,,\n,3,400\n", /Size: 3; Cost: 400/, /^3; 400/m],
  [
    "a.csv",
    "add,two sums,1,2\nsay,a word,so,\nsort,four trees,Ash,Elm\nadd,more sums,3,4\npair,two trees,Oak,Yew\n",
    /Oak/,
    /Ash: /,
  ],
  ["a.csv", "Item,Size,Cost\nRoof,2,900\nDoor,1,80\nWho,Age,Height\nAnn,30,170\n", /Who: Ann; Age: 30/, /Item: Ann/],
])("%s %j has its text and no more", async (path, source, wanted, unwanted) => {
  const { text } = await read(path, source);
  expect(text).toMatch(wanted);
  expect(text).not.toMatch(unwanted);
});

test("a stray byte leaves the rest of a UTF-8 note as it is", async () => {
  const bytes = Buffer.concat([Buffer.from("#privé\n\nit"), Buffer.from([0x92]), Buffer.from("s final\n")]);
  expect((await read("a.md", bytes)).tags).toEqual(["privé"]);
});

test.each([
  ["- a\n", "- Nails.\n"],
  ["* a\n", "* Nails.\n"],
  ["- a\n\n---\n", "\nNails.\n"],
  ["- a\n\n%% settings %%\n", "\nNails.\n"],
  ["> - a\n", "\nNails.\n"],
])("a line that is filed after %j is %j", (note, added) => {
  expect(addition({ text: "Nails.", bodyStart: 0 }, note, false)).toBe(added);
});

test.each([
  ["One", "# One\nfoo"],
  ["Two", "Two\n===\nbar"],
])("the section %s of a plain text", async (name, section) => {
  const note = await read("a.txt", "intro\n\n# One\nfoo\n\nTwo\n===\nbar");
  const { start, end } = findAnchor(note, name);
  expect(note.text.slice(start, end)).toBe(section);
});
