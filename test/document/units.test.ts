import { expect, test } from "bun:test";
import { plainText } from "../../src/document/inline.ts";
import { parseNote } from "../../src/document/note.ts";
import { readableText, unitsOf } from "../../src/document/units.ts";
import { read } from "../indexing/support.ts";
import { seeded } from "../support/random.ts";

const parsed = (text: string) => ({ text, blocks: parseNote(text).blocks });
const whole = (note: string) => unitsOf(parsed(note), { start: 0, end: note.length });

test.each([
  ["See **[the plan](https://example.org/a_(b))** and [[Page|this]].", "See the plan and this."],
  ["Run `a_b_c *x*` now", "Run a_b_c *x* now"],
  ["![logo](a.png) 2 * 3 * 4 is snake_case_name", "2 * 3 * 4 is snake_case_name"],
  ["> [!note] Mind ==this== <!-- not that -->", "Mind this"],
])("%p reads %p", (markdown, plain) => expect(plainText(markdown)).toBe(plain));

test("a sentence does not end inside an HTML tag", () => {
  const note = 'See <span title="Roe J (2013). Big Data. Nature, 11.">Roe</span> on this. Write `<a title="Hi">` so.';
  expect(whole(note).map(({ text }) => text)).toEqual(["See Roe on this.", 'Write <a title="Hi"> so.']);
});

test("a range that begins inside a table, list or code block knows what it is in", () => {
  const from = (note: string, words: string) => unitsOf(parsed(note), { start: note.indexOf(words), end: note.length });
  expect(readableText(from("| Tool | Price |\n|---|---|\n| Saw | 9 |\n| Axe | 12 |", "| Axe"))).toBe(
    "Tool: Axe; Price: 12",
  );
  expect(from("- Fruit\n  - Apples\n  - Pears", "  - Pears")).toMatchObject([{ text: "Pears", parent: "Fruit" }]);
  expect(from("```\none\n# two\n```", "# two")).toMatchObject([{ kind: "code", text: "# two" }]);
  expect(from("Ana: It rains. We stay.", "We stay")).toMatchObject([{ text: "We stay.", speaker: "Ana" }]);
});

test("an outliner's bookkeeping is left out, and source code is kept as written", async () => {
  expect(readableText(whole("- Call Bo\n  id:: 61f0\n  collapsed:: true\n  due:: Friday"))).toBe(
    "Call Bo\ndue: Friday",
  );
  const code = await read("a.py", "# not a heading\nx = a ** b");
  expect(readableText(unitsOf(code, code.passages[0]))).toBe("# not a heading\nx = a ** b");
});

test("units are in order, inside their range, and never empty", () => {
  const random = seeded(5);
  const parts = [
    "---\n",
    "a: b\n",
    "- item\n",
    "  1. x\n",
    "| x | y |\n",
    "|---|\n",
    "```\n",
    "Word. ",
    "\r\n",
    "\n",
    "# H\n",
  ];
  for (let round = 0; round < 2000; round++) {
    const note = Array.from({ length: random.int(20) }, () => random.pick(parts)).join("");
    const start = random.int(note.length + 1);
    const range = { start, end: start + random.int(note.length - start + 1) };
    const wrong = unitsOf(parsed(note), range).filter(
      (unit, at, all) =>
        unit.text.trim() === "" ||
        unit.start < range.start ||
        unit.start >= unit.end ||
        unit.end > range.end ||
        unit.start < (all[at - 1]?.start ?? 0),
    );
    expect([note, range, wrong]).toEqual([note, range, []]);
  }
});

test("steps are numbered as Markdown shows them", () => {
  const markers = whole("1. Open\n1. Pour\n   1. Slowly\n1. Close\n\nThen:\n\n4) Rest\n- Done").map(
    ({ marker }) => marker,
  );
  expect(markers).toEqual(["1.", "2.", "1.", "3.", undefined, "4)", "-"]);
});
