import { expect, test } from "bun:test";
import { dateHeadings } from "../../src/document/entry-dates.ts";
import { parseNote } from "../../src/document/note.ts";
import { locateDate } from "../../src/language/dates.ts";
import { dateFromPath } from "../../src/language/path-dates.ts";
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

const LOCALES = "en-GB en-US de fr es pt it nl sv tr pl fi ru zh zh-TW ja ko".split(" ");

test.each([...LOCALES, "ja-u-ca-japanese", "zh-u-nu-hanidec", "ja-u-nu-fullwide"])(
  "a day as %s writes it is read back",
  (locale) => {
    const random = seeded(11);
    for (const dateStyle of ["full", "long", "medium"] as const) {
      const format = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: "UTC" });
      for (let round = 0; round < 40; round++) {
        const day = new Date(Date.UTC(1995 + random.int(40), 0, 1 + random.int(365)));
        const [written, date] = [format.format(day), day.toISOString().slice(0, 10)];
        if (written.includes("/")) continue;
        const found = locateDate(written);
        expect([written, found?.date]).toEqual([written, date]);
        expect([written, dateFromPath(`log/${written.normalize("NFD")}.md`)]).toEqual([written, date]);
      }
    }
  },
);

test.each([
  ["2024/03-March/12.md", "2024-03-12"],
  ["log/2024/März/12 Zahnarzt.md", "2024-03-12"],
  ["2024/03 - marzo/12-martes.md", "2024-03-12"],
  ["2024-03/12.md", "2024-03-12"],
  ["Март 2024/12.md", "2024-03-12"],
  ["2024年/3月/12日.md", "2024-03-12"],
  ["2024년 3월/12일.md", "2024-03-12"],
  ["2024/3月12日 会議.md", "2024-03-12"],
  ["2024/12 mars.md", "2024-03-12"],
  ["2024/03-12.md", "2024-03-12"],
  ["12 maart 2024/agenda.md", "2024-03-12"],
  ["scan_12mars2024.md", "2024-03-12"],
  ["2024-Mar-12.md", "2024-03-12"],
  ["12_de_marzo_de_2024.md", "2024-03-12"],
  ["二〇二四年三月十二日.md", "2024-03-12"],
  ["٢٠٢٤-٠٣-١٢.md", "2024-03-12"],
  ["2024年3月.md", "2024-03-01"],
  ["Oktober 2024.md", "2024-10-01"],
  ["2024/04-March/12.md", null],
  ["2024/projects/12.md", null],
  ["2024/March/budget.md", null],
  ["2024/02-February/30.md", null],
  ["2024/March/120 ideas.md", null],
  ["Marco 2024 review.md", null],
  ["Set 5 2024.md", null],
])("the path %p is dated %p", (path, date) => expect(dateFromPath(path)).toBe(date));

test.each([
  ["Datum: Dienstag, 12. März 2024", "2024-03-12"],
  ["fecha: 12 de marzo de 2024", "2024-03-12"],
  ["作成日: 2024年3月12日", "2024-03-12"],
  ["дата: 12.03.2024", "2024-03-12"],
  ["data: export-2024-03-12.csv", undefined],
])("front matter %p is dated %p", (line, date) => expect(parseNote(`---\n${line}\n---\nText`).date).toBe(date));

test.each([
  ["## Sitzung vom 12. März 2024", ["2024-03-12"]],
  [
    "# 2024\n## Di., 12. März\n## 1er avril\n## 3 Mayıs Cuma\n## июнь",
    [undefined, "2024-03-12", "2024-04-01", "2024-05-03", "2024-06-01"],
  ],
  ["# 2024年\n## 3月12日（火）\n## 4월 1일 회의", [undefined, "2024-03-12", "2024-04-01"]],
  ["## 2024年3月12日(火) 定例\n## 2024年4月", ["2024-03-12", "2024-04-01"]],
  [
    "## Abgabe bis 12. März 2024\n## 2024年3月12日までに提出\n## Срок: 12 марта 2024",
    [undefined, undefined, undefined],
  ],
  ["## 请大家为2024年3月12日的季度会议提前预订房间\n## 其他", [undefined, undefined]],
  ["## 2024-05-02\n### Marco", ["2024-05-02", undefined]],
  ["## Mars 2020\nThe rover is one of the best that we have.", [undefined]],
  ["## Mars 2020\nNous sommes dans la maison avec les enfants.", ["2020-03-01"]],
])("the headings of %p are dated %j", (text, dates) => {
  const { blocks } = parseNote(text);
  dateHeadings(blocks, null, text);
  expect(blocks.filter(({ kind }) => kind === "heading").map(({ date }) => date)).toEqual(dates);
});
