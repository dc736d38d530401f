import { expect, test } from "bun:test";
import { CODES, type LanguageCode } from "../../src/language/all.ts";
import { fold } from "../../src/language/fold.ts";
import { numeralAt } from "../../src/language/numerals.ts";
import { seeded } from "../support/random.ts";

const CASES: [LanguageCode, Record<string, number>][] = [
  [
    "de",
    {
      dreiundzwanzig: 23,
      zweihundertfünf: 205,
      "1,5 Mio": 1.5e6,
      dreitausendvierhundertzwölf: 3412,
      "zwei drei": 2,
      "3 Millionen 2024": 3e6,
    },
  ],
  [
    "fr",
    {
      "quatre-vingt-dix-sept": 97,
      "soixante et onze": 71,
      "deux cent mille": 2e5,
      "2,5 milliards": 2.5e9,
      "cent quatre-vingts": 180,
    },
  ],
  [
    "es",
    {
      veintidós: 22,
      "doscientos treinta y cuatro": 234,
      "dos mil millones": 2e9,
      "dos y tres": 2,
      "dos mil y tres mil": 2000,
    },
  ],
  ["pt", { "cento e vinte e três": 123, "quatrocentos mil": 4e5, "1.200 milhões": 1.2e9 }],
  ["it", { ventotto: 28, duemilatrecento: 2300, "3 miliardi": 3e9 }],
  ["nl", { tweeëntwintig: 22, "vijfhonderd duizend": 5e5 }],
  ["tr", { "yirmi üç": 23, "2 milyon 500 bin": 2.5e6, "bin dokuz yüz seksen": 1980 }],
  ["ru", { "двести сорок пять": 245, "триста тысяч": 3e5, "1,2 млрд": 1.2e9, пятьсот: 500 }],
  [
    "zh",
    { 三十五: 35, 两万五: 25000, 一百零五: 105, "1.5亿": 1.5e8, "3万5000": 35000, 二〇二四: 2024, 一亿两千万: 1.2e8 },
  ],
  ["ja", { 百五: 105, "1,200万": 1.2e7, 三千五百: 3500 }],
  ["ko", { "3만 5천": 35000, 스물다섯: 25, "1억 2천만": 1.2e8, 삼십오: 35 }],
];

test.each(CASES)("numbers in %s", (code, numbers) => {
  const read = Object.keys(numbers).map((written) => [written, numeralAt(fold(written), 0, code)?.value]);
  expect(Object.fromEntries(read)).toEqual(numbers);
});

test("a word that only begins as a number is none", () => {
  expect([numeralAt("achtung", 0, "de"), numeralAt("vent", 0, "it"), numeralAt("y dos", 0, "es")]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test("a number with a scale, as Intl writes it, is read back", () => {
  const random = seeded(5);
  for (const [code] of CASES) {
    const format = new Intl.NumberFormat(code, {
      notation: "compact",
      compactDisplay: "long",
      maximumFractionDigits: 2,
    });
    for (let round = 0; round < 60; round++) {
      const value = (2 + random.int(97)) * 10 ** (4 + random.int(6));
      const written = format.format(value);
      expect([code, written, numeralAt(fold(written), 0, code)?.value]).toEqual([code, written, value]);
    }
  }
});

test("any text gives a finite number inside it, or none", () => {
  const random = seeded(6);
  const pieces = "0 12 , . - und y cent mil vingt quatre 万 十 〇 三 만 이 тыс bin".split(" ");
  for (let round = 0; round < 2000; round++) {
    const text = Array.from({ length: random.int(8) }, () => random.pick(pieces) + random.pick(["", " "])).join("");
    const { value = 0, end = 0 } = numeralAt(text, 0, random.pick(CODES)) ?? {};
    expect([text, Number.isFinite(value), end <= text.length]).toEqual([text, true, true]);
  }
});
