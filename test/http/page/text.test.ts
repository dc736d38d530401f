/** The page's handling of text, which needs no browser. */

import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { ComponentChildren, VNode } from "preact";
import { fencedBlock } from "../../../src/document/fenced-block.ts";
import { explainUpload } from "../../../src/http/page/failures.ts";
import { blocksOf, locate, type Span } from "../../../src/http/page/locate.ts";
import { renderAnswer } from "../../../src/http/page/markdown.tsx";
import { groupsOf, renderGroup } from "../../../src/http/page/note-blocks.tsx";
import { seeded } from "../../support/random.ts";
import { hasShared, SHARED } from "../../support/sandbox.ts";

/** What a reader is shown, with the marks in «», and the numbers of lists and the addresses of links. */
function shown(node: ComponentChildren): string {
  if (Array.isArray(node)) return node.map(shown).join("");
  if (typeof node !== "object" || node === null) return typeof node === "string" ? node : "";
  const { type, props } = node as VNode<{ value?: string; href?: string }>;
  const text = shown(props.children);
  if (type === "mark") return `«${text}»`;
  return ["em", "strong", "del", "code"].includes(type as string)
    ? text
    : ` ${props.value ?? ""} ${text} ${props.href ?? ""} `;
}

function renderNote(source: string, marks: Span[] = []): ComponentChildren {
  const groups = groupsOf(source, blocksOf(source), { start: 0, end: source.length });
  return groups.map((group) => renderGroup(source, group, { marks }));
}

const RENDERERS = {
  note: (source: string, marks: Span[] = []) => shown(renderNote(source, marks)),
  answer: (source: string, marks: Span[] = []) => shown(renderAnswer(source, { marks })),
};

/** Elements as `name(children)`, with a cell's alignment or an item's number after a dot. */
function outline(node: ComponentChildren): string {
  if (Array.isArray(node)) return node.map(outline).join("");
  if (typeof node !== "object" || node === null) return typeof node === "string" ? node : "";
  const { type, props } = node as VNode<{ class?: string; value?: string }>;
  const name = [typeof type === "string" ? type : "table", props.class ?? props.value ?? []].flat().join(".");
  return ["thead", "tbody"].includes(name) ? outline(props.children) : `${name}(${outline(props.children)})`;
}

test.each([
  [
    "a table with no outer pipes",
    "Item | Cost\n--- | --:\nRoof | 900",
    "table(tr(th(Item)th.right(Cost))tr(td(Roof)td.right(900)))",
  ],
  [
    "a link with a label is one cell",
    "| A | B |\n|-|-|\n| [[People/Ann\\|Ann]] | [[Bo|b]] |",
    "table(tr(th(A)th(B))tr(td([[People/Ann|Ann]])td([[Bo|b]])))",
  ],
  [
    "an empty first cell, and too few or many",
    "| A | B |\n|-|-|\n| | 1 |\n| 2 |\n| 3 | 4 | 5 |",
    "table(tr(th(A)th(B))tr(td()td(1))tr(td(2)td())tr(td(3)td(4)td(5)))",
  ],
  ["a table with no header", "| a | b |\n| c | d |", "table(tr(td(a)td(b))tr(td(c)td(d)))"],
  ["three backticks in a fence of four", "````\n```\nx\n````\nProse", "pre(code(```\nx))p(Prose)"],
  ["speakers keep their lines", "[10:02] Ann: words\n[10:03] Bo: more", "p([10:02] Ann: words\n[10:03] Bo: more)"],
  ["a list indented by two under a number", "1. a\n  - b\n7. c", "ol(li.1(aul(li(b)))li.7(c))"],
  ["tasks", "- [ ] a\n- [x] **b**\n- [-] c\n- TODO d", "ul(li(☐ a)li(☑ strong(b))li([-] c)li(TODO d))"],
  [
    "an outliner's page",
    "- ## Day\n\t- a\n\t  key:: v\n\t- ```\n\t  x\n\t   y\n\t  ```",
    "ul(li(h3.depth-2(Day)ul(li(a\nkey:: v)li(pre(code(x\n y))))))",
  ],
  ["quotations", "> a\n> b\n> > c\n>\n> - d\n\n> e", "blockquote(p(a\nb)blockquote(p(c))ul(li(d)))blockquote(p(e))"],
  ["code that is further left than its fence", "- y\n  ```\na:\n  b: 1\n  ```", "ul(li(ypre(code(a:\n  b: 1))))"],
  ["code in a quotation in an item", "- > ```\n  > x > y\n  > ```", "ul(li(blockquote(pre(code(x > y)))))"],
  [
    "headings, rules and indented code",
    "A\n===\n\n***\n\n## B ##\n\n    x\n     y\n\n---",
    "h3.depth-1(A)hr()h3.depth-2(B)pre(code(x\n y))hr()",
  ],
  ["HTML and comments", "<tr><td>a</td></tr>\n\n%% b %%", "p(span.literal(<tr><td>a</td></tr>))p(%% b %%)"],
])("a note's preview: %s", (_, source, expected) => {
  expect(outline(renderNote(source))).toBe(expected);
});

const SHAPES = [
  ...[
    "W W",
    "**W** *W*",
    "`W`",
    "[W](https://W.org/W)",
    "[W](W.md)",
    "![W](W.png)",
    "[[W|W]]",
    "W*W*W",
    "<b>W</b>",
    "\\*W",
  ],
  ...[
    "\n",
    "\n\n",
    "\n# ",
    "\n> ",
    "\n- ",
    "\n  - ",
    "\n\t- ",
    "\n- [x] ",
    "\n7. ",
    "\n\n    W\n",
    "\n```\nW\n```\n",
    "\n---\n",
  ],
  ...[
    "\n\n| W | W |\n|---|---|\n| W | W |\n",
    "| W | W | W |\n",
    "\n[W]: W\n",
    "\n[^W]: W W\n",
    "\n<!-- W -->\n",
    "~W~",
    "&amp;",
  ],
];

test.each(Object.entries(RENDERERS))(
  "a rendered %s loses no word, and a mark falls on the very word that is meant",
  (_, render) => {
    for (let seed = 0; seed < 400; seed++) {
      const random = seeded(seed);
      let count = 0;
      const shapes = Array.from({ length: 2 + random.int(14) }, () => random.pick(SHAPES));
      const source = `W ${shapes.join(" ")}`.replaceAll("W", () => `w${count++}z`);
      const words = [...source.matchAll(/w\d+z/g)];
      const plain = render(source);
      expect([source, words.flatMap(([word]) => (plain.includes(word) ? [] : word))]).toEqual([source, []]);
      const { 0: word, index: start } = random.pick(words);
      expect([source, render(source, [{ start, end: start + word.length }]).match(/«.*?»/g)]).toEqual([
        source,
        [`«${word}»`],
      ]);
    }
  },
);

test.skipIf(!hasShared)("in real notes too, a mark falls on its word", () => {
  const random = seeded(1);
  const paths = [...new Bun.Glob("**/*.md").scanSync(join(SHARED, "notes"))].sort();
  const misses = paths.flatMap((path) => {
    const note = readFileSync(join(SHARED, "notes", path), "utf8").replace(/\r\n?/g, "\n");
    // Front matter is shown as it is written.
    const source = note.slice(fencedBlock(note)?.end).slice(0, 4000);
    const { 0: word, index: start } = random.pick([...`${source} end`.matchAll(/\p{L}{3,}/gu)]);
    const marks = [{ start, end: start + word.length }];
    const isMarked = Object.values(RENDERERS).every((render) => render(`${source} end`, marks).includes(`«${word}»`));
    return isMarked ? [] : `${path}: ${word} ${start}`;
  });
  expect([paths.length > 100, misses]).toEqual([true, []]);
});

const NOTE =
  "# Plans\n\nWe ship in [May](a.md).\n\n| Plan | Price |\n|---|---|\n| Gold | 2.5 |\n\nWe ship in May.\n\n東京に行く。 ^trip\n";

test.each([
  [{ quote: "We ship in May." }, "We ship in [May", undefined],
  [{ quote: "We ship in May.", startLine: 9 }, "We ship in May", undefined],
  [{ quote: "Plan: Gold; Price: 2.5" }, "Gold | 2.5", undefined],
  [{ quote: "Plans\nThe name of the plan: Gold; its price for a month in euros: 2.5" }, "Plans", undefined],
  [{ quote: "The name of the plan: Gold; its price for a month in euros: 2.5" }, "Gold | 2.5", undefined],
  [{ quote: "Gold | 25" }, undefined, "quote"],
  [{ quote: "We never ship in May.", passage: null, startLine: 9 }, "We ship in May", "wording"],
  [{ quote: "東京" }, "東京", undefined],
  [{ words: "gold", passage: null }, "Gold", "passage"],
])("%j is located", (sought, marked, lost) => {
  const found = locate(NOTE, sought);
  expect([found.marks.map(({ start, end }) => NOTE.slice(start, end))[0], found.lost]).toEqual([marked, lost]);
});

test.each([
  [
    { code: "no-text", message: "a.pdf has no text; add it with --ocr." },
    "It has no text. Scans and pictures cannot be read here.",
  ],
  [
    { code: "past-limit", limit: { setting: "limits.pages", value: 2000 } },
    "It has too many pages: this server's limit is 2,000 pages.",
  ],
  [
    { code: "usage", message: '"brain dump/../HR_A.md" cannot name a document.' },
    '"brain dump/../HR_A.md" cannot name a document.',
  ],
  [
    { code: "index-damaged", message: "Run brain index --rebuild." },
    "It failed (index-damaged). Tell whoever runs this server.",
  ],
])("the failure %j is worded by its code", (failure, words) => {
  expect(explainUpload(failure)).toBe(words);
});

test.each([
  ["Plans", "# Plans"],
  ["^trip", "東京に行く。 ^trip"],
  ["In code", undefined],
])("the anchor %s is located", (anchor, shaded) => {
  const { shade } = locate(`${NOTE}\n~~~\n# In code\n~~~`, { anchor });
  expect(shade ? NOTE.slice(shade.start, shade.end) : undefined).toBe(shaded);
});
