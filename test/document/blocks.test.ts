import { expect, test } from "bun:test";
import { outlineOf } from "../../src/answer/claims/outline.ts";
import { lineage } from "../../src/document/blocks.ts";
import { parseNote } from "../../src/document/note.ts";
import { deserialiseBlocks, serialiseBlocks } from "../../src/document/serialise.ts";
import { unitsOf } from "../../src/document/units.ts";
import { read } from "../indexing/support.ts";
import { seeded } from "../support/random.ts";

/** Each block as its kind and words, with a dot for each ancestor. */
const drawn = ({ text, blocks }) =>
  blocks.map(
    (block) => `${".".repeat(lineage(block).length - 1)}${block.kind} ${text.slice(block.textStart, block.textEnd)}`,
  );
const units = (text: string) => unitsOf({ text, blocks: parseNote(text).blocks }, { start: 0, end: text.length });
const statements = (text: string) => outlineOf({ text, title: "", heading: "", path: "", date: null }).statements;

test.each([
  [
    "a.md",
    "# A\ntext\n## B\n- one\n  - two\n\n  more",
    ["heading A", ".paragraph text", ".heading B", "..item one", "...item two", "...paragraph more"],
  ],
  ["a.md", "It was all signed by\nIda Berg - our lawyer.", ["paragraph It was all signed by\nIda Berg - our lawyer."]],
  [
    "a.md",
    "- [ ] pay\n**Later**\n- [ ] ask\nIt was due",
    ["item pay", "paragraph **Later**", "item ask", "paragraph It was due"],
  ],
  ["a.md", "| a | b |\n|-|-|\n| 1 | 2 |\n| - | + |", ["row | a | b |", "row | 1 | 2 |", "row | - | + |"]],
  ["a.md", "|-5| = 5", ["paragraph |-5| = 5"]],
  ["a.md", "~~~ Call Ida ~~~\n\nsoon", ["paragraph ~~~ Call Ida ~~~", "paragraph soon"]],
  [
    "a.md",
    "{% highlight sh %}ls{% endhighlight %}\n\nThen\n\n{% highlight sh %}\npwd\n{% endhighlight %}",
    ["paragraph {% highlight sh %}ls{% endhighlight %}", "paragraph Then", "code pwd"],
  ],
  ["a.md", "1. one\n  - two\n2. three", ["item one", ".item two", "item three"]],
  ["a.md", "- one\n          - far in\n- two", ["item one", ".item far in", "item two"]],
  ["a.md", "- > said\n> - quoted\n> on", ["item ", ".paragraph said", "item quoted\n> on"]],
  ["a.md", "- a\n  ```\nouter\n  ```\n- b", ["item a", ".code outer", "item b"]],
  [
    "a.md",
    "text\n\n    code\n\nAnn: yes\nBo: no",
    ["paragraph text", "code     code", "paragraph Ann: yes", "paragraph Bo: no"],
  ],
  ["a.md", "$$\nunclosed\n\n# A\n```\n# b", ["paragraph $$\nunclosed", "heading A", ".code # b"]],
  [
    "a.txt",
    "words\n\n    indented\n# not a heading",
    ["paragraph words", "paragraph indented", "paragraph not a heading"],
  ],
  [
    "a.org",
    "* A :t:\n- one\n| x | y |\n** B\ntext",
    ["heading A", ".item one", ".row | x | y |", ".heading B", "..paragraph text"],
  ],
  ["a.adoc", "== A\n* one\n** two\n----\ncode\n----", ["heading ## A", ".item one", "..item two", ".code code"]],
  [
    "a.html",
    "<h1>A</h1><ul><li>one<ol><li>two</ol></ul><pre>code</pre>",
    ["heading A", ".item one", "..item two", ".code code"],
  ],
  ["a.csv", "Item,Cost\nRoof,900", ["row Item; Cost", "row Item: Roof; Cost: 900"]],
])("%s: %j", async (path, text, expected) => expect(drawn(await read(path, text))).toEqual(expected));

test.each([
  ["Item | Cost\n--- | ---\nRoof | 900\nDoor | 80", ["Item: Roof; Cost: 900", "Item: Door; Cost: 80"]],
  ["| Who | Age |\n|---|---|\n| [[People/Ann\\|Ann]] | 31 |", ["Who: Ann; Age: 31"]],
  ["| Who | Age |\n|---|---|\n| [[People/Ann|Ann]] | 31 |", ["Who: Ann; Age: 31"]],
  ["<tr><th>Who</th><th>Age</th></tr>\n<tr><td>Ann</td><td>31</td></tr>", ["Who: Ann; Age: 31"]],
])("the table %j is quoted and checked by rows", (text, rows) => {
  expect(units(text).map((unit) => unit.text)).toEqual(rows);
  expect(statements(text).map(({ own }) => own.text)).toEqual(rows);
});

test("a shorter fence inside a longer one closes nothing", () => {
  expect(units("````\n```\ncode\n````\nProse.").map(({ kind }) => kind)).toEqual(["code", "code", "sentence"]);
});

test.each(["[10:02] Ann: It rains. We stay.", "**Ann:** It rains. We stay.", "- [[Ann]]: It rains. We stay."])(
  "in %j Ann speaks, in a quotation as in the claim check",
  (text) => {
    expect(units(text).at(-1)).toMatchObject({ text: "We stay.", speaker: "Ann" });
    expect(statements(text).at(-1).context).toMatchObject([{ role: "speaker", text: "Ann" }]);
  },
);

test.each([
  ["#slow cooking# #bread", ["slow cooking", "bread"]],
  ["#todo learn C# today", ["todo"]],
  [":work:big-plans:", ["work", "big-plans"]],
  [":smile:", []],
])("the tags of %j", (text, tags) => expect(parseNote(text).tags).toEqual(tags));

test("whatever the lines, blocks are in order, lose no word, and come back from storage as they were", async () => {
  const random = seeded(26);
  const leads = [
    "",
    "",
    "- ",
    "  - ",
    "\t- ",
    "1. ",
    "> ",
    "> - ",
    "- > ",
    "      ",
    "# ",
    "* ",
    "** ",
    "- [ ] ",
    "Ann: ",
    "| ",
    "k:: ",
  ];
  const alone = ["", "", "```", "  ~~~", "---", "$$", "|---|", "-", ">", "#+BEGIN_SRC", "#+END_SRC", "----", "===="];
  for (let round = 0; round < 3000; round++) {
    const lines = Array.from({ length: random.int(12) }, (_, at) =>
      random.int(3) ? `${random.pick(leads)}w${at}w` : random.pick(alone),
    );
    const { text, blocks } = await read(
      random.pick(["a.md", "a.md", "a.txt", "a.org", "a.rst"]),
      `start\n\n${lines.join("\n")}`,
    );
    const misplaced = blocks.filter(({ start, textStart, textEnd, end, parent }, at) => {
      const offsets = [blocks[at - 1]?.end ?? 0, start, textStart, textEnd, end, text.length];
      return offsets.some((each, index) => each < offsets[index - 1]) || (parent && blocks.indexOf(parent) >= at);
    });
    const kept = blocks.map(({ start, end }) => text.slice(start, end)).join(" ");
    expect([text, misplaced, kept.match(/w\d+w/g)]).toEqual([text, [], text.match(/w\d+w/g)]);
    expect(deserialiseBlocks(serialiseBlocks(blocks))).toEqual(blocks);
  }
});

test.each([
  ">".repeat(50_000),
  "- ".repeat(50_000),
  Array.from({ length: 2000 }, (_, at) => `${" ".repeat(5 * at)}- x`).join("\n"),
])("nesting without end costs the rest of a note nothing", (deep) =>
  expect(parseNote(`${deep} x\n\n# After\n#tag`)).toMatchObject({ title: "After", tags: ["tag"] }),
);
