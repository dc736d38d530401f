import { expect, test } from "bun:test";
import { findPeriod } from "../../src/language/periods.ts";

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
