import { expect, test } from "bun:test";
import { analyse } from "../../src/language/analyse.ts";
import { groupedNumbers, withAsciiDigits } from "../../src/language/digits.ts";
import { unified } from "../../src/language/variants.ts";
import { unwrapped, wrappedPlace, wrapsIn } from "../../src/language/wraps.ts";
import { seeded } from "../support/random.ts";

test("a number is one term in the digits and groups of any locale", () => {
  const random = seeded(29);
  const locales = "en de fr de-CH en-IN ru sv pt ar-EG fa bn mr my th-u-nu-thai ja-u-nu-fullwide".split(" ");
  const formats = locales.map((locale) => new Intl.NumberFormat(locale));
  for (let round = 0; round < 600; round++) {
    const value = 1000 + random.int(10 ** (3 + random.int(7)));
    const written = random.pick(formats).format(value);
    expect([written, analyse(`Total: ${written}.`).terms]).toEqual([written, expect.stringContaining(` ${value} `)]);
    expect(withAsciiDigits(written)).toHaveLength(written.length);
  }
});

test.each([
  "2024-03-05 14:30",
  "05.03.2024",
  "2019-2024",
  "192.168.10.254",
  "10.4.1205",
  "0.125",
  "3.14159265",
  "1, 2, 300",
  "May 5 2024",
])("%p is no number in groups", (text) => expect(groupedNumbers(text)).toEqual([]));

test("every traditional character meets its simplified form", () => {
  const table: string = require("opencc-js/dict/TSCharacters").default;
  const pairs = table.split("|").filter((pair) => /^[\u3400-\u9fff] [\u3400-\u9fff]$/.test(pair));
  expect(pairs.length).toBeGreaterThan(2500);
  expect(pairs.filter((pair) => unified(pair[0]!) !== unified(pair[2]!))).toEqual([]);
});

test("a text has the same terms wherever its lines are wrapped, and places lead back", () => {
  const random = seeded(3);
  const characters = [..."港の近くに新しい倉庫をレンタル"];
  for (let round = 0; round < 200; round++) {
    const plain = Array.from({ length: 2 + random.int(12) }, () => random.pick(characters));
    const text = plain.map((each, at) => (at > 0 ? random.pick(["", "", "\n", "\r\n  "]) : "") + each).join("");
    expect(analyse(text).terms).toBe(analyse(plain.join("")).terms);
    expect(plain.map((_, at) => text[wrappedPlace(at, wrapsIn(text))])).toEqual(plain);
  }
  expect(unwrapped("倉\n\n庫\n- 港")).toBe("倉\n\n庫\n- 港");
});

test("an emoji neither lengthens a passage nor parts its words", () => {
  expect(analyse("red ⭐ door ™ → ©")).toMatchObject({ terms: " red door ⭐ ", length: 2 });
});
