import { expect, test } from "bun:test";
import { dateFromPath, dateOfHeading } from "../../src/language/dates.ts";
import { seeded } from "../support/random.ts";

test.each([
  ["Log > 2022-06-09", null, "2022-06-09"],
  ["[[2022_06_09]] stand-up > Blockers", null, "2022-06-09"],
  ["2023 > May 3rd", null, "2023-05-03"],
  ["2023 > **Tuesday, 4 April**: dentist", "2019-01-01", "2023-04-04"],
  ["2023 > June", null, "2023-06-01"],
  ["June 2023 > June 9", null, "2023-06-09"],
  ["2023-W24", null, "2023-06-12"],
  ["May 3rd", "2021-04-30", "2021-05-03"],
  ["May 3rd", null, null],
  ["2023", null, null],
  ["2023 > March 4 ideas for the shop", null, null],
  ["Step 1 > May", "2021-04-30", null],
  ["Budget 2023-24", null, null],
  ["2023 > February 30", null, null],
])("the heading %p in a note of %p is dated %p", (heading, note, date) =>
  expect(dateOfHeading(heading, note)).toBe(date),
);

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
