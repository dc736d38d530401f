import { expect, test } from "bun:test";
import { toCsv } from "../../src/cli/csv.ts";
import { describeProgress } from "../../src/cli/progress.ts";
import { formatBytes, hang, oneLine, plain, table, toJson, truncate } from "../../src/cli/text.ts";
import { formatDuration } from "../../src/language/days.ts";

test.each([
  ["\x1b[2Jgone\x07", "␛[2Jgone␇"],
  ["a\r\nb\rc\td", "a\nb␍c\td"],
  ["\x9b31m \u202egnp.exe", "\ufffd31m \ufffdgnp.exe"],
  ["회의 🌱", "회의 🌱"],
])("plain(%j)", (text, shown) => expect(plain(text)).toBe(shown));

test("a name with a line break stays on one line", () => expect(oneLine("a\n b\x1b")).toBe("a b␛"));

test("JSON holds no control character and reads back the same", () => {
  const value = { text: "\x1b\x9b\x7f" };
  expect(toJson(value)).toMatch(/^[ -~]+$/);
  expect(JSON.parse(toJson(value))).toEqual(value);
});

test("columns line up around wide characters", () => {
  const rows = [
    ["预算", "7"],
    ["a", "120"],
  ];
  expect(Bun.stripANSI(table(rows, { header: ["Name", "N"], right: [1] }))).toBe("Name    N\n预算    7\na     120");
  expect(truncate("预算预算", 6)).toBe("预算…");
  expect(hang("- ", "one two three", 9)).toBe("- one two\n  three");
});

test("sizes and times", () => {
  expect([0, 999, 1500, 45_900_000].map(formatBytes)).toEqual(["0 B", "999 B", "1.5 kB", "46 MB"]);
  expect([12_000, 65_000, 7_380_000].map(formatDuration)).toEqual(["12s", "1m5s", "2h3m"]);
});

test("the time left of a resumed task comes from this run's rate", () => {
  const progress = { type: "progress", task: "embedding", done: 1100, total: 2000, unit: "passages" };
  expect(describeProgress(progress, { time: 0, done: 1000 }, 10_000)).toBe(
    "Embedding: 1,100 of 2,000 passages, 1m30s left",
  );
});

test.each([
  ["=1+1", "'=1+1"],
  [" @SUM(A1)", "' @SUM(A1)"],
  ["- a\n- b", `"'- a\n- b"`],
  ["\tx", `"'\tx"`],
  ['a;=1,"b"', '"a;=1,""b"""'],
  [-1.5, "-1.5"],
])("the cell %j never becomes a formula", (cell, field) => expect(toCsv(["h"], [[cell]])).toBe(`h\n${field}`));
