/** The page's handling of text, which needs no browser. */
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { ComponentChildren, VNode } from "preact";
import { explain } from "../../../src/http/page/failures.ts";
import { locate, type Span } from "../../../src/http/page/locate.ts";
import { blocksOf, renderBlock } from "../../../src/http/page/markdown.tsx";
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

const render = (source: string, marks: Span[] = []) =>
  shown(blocksOf(source).map((block) => renderBlock(source, block, { marks })));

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

test("rendered Markdown loses no word, and a mark falls on the very word that is meant", () => {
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
});

test.skipIf(!hasShared)("in real notes too, a mark falls on its word", () => {
  const random = seeded(1);
  const paths = [...new Bun.Glob("**/*.md").scanSync(join(SHARED, "notes"))].sort();
  const misses = paths.flatMap((path) => {
    const source = readFileSync(join(SHARED, "notes", path), "utf8")
      .replace(/\r\n?/g, "\n")
      .slice(0, 4000);
    const { 0: word, index: start } = random.pick([...`${source} end`.matchAll(/\p{L}{3,}/gu)]);
    const marked = render(`${source} end`, [{ start, end: start + word.length }]).match(/«.*?»/g);
    return marked?.includes(`«${word}»`) ? [] : `${path}: ${word} ${start}`;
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
  ["no-text", "a.pdf has no text; if it is a scan, add it with --ocr.", "a.pdf has no text."],
  [
    "past-limit",
    "a.pdf has more pages than the setting limits.pages allows (9).",
    "a.pdf has more pages than this server allows.",
  ],
  ["other", "Run brain index --rebuild.", expect.stringContaining("Something went wrong")],
])("the failure %s loses what only an operator can use", (code, message, words) => {
  expect(explain({ code, message })).toEqual(words);
});
