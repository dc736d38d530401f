import { describe, expect, test } from "bun:test";
import { cutText } from "../../src/indexing/chunk/chunk.ts";
import { chunkText } from "../../src/indexing/chunk-file.ts";
import { passageTokens } from "../../src/language/tokens.ts";
import { seeded } from "../support/random.ts";

type Random = ReturnType<typeof seeded>;

const ODD_WORDS = [
  "Küche",
  "план",
  "明天开会。",
  "👩‍👩‍👧",
  "🇹🇷",
  "e\u0301te\u0301",
  "https://example.com/a/b?c=d",
  "Dr.",
];
const many = (count: number, make: () => string, glue: string) => Array.from({ length: count }, make).join(glue);
const word = (random: Random) =>
  random.int(20) === 0 ? random.pick(ODD_WORDS) : many(2 + random.int(7), () => random.pick([..."etaoinshrd"]), "");
const sentence = (random: Random) => `${many(3 + random.int(20), () => word(random), " ")}.`;
const paragraph = (random: Random) => many(1 + random.int(12), () => sentence(random), random.pick([" ", " ", "\n"]));
const code = (random: Random) =>
  `\`\`\`\n${many(1 + random.int(9), () => sentence(random), random.pick(["\n", "\n\n"]))}\n\`\`\``;
const row = (random: Random) => `| ${many(2, () => sentence(random), " | ")} |`;

function block(random: Random) {
  const kind = random.int(12);
  if (kind < 2) return `${"#".repeat(1 + random.int(3))} ${word(random)}`;
  if (kind === 2) return code(random);
  if (kind === 3) return many(1 + random.int(12), () => row(random), "\n");
  if (kind === 4) return many(random.int(400), () => random.pick(["x", "🌱", "字"]), "");
  return paragraph(random);
}

const texts = (text: string, options = {}) => chunkText(text, options).map((chunk) => chunk.text);
const prose = (words: number) => many(words / 5, () => "One two three four five.", " ");

describe("chunking", () => {
  test.each([
    { name: "packs small paragraphs", text: "a\n\nb\n\nc\n", want: ["a\n\nb\n\nc"] },
    { name: "cuts at headings", text: "# A\na\n## B\nb", want: ["# A\na", "## B\nb"] },
    { name: "joins a bare heading to the next", text: "# A\n\n## B\nb\n## C", want: ["# A\n\n## B\nb\n## C"] },
    { name: "joins brief front matter", text: "---\na: b\n---\n# A\na", want: ["---\na: b\n---\n# A\na"] },
    { name: "sees no heading in code", text: "a\n```\n# b\n```\nc", want: ["a\n```\n# b\n```\nc"] },
    { name: "makes nothing of white space", text: " \n\n\t", want: [] },
    { name: "prefers paragraphs", text: `${prose(100)}\n\n${prose(150)}`, want: [prose(100), prose(150)] },
    { name: "leaves no tiny tail", text: prose(200), want: [prose(165), prose(35)] },
  ])("$name", ({ text, want }) => expect(texts(text)).toEqual(want));

  test("a heading stays with text that is too long to fit beside it", () => {
    const [first] = chunkText(`# Top\n\n## Plan\n\n${prose(190)}`);
    expect(first).toMatchObject({ heading: "Top > Plan", level: "sentence" });
    expect(first!.text).toStartWith("# Top\n\n## Plan\n\nOne two");
  });

  test("delimiters can be chosen", () => {
    expect(texts("aaaa bbbb;cccc dddd;eeee", { size: 4, minSize: 0, delimiters: [";"] })).toEqual([
      "aaaa bbbb;",
      "cccc dddd;eeee",
    ]);
  });

  test("an overlap of over half the size is refused", () => {
    expect(() => chunkText("a", { size: 20, overlap: 11 })).toThrow("overlap of 11");
  });

  test.each([
    ["200 KB with no space", "x".repeat(200_000), "x"],
    ["5,000 emoji", "👩‍👩‍👧".repeat(5000), "👩‍👩‍👧"],
    ["flags", "🇹🇷".repeat(2000), "🇹🇷"],
    ["combining accents", "e\u0301".repeat(5000), "e\u0301"],
  ])("%s are cut between characters", (_name, text, character) => {
    const chunks = chunkText(text);
    expect(chunks.map((chunk) => chunk.text).join("")).toBe(text);
    expect(chunks.filter((chunk) => chunk.tokens > 240 || chunk.text.replaceAll(character, "") !== "")).toEqual([]);
  });
});

describe("for any text", () => {
  const countWords = (text: string) => text.match(/\S{1,6}/g)?.length ?? 0;

  test("passages cover it, point at it and are within their size", () => {
    for (let seed = 0; seed < 300; seed++) {
      const random = seeded(seed);
      const text = many(random.int(40), () => block(random), random.pick(["\n\n", "\n\n", "\r\n\r\n", "\n"]));
      const size = random.pick([16, 50, 240]);
      const overlap = random.pick([0, 0, size / 2, 5]);
      const count = random.pick([passageTokens, countWords]);
      let covered = 0;
      for (const chunk of chunkText(text, { size, overlap, minSize: random.int(60), countTokens: count })) {
        const isSound =
          chunk.text === text.slice(chunk.start, chunk.end) &&
          chunk.text === chunk.text.trim().toWellFormed() &&
          count(chunk.text) <= size &&
          chunk.end > covered &&
          text.slice(covered, chunk.start).trim() === "" &&
          count(text.slice(chunk.start, covered)) <= overlap;
        if (!isSound) expect({ seed, chunk }).toBeUndefined();
        covered = chunk.end;
      }
      expect(text.slice(covered).trim()).toBe("");
    }
  });

  test("a code block or table row that fits is never cut", () => {
    for (let seed = 0; seed < 200; seed++) {
      const random = seeded(seed);
      const blocks = Array.from({ length: 30 }, () => block(random));
      const passages = texts(blocks.join("\n\n"));
      const solid = blocks.flatMap((each) => (each[0] === "`" ? [each] : each[0] === "|" ? each.split("\n") : []));
      const cut = solid.filter((each) => passageTokens(each) <= 240 && !passages.some((text) => text.includes(each)));
      expect({ seed, cut }).toEqual({ seed, cut: [] });
    }
  });

  test.each([
    ["paragraphs", paragraph, "\n\n", 400],
    ["lines", sentence, "\n", 2000],
    ["sentences", sentence, " ", 2000],
    ["words", (random: Random) => random.int(1e6).toString(36), " ", 40_000],
  ])("an edit among %s changes only the passages near it", (_name, make, glue, count) => {
    for (let seed = 0; seed < 15; seed++) {
      const random = seeded(seed);
      const parts = Array.from({ length: count }, () => make(random));
      const before = new Set(texts(parts.join(glue)));
      const at = random.int(count / 4);
      const edited = parts.toSpliced(at, random.int(2), make(random));
      const place = edited.slice(0, at).join(glue).length;
      const changed = chunkText(edited.join(glue)).filter((chunk) => !before.has(chunk.text));
      expect(before.size).toBeGreaterThan(150);
      expect(changed.length).toBeWithin(1, 20);
      expect(Math.max(...changed.map((chunk) => Math.abs(chunk.start - place)))).toBeLessThan(20_000);
    }
  });
});

test.each([
  ["Chinese", ["银行", "周末", "开门", "我们", "护照"]],
  ["Thai", ["โรงเรียน", "อาหาร", "หนังสือ", "ตลาด"]],
])("%s without punctuation is cut between words, which overlap", (_, words) => {
  const random = seeded(4);
  const text = Array.from({ length: 300 }, () => random.pick(words)).join("");
  const pieces = cutText(text, { blocks: [] }, { size: 40, overlap: 8 });
  expect(pieces.length).toBeGreaterThan(5);
  for (const [at, { start, end }] of pieces.entries()) {
    expect(text.slice(start, end)).toMatch(new RegExp(`^(?:${words.join("|")})+$`));
    if (at > 0) expect(start).toBeLessThan(pieces[at - 1]!.end);
  }
});

test.each([
  "周末图书馆不开门，所以我们星期一再去还书。",
  "週末は図書館が閉まっているので、月曜日に本を返しに行きます。",
  "주말에는 도서관이 문을 닫아서 월요일에 책을 반납하러 갈 것입니다.",
  "ห้องสมุดปิดในวันหยุดสุดสัปดาห์ เราจึงจะไปคืนหนังสือในวันจันทร์",
])("%p is about as long as it is in English", (text) => {
  const english = passageTokens("The library is closed at the weekend, so we will return the books on Monday.");
  expect(Math.abs(passageTokens(text) / english - 1)).toBeLessThan(0.2);
});
