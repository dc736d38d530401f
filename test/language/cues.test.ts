import { expect, test } from "bun:test";
import { wordCount } from "../../src/document/segments.ts";
import { asksFor } from "../../src/language/cues.ts";
import { isForeignProse } from "../../src/language/identify.ts";
import { wordsOf } from "../../src/search/query/words.ts";

test.each([
  ["en", "How much was the rent?", "Who signed it?", "Why did we move?"],
  ["de", "Wie viel kostet die Miete?", "Wer hat unterschrieben?", "Warum sind wir umgezogen?"],
  ["fr", "Combien coûte le loyer ?", "Qui a signé ?", "Pourquoi avons-nous déménagé ?"],
  ["es", "¿Cuánto cuesta el alquiler?", "¿Quién firmó?", "¿Por qué nos mudamos?"],
  ["pt", "Quanto custa o aluguel?", "Quem assinou?", "Por que nos mudamos?"],
  ["it", "Quanto costa l'affitto?", "Chi ha firmato?", "Perché ci siamo trasferiti?"],
  ["nl", "Hoeveel is de huur?", "Wie heeft getekend?", "Waarom zijn we verhuisd?"],
  ["tr", "Kira ne kadardı?", "Kim imzaladı?", "Neden taşındık?"],
  ["other", "Сколько стоит аренда?", "Какой банк выбрали?", "Почему мы переехали?"],
  ["other", "房租是多少？", "合同是谁签的？", "我们为什么搬家？"],
  ["other", "家賃はいくらですか", "誰が署名しましたか", "なぜ引っ越したのですか"],
  ["other", "월세는 얼마였지?", "누가 서명했어?", "왜 이사했지?"],
] as const)("in %s, %p asks for a figure", (language, ...questions) => {
  const kinds = questions.map((each) => (["figure", "fact"] as const).find((kind) => asksFor(kind, each, language)));
  expect(kinds).toEqual(["figure", "fact", undefined]);
});

test.each([
  ["the roof costs 1,240 euros", 5],
  ["屋顶维修费用很高", 4],
  ["我们用 Postgres 存数据", 4],
  ["ค่าซ่อมหลังคา", 3],
  ["지붕 수리 비용", 3],
])("%p is as long as %p words", (text, words) => expect(wordCount(text)).toBe(words));

test("only the pairs that begin a word are missed where no note has them", () => {
  const openings = (text: string) =>
    wordsOf(text, ["other"]).words.flatMap((word) => (word.opensWord ? word.folded : []));
  expect(["醤油の値段", "회의록은 어디"].map(openings)).toEqual([
    ["醤油", "値段"],
    ["회의", "어디"],
  ]);
});

test("a list of things, code and terse English are no foreign prose", () => {
  const texts = [
    "- quinoa\n- tofu\n- miso\n".repeat(30),
    "const a = b.map(c => d);\n".repeat(30),
    "Met José at the café near São Bento. Ordered two coffees and left early.",
  ];
  expect(texts.filter(isForeignProse)).toEqual([]);
});
