import { expect, test } from "bun:test";
import { edit, layOut, lineOf, moveVertically } from "../../src/cli/chat/line.ts";
import { seeded } from "../support/random.ts";

/** `|` marks the cursor. */
const parse = (marked: string) => ({ text: marked.replace("|", ""), cursor: marked.indexOf("|") });

test.each([
  ["one two |", "ctrl+w", "one |"],
  ["one| two", "alt+d", "one|"],
  ["a\nb|c", "ctrl+u", "a\n|c"],
  ["a|b\nc", "ctrl+k", "a|\nc"],
  ["e\u0301|", "backspace", "|"],
  ["|👩‍👧a", "right", "👩‍👧|a"],
  ["|a", "backspace", "|a"],
  ["a|", "f5", "a|"],
])("%j with %s", (before, name, after) => expect(edit(parse(before), { name, text: "" })).toEqual(parse(after)));

test("up and down keep the column between lines", () => {
  expect(moveVertically(parse("abc\nde|"), -1)).toEqual(parse("ab|c\nde"));
  expect(moveVertically(parse("abc|\nd"), 1)).toEqual(parse("abc\nd|"));
  expect(moveVertically(parse("a|bc\nd"), -1)).toBeNull();
});

test("after any keys the text is whole, and its rows and cursor fit", () => {
  const random = seeded(9);
  const names = ["left", "right", "backspace", "delete", "ctrl+w", "alt+b", "alt+f", "home", "end", "alt+return"];
  const texts = ["a", " ", "预算", "🌱", "👩‍👧", "e\u0301", "\t", "\x1b"];
  let line = lineOf("");
  for (let round = 0; round < 1500; round++) {
    line = edit(
      line,
      random.int(2) ? { name: random.pick(names), text: "" } : { name: "text", text: random.pick(texts) },
    );
    const { rows, cursor } = layOut(line, 9);
    expect(line.text.slice(0, line.cursor).isWellFormed() && line.text.isWellFormed()).toBe(true);
    expect(rows.join("")).toBe(line.text.replaceAll("\n", ""));
    expect(Math.max(cursor.column, ...rows.map((row) => Bun.stringWidth(row)))).toBeLessThanOrEqual(9);
  }
});
