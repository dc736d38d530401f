import { expect, test } from "bun:test";
import { dateFromPath } from "../../src/language/dates.ts";
import { seeded } from "../support/random.ts";

test.each([
  ["2023-06.md", "2023-06-01"],
  ["weekly/2023-W24 review.md", "2023-06-12"],
  ["2021-W01.md", "2021-01-04"],
  ["2023-24 season.md", null],
  ["INV-2023-06-1234.md", null],
])("the file %p is dated %p", (path, date) => expect(dateFromPath(path)).toBe(date));

test("a week's name gives a Monday whose Thursday is in that year", () => {
  const random = seeded(9);
  for (let round = 0; round < 200; round++) {
    const [year, week] = [1990 + random.int(60), 1 + random.int(52)];
    const monday = new Date(dateFromPath(`${year}-W${week}.md`)!);
    const thursday = new Date(monday.getTime() + 3 * 86_400_000);
    const number = Math.floor((thursday.getTime() - Date.UTC(year, 0, 1)) / (7 * 86_400_000)) + 1;
    expect([monday.getUTCDay(), thursday.getUTCFullYear(), number]).toEqual([1, year, week]);
  }
});
