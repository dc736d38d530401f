import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { CODES, DATA } from "../../src/language/all.ts";
import { fold } from "../../src/language/fold.ts";
import { ROOT } from "../support/sandbox.ts";

const AS_WRITTEN = ["abbreviations", "alphabet", "framing", "fields", "mention"];

function stringsOf(value: unknown): string[] {
  if (typeof value === "string") return [value];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => (AS_WRITTEN.includes(key) ? [] : stringsOf(inner)));
}

test("every file of data/ is listed", () => {
  const files = readdirSync(join(ROOT, "src/language/data"));
  expect(CODES.map((code) => `${code}.ts`).sort()).toEqual(files.sort());
});

test.each(CODES)("the words of %s are folded", (code) => {
  const words = stringsOf(DATA[code]).flatMap((each) => each.split(/\s+/));
  expect(
    words.filter((word) => fold(word) !== word.replace(/^[A-Z]{3}:|\\[A-Z]/g, (code) => code.toLowerCase())),
  ).toEqual([]);
});
