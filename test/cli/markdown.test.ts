import { expect, test } from "bun:test";
import { MarkdownStream, renderMarkdown } from "../../src/cli/markdown/stream.ts";
import { palette } from "../../src/cli/text.ts";
import { seeded } from "../support/random.ts";

const options = (width: number, coloured = false) => ({
  width: () => width,
  colours: palette(coloured),
  citation: (bracketed: string) => (/\.(md|pdf)/.test(bracketed) ? bracketed : null),
});

const DOCUMENT = `# Plan for **Q3**\r
We chose *short* tokens, ~5 to ~15 minutes, see \`auth.ts\` and [the page](https://example.com) [notes/__init__.md:3-9].

- **A long bold item that has to be wrapped over several rows of the screen, 🌱 too**
  - 明天下午开会讨论预算明天下午开会讨论预算明天下午开会讨论预算明天下午开会讨论预算
1. First \x1b[31m
- [x] done

> A quote with a | in it
> - and a list

| Name | Cost | Note |
|---|--:|---|
| 预算 | 120 | a cell that is far too long to fit in a narrow table |
| b \\| c | 7 |

\`\`\`ts
const x = "a # b"; // why\tnot
\`\`\`
---
The end, with **no line break`;

test.each([
  ["emphasis", "a **b** *c* `d*e` ~~f~~ ~5 to ~9", ["a b c d*e f ~5 to ~9"]],
  ["a citation keeps its marks", "[__a__.md] [x [1].pdf]", ["[__a__.md] [x [1].pdf]"]],
  ["a link shows its address", "[a](http://b.c)", ["a (http://b.c)"]],
  ["what is not markup", "a<b> &amp; x_y_z 2*3", ["a<b> & x_y_z 2*3"]],
  ["a list hangs", "- one two three four five six\n  * b", ["• one two three four", "  five six", "  ◦ b"]],
  ["a heading gets room", "\n\na\n## B\n\n\nc\n\n", ["a", "", "B", "", "c"]],
  ["a quote", "> one two three four five", ["│ one two three four", "│ five"]],
  ["code stays as written", "```\n# **a**\n\n  b\n```\nc", ["  # **a**", "  ", "    b", "c"]],
  ["a table", "a | n\n-|-:\n预算 | 12", ["a    │  n", "─────┼───", "预算 │ 12"]],
  ["a wide table", "|a|b|\n|-|-|\n|one two three|four five six|", ["a: one two three", "b: four five six"]],
  ["a lone bar", "a | b\nc", ["a | b", "c"]],
  ["escape codes", "\x1b]0;x\x07 &#27;[2J", ["␛]0;x␇ &#27;[2J"]],
])("renders %s", (_, text, rows) => expect(renderMarkdown(text, options(22))).toEqual(rows));

test("code is coloured, and a mark inside a string starts no comment", () => {
  const { green, magenta, dim } = palette(true);
  expect(renderMarkdown('```py\nreturn "a # b" # c', options(40, true))).toEqual([
    `  ${magenta("return")} ${green('"a # b"')} ${dim("# c")}`,
  ]);
});

test("each wrapped row carries all of its own styles", () => {
  const rows = renderMarkdown("**one *two three four five six seven* end**", options(14, true));
  expect(rows).toHaveLength(3);
  for (const row of rows) for (const code of ["[1m", "[3m", "[22m", "[23m"]) expect(row).toContain(code);
});

test.each([20, 39, 80])("at %i columns the rows fit, and are the same however the text is cut", (width) => {
  const whole = renderMarkdown(DOCUMENT, options(width, true));
  const random = seeded(width);
  for (let round = 0; round < 40; round++) {
    const stream = new MarkdownStream(options(width, true));
    const rows: string[] = [];
    for (let at = 0; at < DOCUMENT.length; ) {
      const size = 1 + random.int(round + 1);
      rows.push(...stream.push(DOCUMENT.slice(at, at + size)));
      expect(Math.max(0, ...stream.preview().map((row) => Bun.stringWidth(row)))).toBeLessThanOrEqual(width);
      at += size;
    }
    expect([...rows, ...stream.end()]).toEqual(whole);
  }
});

test("any jumble of marks renders, fits and loses no word", () => {
  const random = seeded(5);
  const marks = ["\n", "\n", " ", "**", "*", "_", "`", "# ", "- ", "> ", "|", "|-|-|", "[", "]", "    ", "预", "\\"];
  for (let round = 0; round < 500; round++) {
    const text = Array.from({ length: 30 }, () => (random.int(4) ? random.pick(marks) : " w ")).join("");
    const rows = renderMarkdown(text, options(20, true));
    expect(rows.filter((row) => Bun.stringWidth(row) > 20)).toEqual([]);
    if (!text.includes("```")) expect(rows.join("").split("w").length).toBeGreaterThanOrEqual(text.split("w").length);
  }
});
