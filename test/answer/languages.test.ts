import { expect, test } from "bun:test";
import { bearsOut, figuresOf } from "../../src/answer/claims/figures.ts";
import { outlineOf } from "../../src/answer/claims/outline.ts";
import { claimsOf } from "../../src/answer/claims/split.ts";
import { verdictsOn } from "../../src/answer/claims/verdicts.ts";
import { CODES, DATA, type LanguageCode } from "../../src/language/all.ts";
import type { Hit } from "../../src/types.ts";
import { seeded } from "../support/random.ts";

function isBorneOut(claim: string, claimIn: LanguageCode, source: string, sourceIn: LanguageCode): boolean {
  const claimed = figuresOf(claim, claimIn).filter(({ loose }) => !loose);
  const stated = figuresOf(source, sourceIn);
  return claimed.length > 0 && claimed.every((each) => stated.some((figure) => bearsOut(figure, each)));
}

/** A figure, the same in English, and English ones that it is not. */
const FIGURES: [LanguageCode, string, string, ...string[]][] = [
  ["de", "3 Mio. Euro", "€3M", "€3bn", "$3M"],
  ["de", "zwei Billionen", "2 trillion", "2 billion"],
  ["de", "dreiundzwanzig Tagen", "23 days", "23 weeks", "32 days"],
  ["de", "1.200 € pro Monat", "€1,200 a month", "€1.2 a month", "€1,200 a year"],
  ["de", "am 05.03.2024 um 14.30 Uhr", "5 March 2024 at 2:30 pm", "3 May 2024 at 2:30 pm", "5 March 2024 at 3:30 pm"],
  ["de", "vom 5. bis 7. März", "5-7 March", "5-7 April"],
  ["de", "anderthalb Stunden", "90 minutes", "2 hours"],
  ["fr", "2,5 milliards d’euros", "€2.5bn", "€2.5M", "$2.5bn"],
  ["fr", "mardi 1er août à 9h15", "Tuesday 1 August at 9:15", "Monday 1 August at 9:15"],
  ["fr", "quatre-vingt-dix pour cent", "90%", "80%", "$90"],
  ["es", "dos mil millones de dólares", "$2bn", "$2M"],
  ["es", "el 5 de marzo de 2024", "March 5, 2024", "May 5, 2024", "March 5, 2023"],
  ["es", "dos horas y media", "150 minutes", "2 hours"],
  ["pt", "R$ 40 mil na sexta-feira", "BRL 40,000 on Friday", "BRL 40,000 on Monday"],
  ["it", "ventotto chilometri", "28 km", "28 miles"],
  ["nl", "tweeëntwintig procent op 3 mei", "22% on 3 May", "22% on 3 March"],
  ["tr", "37 milyona", "37 million", "37 billion"],
  ["de", "in den späten 1970ern", "the 1970s", "the 1980s"],
  ["tr", "%20", "20%", "$20"],
  ["tr", "5 Mart'ta 40 bin avro", "€40k on 5 March", "€40 on 5 March", "€40k on 5 April"],
  ["tr", "yüzde on beş", "15%", "10%"],
  ["ru", "1,2 млн рублей", "1.2 million rubles", "1.2 billion rubles", "$1.2M"],
  ["ru", "5 марта 2024 года, 12 кг", "12 kg on 5 March 2024", "12 km on 5 March 2024"],
  ["zh", "预算是三万五千元", "CNY 35,000", "CNY 3,500", "$35,000"],
  ["zh", "2024年3月5日下午三点半", "5 March 2024 at 15:30", "5 March 2024 at 3:30 am", "3 May 2024 at 15:30"],
  ["zh", "增长百分之二十，用了两个月", "20% in 2 months", "20% in 2 years"],
  ["ja", "令和6年3月5日（火曜日）に１２０万円", "¥1.2M on Tuesday 5 March 2024", "¥120 on Tuesday 5 March 2024"],
  ["ja", "3日間で5kgの米", "5 kg in 3 days", "5 kg in 3 weeks", "5 g in 3 days"],
  ["ko", "3월 5일에 3만 5천 원", "KRW 35,000 on 5 March", "KRW 30,000 on 5 March"],
  ["ko", "세 시간 동안", "3 hours", "3 days"],
];

test.each(FIGURES)("in %s, %p is %p", (code, written, same, ...others) => {
  expect([isBorneOut(written, code, same, "en"), isBorneOut(same, "en", written, code)]).toEqual([true, true]);
  expect(others.filter((other) => isBorneOut(written, code, other, "en"))).toEqual([]);
});

test.each([
  ["de", "ein Plan an einem Ort, Millionen von Ideen"],
  ["fr", "un livre neuf"],
  ["zh", "万一有一些问题，我们一起千万小心，快一点"],
  ["ko", "이 일은 사원의 이해가 필요하다"],
] as const)("in %s, %p has no figure", (code, text) => {
  expect(figuresOf(text, code).filter(({ loose }) => !loose)).toEqual([]);
});

const GLOSSED = CODES.filter((code) => DATA[code].figures);

test.each(GLOSSED)("amounts and dates as Intl writes them in %s are the English ones", (code) => {
  const random = seeded(21);
  for (let round = 0; round < 25; round++) {
    const value = 2 + random.int(97);
    const unit = random.pick([
      "kilometer",
      "kilogram",
      "hour",
      "minute",
      "day",
      "week",
      "month",
      "year",
      "liter",
      "percent",
    ]);
    const day = new Date(2000 + random.int(30), 0, 1 + random.int(365));
    const writers = [
      (locale: string, by = 0) =>
        (value + 100 * by).toLocaleString(locale, { style: "unit", unit, unitDisplay: "long" }),
      (locale: string, by = 0) =>
        (value * 10 ** (4 + by + (round % 6))).toLocaleString(locale, { notation: "compact", compactDisplay: "long" }),
      (locale: string, by = 0) =>
        new Date(day.getTime() + by * 31 * 86_400_000).toLocaleDateString(locale, { dateStyle: "full" }),
    ];
    for (const write of writers) {
      const verdicts = [write("en"), write("en", 1)].map((english) => isBorneOut(write(code), code, english, "en"));
      expect([write(code), ...verdicts]).toEqual([write(code), true, false]);
    }
  }
});

test("any text has figures that stand in it, and that bear themselves out", () => {
  const random = seeded(22);
  for (const code of GLOSSED) {
    const { numerals, calendar, figures } = DATA[code];
    const words = JSON.stringify([numerals, calendar, figures]).match(/\p{L}+/gu)!;
    const marks = ["3", "12", "2024", "1,5", "½", "%", "€", ".", "-", ":", "😀", "e\u0301", "ß"];
    for (let round = 0; round < 120; round++) {
      const text = Array.from(
        { length: 8 },
        () => random.pick(random.pick([words, marks])) + random.pick(["", " "]),
      ).join("");
      for (const figure of figuresOf(text, code)) {
        const isSound = figure.written === text.slice(figure.start, figure.end) && bearsOut(figure, figure);
        expect([text, isSound]).toEqual([text, true]);
      }
    }
  }
});

async function verdictOn(claim: string, text: string): Promise<string | undefined> {
  const place = { startLine: null, endLine: null, page: null, date: "2026-03-10" };
  const source: Hit = { id: "", collection: "c", path: "a.md", title: "", heading: "", score: 1, text, ...place };
  const answer = `${claim} [a.md].`;
  const checking = { sources: [source], outlineAt: async () => outlineOf(source), owner: "", answer };
  return (await verdictsOn(claimsOf(answer, [source]).claims[0]!, checking))[0]?.verdict;
}

const DE = "Der Umbau kostet drei Millionen Euro und ist im April fertig. Die Bank war gestern bei uns.";
const ZH = "办公室的装修花了三万元，四月完工。房东同意了延期。";
const JA = "事務所の改装には300万円かかりました。大家さんは延期に同意しました。";
const ID = "Biaya renovasi kantor adalah 3 juta rupiah dan selesai pada bulan Maret.";

test.each([
  ["supported", "Der Umbau kostet 3 Mio. Euro", DE],
  ["supported", "Die Bank war am 9. März bei uns", DE],
  ["unsupported", "Der Umbau kostet drei Milliarden Euro", DE],
  ["unsupported", "Der Umbau ist im Juni fertig", DE],
  ["unsupported", "The conversion costs €4M", DE],
  ["unchecked", "The conversion is going to cost €3M", DE],
  ["unsupported", "Die Bank war gestern nicht bei uns", DE],
  ["unchecked", "Der Umbau wird mit einem teuren Kredit der Bank bezahlt", DE],
  ["unsupported", "Die Miete ist für uns 3 Milliarden", "Miete: 3 Millionen"],
  ["supported", "装修花了30000元", ZH],
  ["unsupported", "办公室的装修花了三十万元", ZH],
  ["unsupported", "办公室的装修五月完工", ZH],
  ["unchecked", "Der Umbau ist im April fertig oder auch nicht", DE],
  ["unchecked", "房东不同意延期", ZH],
  ["supported", "事務所の改装には3,000,000円かかりました", JA],
  ["unchecked", "大家さんは延期に同意しませんでした", JA],
  ["unchecked", "Ev sahibi kirayı bu yıl artırmadı", "Ev sahibi kirayı bu yıl artırdı ve bir mektup yazdı."],
  ["unchecked", "Biaya renovasi kantor adalah 3 miliar rupiah dan selesai pada bulan Juli", ID],
  ["unsupported", "Biaya renovasi kantor adalah 8 juta rupiah dan selesai pada bulan Maret", ID],
  ["supported", ID.slice(0, -1), ID],
  ["unchecked", "Ремонт офісу закінчиться у квітні", "Ремонт офісу закінчиться у березні цього року."],
  [
    "unchecked",
    "Remont biura skończy się w maju i to jest dla nas ważne",
    "Remont biura skończy się w marcu i to jest dla nas ważne.",
  ],
  ["unchecked", "ปรับปรุงสำนักงานเสร็จในเดือนเมษายน", "ปรับปรุงสำนักงานเสร็จในเดือนมีนาคม"],
])("%s: %p", async (verdict, claim, text) => expect(await verdictOn(claim, text)).toBe(verdict));
