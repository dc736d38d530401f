import { expect, test } from "bun:test";
import { analyse } from "../../src/language/analyse.ts";
import { sentencesOf } from "../../src/language/sentences.ts";
import { editDistance } from "../../src/language/spelling.ts";
import { rememberingSplit } from "../../src/language/split.ts";
import { runs } from "../../src/language/tokenize.ts";
import { seeded } from "../support/random.ts";

const PIECES = [
  "é",
  "Straße",
  "İ",
  "회의",
  "预算",
  "ก่อน",
  "й",
  "ﬁ",
  "½",
  "C++",
  "1.2",
  "-",
  "_",
  "'",
  ".",
  " ",
  " ",
  "\n",
  "😀",
  "\u0301",
  "\0",
  "the",
  "A",
  "? ",
];

function jumbles(count: number) {
  const random = seeded(7);
  return Array.from({ length: count }, () =>
    Array.from({ length: random.int(20) }, () => random.pick(PIECES)).join(""),
  );
}

test("terms are the same however a text is composed, and hold nothing that FTS5 would split", () => {
  for (const text of jumbles(500)) {
    const { terms } = analyse(text.normalize("NFC"));
    expect([text, analyse(text.normalize("NFD")).terms]).toEqual([text, terms]);
    expect(terms).toMatch(/^ (?:(?:[a-z0-9.+#]|\P{ASCII})+ )*$/u);
  }
});

test.each([
  ["en", "This is what we decided at the meeting with the team."],
  ["de", "Das ist nicht die Frage, die wir uns stellen."],
  ["fr", "Nous avons parlé des contrats et de la banque pour les clients."],
  ["tr", "Bu hafta çok çalıştık ve bir karar aldık."],
  ["other", "Мы обсуждали новые договоры сегодня."],
])("%s is told from its small words", (language, text) => expect(analyse(text).language).toBe(language as never));

test.each([
  ["Dr. Who met J. Smith. It cost 3.5 euros! Why?", ["Dr. Who met J. Smith.", "It cost 3.5 euros!", "Why?"]],
  [
    "# Title\nA line that was wrapped by hand because it grew rather long\nand goes on.\n- item",
    ["# Title", "A line that was wrapped by hand because it grew rather long\nand goes on.", "- item"],
  ],
  ["the flow is steady . it is also thin .", ["the flow is steady .", "it is also thin ."]],
  ["1. First\n2. Second", ["1. First", "2. Second"]],
  ["明天开会。讨论预算。", ["明天开会。", "讨论预算。"]],
])("%p has the sentences %j", (text, sentences) =>
  expect(sentencesOf(text).map((each) => each.text)).toEqual(sentences),
);

test("sentences point at their text, and lose no letter", () => {
  const letters = (text: string) => text.replace(/\P{L}/gu, "");
  for (const text of jumbles(500)) {
    const sentences = sentencesOf(text);
    for (const each of sentences) expect(text.slice(each.start, each.end)).toBe(each.text);
    expect(letters(sentences.map((each) => each.text).join(""))).toBe(letters(text));
  }
});

test.each([
  ["", "abc", 3],
  ["kitten", "sitting", 3],
  ["form", "from", 1],
  ["same", "same", 0],
])("%p is from %p by %i", (a, b, distance) => {
  expect([editDistance(a, b), editDistance(b, a)]).toEqual([distance, distance]);
});

test("remembered pieces have the runs of a plain split, also after the memory has filled up", () => {
  const split = rememberingSplit(runs);
  const many = Array.from({ length: 300_000 }, (_, at) => at.toString(36)).join(" ");
  const random = seeded(2);
  const marks = [..."!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ ", "a", "é", "C", "1", "000", "a", "1", ".", ","];
  const punctuated = Array.from({ length: 3000 }, () => Array.from({ length: 8 }, () => random.pick(marks)).join(""));
  for (const text of [...jumbles(300), ...punctuated, many, `${"x".repeat(100)} ${many}`]) {
    expect(split(text).flat().join(" ")).toBe(
      text
        .split(/[\0 \n]/)
        .flatMap(runs)
        .join(" "),
    );
  }
});
