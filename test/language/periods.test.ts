import { expect, test } from "bun:test";
import { CODES, DATA } from "../../src/language/all.ts";
import { dayOf } from "../../src/language/days.ts";
import { findPeriod, periodNamed } from "../../src/language/periods.ts";
import { span, UNITS } from "../../src/language/spans.ts";
import { seeded } from "../support/random.ts";

const THURSDAY = new Date(2026, 0, 15, 10);

test.each([
  ["2026-01-14", "2026-01-14", ["yesterday", "dün", "ieri", "hier", "gestern", "ayer", "ontem"]],
  [
    "2026-01-13",
    "2026-01-13",
    ["the day before yesterday", "avant-hier", "two days ago", "vor 2 Tagen", "last Tuesday"],
  ],
  [
    "2026-01-05",
    "2026-01-11",
    [
      "last week",
      "geçen hafta",
      "la settimana scorsa",
      "la semaine dernière",
      "letzte Woche",
      "la semana pasada",
      "na semana passada",
    ],
  ],
  ["2026-01-12", "2026-01-18", ["this week", "bu hafta", "cette semaine"]],
  ["2025-12-01", "2025-12-31", ["last month", "geçen ay", "el mes pasado", "in December", "aralıkta"]],
  ["2026-01-05", "2026-01-15", ["the last 10 days", "son 10 gün"]],
  [
    "2024-03-01",
    "2024-03-31",
    [
      "in March 2024",
      "Mart 2024'te",
      "marzo 2024",
      "en mars 2024",
      "im März 2024",
      "marzo de 2024",
      "março de 2024",
      "2024-03",
    ],
  ],
  ["2024-02-29", "2024-02-29", ["29 February 2024", "February 29th, 2024", "2024-02-29"]],
  ["2023-08-11", "2023-08-15", ["from August 11 to 15, 2023", "between 11 and 15 August 2023"]],
  ["2025-11-01", "2026-01-31", ["from November to January"]],
  ["2026-01-12", "2026-01-14", ["from Monday to Wednesday", "between January 12 and January 14"]],
  ["2019-01-01", "2021-12-31", ["between 2019 and 2021"]],
  ["2026-01-12", "2026-01-12", ["on Monday", "am Montag", "lundi dernier", "geçen pazartesi", "el lunes pasado"]],
  ["2026-01-08", "2026-01-08", ["last Thursday"]],
  ["2026-01-10", "2026-01-11", ["last weekend", "over the weekend", "geçen hafta sonu", "letztes Wochenende"]],
  ["2025-12-01", "2026-01-15", ["since December", "since 1 December", "since last month", "seit Dezember 2025"]],
  ["2026-01-12", "2026-01-15", ["since Monday"]],
  ["2025-10-01", "2025-12-31", ["last quarter", "Q4 2025"]],
  ["2025-03-01", "2026-01-15", ["since March what changed in the 2030 roadmap"]],
  ["2025-03-01", "2025-03-31", ["summarize the March meetings"]],
  ["2024-02-01", "2024-03-15", ["from 2024-02-01 to 2024-03-15"]],
  ["2019-01-01", "2019-12-31", ["in 2019"]],
])("%s to %s is named by %j", (since, until, phrases) => {
  for (const phrase of phrases)
    expect([phrase, findPeriod(`notes ${phrase}?`, THURSDAY)]).toMatchObject([phrase, { since, until }]);
});

test.each([
  "it may work",
  "march of the penguins",
  "wo ist hier das Problem",
  "the last chapter",
  "port 2024",
  "budget 2025 12 percent rise",
  "dun horse",
  "Black Friday deals",
  "weekend recipes",
  "2023-02-30",
])("%p names no time", (query) => expect(findPeriod(query, THURSDAY)).toBeNull());

test.each([
  [
    "2026-01-14",
    "2026-01-14",
    ["gisteren", "что было вчера", "我昨天做了什么", "昨日の会議", "어제는 뭐 했지", "dünkü toplantı"],
  ],
  [
    "2026-01-05",
    "2026-01-11",
    ["vorige week", "на прошлой неделе", "我上周做了什么", "上個星期", "先週の予定", "지난주에", "geçen haftaki"],
  ],
  [
    "2025-12-01",
    "2025-12-31",
    [
      "в декабре",
      "上个月",
      "十二月的账单",
      "先月",
      "12월 회의",
      "지난달",
      "in december",
      "a dicembre",
      "gastos de diciembre",
    ],
  ],
  [
    "2026-01-05",
    "2026-01-15",
    [
      "de afgelopen tien dagen",
      "за последние 10 дней",
      "最近十天",
      "過去10日間",
      "최근 10일 동안",
      "les dix derniers jours",
    ],
  ],
  [
    "2024-03-01",
    "2024-03-31",
    [
      "maart 2024",
      "2024 Mart toplantısı",
      "в марте 2024 года",
      "2024年3月の会議",
      "二〇二四年三月",
      "令和6年3月",
      "2024년 3월에",
    ],
  ],
  [
    "2024-03-05",
    "2024-03-05",
    [
      "am 05.03.2024",
      "2024/3/5",
      "5 марта 2024",
      "2024年3月5号",
      "2024年 3月 5日",
      "5 de março de 2024",
      "5 Mart 2024'te",
    ],
  ],
  [
    "2025-03-01",
    "2025-03-31",
    [
      "去年3月",
      "昨年の3月",
      "작년 3월",
      "marzo del año pasado",
      "letztes Jahr im März",
      "в марте прошлого года",
      "geçen yıl mart",
    ],
  ],
  [
    "2026-01-06",
    "2026-01-06",
    ["上周二", "先週の火曜日", "지난주 화요일", "letzte Woche Dienstag", "terça-feira da semana passada"],
  ],
  [
    "2025-03-01",
    "2025-05-31",
    [
      "von März bis Mai",
      "de mars à mai",
      "с марта по май",
      "3月到5月",
      "3月から5月まで",
      "3월부터 5월까지",
      "marttan mayısa kadar",
    ],
  ],
  [
    "2023-08-11",
    "2023-08-15",
    ["vom 11. bis 15. August 2023", "del 11 al 15 de agosto de 2023", "2023年8月11日至15日"],
  ],
  [
    "2025-12-01",
    "2026-01-15",
    ["sinds december", "с декабря", "12月以来", "先月から", "12월부터", "aralıktan beri", "da dicembre"],
  ],
  ["2025-10-01", "2025-12-31", ["letztes Quartal", "上个季度", "2025年第四季度", "2025년 4분기", "в прошлом квартале"]],
  ["2026-01-10", "2026-01-11", ["上周末", "先週末", "지난 주말", "afgelopen weekend", "le week-end dernier"]],
])("%s to %s is named in other languages by %j", (since, until, phrases) => {
  const read = phrases.map((phrase) => [phrase, findPeriod(phrase, THURSDAY)]);
  expect(read).toMatchObject(phrases.map((phrase) => [phrase, { since, until }]));
});

test.each([
  "目前天气怎么样",
  "加上周边的费用",
  "3ヶ月の契約",
  "2024年度の予算",
  "ist hier Platz",
  "what is this tag for",
  "la última obra",
  "이번 일은 어렵다",
  "这一天",
])("%p names no time in its language", (query) => expect(findPeriod(query, THURSDAY)).toBeNull());

const TWELVE = CODES.filter((code) => DATA[code].periods);

test.each(TWELVE)("the times that Intl writes in %s are read back", (code) => {
  const random = seeded(12);
  const inWords = new Intl.RelativeTimeFormat(code, { numeric: "auto" });
  const formats = [{ dateStyle: "long" }, { year: "numeric", month: "long" }] as const;
  for (let round = 0; round < 60; round++) {
    const now = new Date(2000 + random.int(30), 0, 1 + random.int(365), 12);
    const [unit, back] = [random.pick(UNITS), random.int(12)];
    const written = inWords.format(-back, unit);
    const [since, until] = span(now, unit, back).map(dayOf);
    expect([written, findPeriod(written, now)]).toMatchObject([written, { since, until }]);
    const at = random.int(2);
    const date = now.toLocaleDateString(code, formats[at]);
    expect([date, findPeriod(date, THURSDAY)?.since]).toEqual([date, dayOf(span(now, at ? "month" : "day", 0)[0])]);
  }
});

test("any jumble of time words gives a real period or none", () => {
  const random = seeded(13);
  for (const code of TWELVE) {
    const { calendar, periods } = DATA[code];
    const words = [...JSON.stringify([calendar, periods]).match(/\p{L}+/gu)!, "0", "3", "31", "99", "2024", "2024-13"];
    for (let round = 0; round < 150; round++) {
      const query = Array.from({ length: 5 }, () =>
        random.pick([random.pick(words), random.pick(words.slice(-6))]),
      ).join(random.pick([" ", ""]));
      const { since = "2000-01-01", until = "2000-01-01" } = findPeriod(query, THURSDAY) ?? {};
      expect([query, Number.isFinite(Date.parse(since) + Date.parse(until))]).toEqual([query, true]);
    }
  }
});

test("a value that must be a time may be a bare month, year or weekday", () => {
  const since = (value: string) => periodNamed(value, THURSDAY)?.since;
  expect(["März", "2019", "lundi", "port 2024"].map(since)).toEqual([
    "2025-03-01",
    "2019-01-01",
    "2026-01-12",
    undefined,
  ]);
});
