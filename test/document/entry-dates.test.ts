import { expect, test } from "bun:test";
import { read } from "../indexing/support.ts";
import { seeded } from "../support/random.ts";

async function datesOf(noteDate: string | null, body: string) {
  const { passages } = await read("a.md", (noteDate ? `---\ndate: ${noteDate}\n---\n` : "") + body);
  return passages.map(({ date }) => date);
}
const log = (headings: string[]) => headings.map((each) => `## ${each}\nText.\n`).join("");

test.each([
  ["Log > 2022-06-09", null, "2022-06-09"],
  ["[[2022_06_09]] stand-up > Blockers", null, "2022-06-09"],
  ["2023 > May 3rd", null, "2023-05-03"],
  ["2023 > **Tuesday, 4 April**: dentist", "2019-01-01", "2023-04-04"],
  ["2023 > June", null, "2023-06-01"],
  ["June 2023 > June 9", null, "2023-06-09"],
  ["2023-W24", null, "2023-06-12"],
  ["May 3rd", "2021-04-30", "2021-05-03"],
  ["May 3rd", "2021-10-30", null],
  ["Appoint a substitute for the 2025-01-14 board meeting", "2024-12-20", "2024-12-20"],
  ["Appoint a substitute for the 2025-01-14 board meeting", null, null],
  ["Version 4 (retired 2018-04-30)", null, null],
  ["Grant report due 2025-01-14", null, null],
  ["Next meeting: 2025-01-14", "2024-12-20", "2024-12-20"],
  ["Board meeting 2025-01-14", null, "2025-01-14"],
  ["Session 3 (1:56 pm on 8 May, 2023)", "2020-01-01", "2023-05-08"],
  ["Re: the 2025-01-14 meeting · 2024-12-02", null, "2024-12-02"],
  ["May 3rd", null, null],
  ["2023", null, null],
  ["2023 > March 4 ideas for the shop", null, null],
  ["Step 1 > May", "2021-04-30", "2021-04-30"],
  ["Budget 2023-24", null, null],
  ["2023 > February 30", null, null],
])("the heading %p in a note of %p is dated %p", async (path, note, date) => {
  const headings = path.split(" > ").map((name, at) => `${"#".repeat(at + 1)} ${name}\n`);
  expect(await datesOf(note, `${headings.join("")}Text.`)).toEqual([date]);
});

test.each([
  ["2022-05-03", ["February 15th", "December 1st", "July 30th"], ["2023-02-15", "2022-12-01", "2022-07-30"]],
  ["2022-11-20", ["November 21", "December 30", "January 2"], ["2022-11-21", "2022-12-30", "2023-01-02"]],
  ["2023-02-15", ["February 15th", "December 1st", "July 30th"], ["2023-02-15", "2022-12-01", "2022-07-30"]],
  [null, ["January 3", "2021-12-30", "December 1"], ["2022-01-03", "2021-12-30", "2021-12-01"]],
  [null, ["February 15th", "December 1st"], [null, null]],
  ["2022-01-03", ["March 1", "September 1"], [null, null]],
  ["2022-03-01", ["March 3", "November 9", "June 2", "January 7"], [null, null, null, null]],
  ["2020-01-01", ["Call 2024-03-05 with Bo", "Call 2024-03-09 with Al"], ["2024-03-05", "2024-03-09"]],
  [
    "2024-12-20",
    ["Budget", "Retreat - 2025-06-01", "Approve minutes of 2024-12-06"],
    ["2024-12-20", "2024-12-20", "2024-12-20"],
  ],
])("in a note of %p, %j are dated %j", async (note, headings, dates) =>
  expect(await datesOf(note, log(headings))).toEqual(dates),
);

test("a log without years, written either way from the note's date, gets its real dates back", async () => {
  const random = seeded(26);
  const day = (time: number) => new Date(time).toISOString().slice(0, 10);
  for (let round = 0; round < 200; round++) {
    let time = Date.UTC(2000 + random.int(25), random.int(12), 1 + random.int(28));
    const start = day(time);
    const days = Array.from({ length: 2 + random.int(30) }, (_, at) => {
      time += at && 86_400_000 * (1 + random.int(90));
      return day(time);
    });
    if (round % 2) days.reverse();
    const headings = days.map((each) =>
      new Date(each).toLocaleDateString("en", { month: "long", day: "numeric", timeZone: "UTC" }),
    );
    expect(await datesOf(start, log(headings))).toEqual(days);
  }
});

test("among undated headings, one that ends in a date is no entry", async () => {
  expect(await datesOf(null, log(["Rent", "Lease ends 2027-06-30", "Keys"]))).toEqual([null, null, null]);
});
