import { describe, expect, test } from "bun:test";
import { findDate } from "../../src/language/dates.ts";
import { dateFromPath } from "../../src/language/path-dates.ts";
import { read } from "../indexing/support.ts";

/** Bytes in a one-byte encoding, found by decoding every byte. */
function encode(text: string, encoding: string) {
  const alphabet = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Uint8Array.from(text, (character) => alphabet.indexOf(character));
}

describe("encodings", () => {
  const clean = "---\ntitle: Café\n---\n# Crème brûlée\n\nZoë’s déjà vu.\n\n## Prix\n\n£5\n";
  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  test.each([
    ["Windows-1252", encode(clean, "windows-1252")],
    ["a BOM with CRLF", `\ufeff${clean.replaceAll("\n", "\r\n")}`],
    ["CR", clean.replaceAll("\n", "\r")],
    ["UTF-16LE", utf16(`\ufeff${clean.replaceAll("\n", "\r\n")}`)],
    ["UTF-16BE", utf16(`\ufeff${clean}`).swap16()],
    ["UTF-16 without a BOM", utf16(clean)],
    ["UTF-32", new Uint8Array(Uint32Array.from(`\ufeff${clean}`, (each) => each.codePointAt(0)).buffer)],
  ])("%s reads like its clean twin", async (_name, content) => {
    expect({ ...(await read("a.md", content)), hash: "" }).toEqual({ ...(await read("a.md", clean)), hash: "" });
  });

  test.each([
    ["windows-1252", "café\n"],
    ["windows-1252", "Grüße aus München"],
    ["windows-1252", "El niño comió piña mañana. ¿Qué pasó?"],
    ["windows-1252", "A reunião de amanhã é sobre o orçamento e a manutenção."],
    ["windows-1252", "Blåbærsyltetøy på brød, og så en øl."],
    ["windows-1252", "It’s “quoted” – 20 °C, €5…"],
    ["windows-1252", "Il a été décidé à la réunion de créer une crème très légère où le goût plaît."],
    ["windows-1252", "Réunion demain à 10h avec Hélène."],
    ["windows-1255", "מחר יש לנו פגישה על התקציב"],
    ["windows-1254", "Yarın bütçe toplantısı yapılacak, ışıkları açık bırakmayın."],
    ["windows-1250", "Zażółć gęślą jaźń, jutro będzie spotkanie w sprawie budżetu."],
    [
      "windows-1250",
      "Zítra bude schůzka o rozpočtu, přijďte včas a přineste něco k jídlu. Je to pro nás velmi důležité, protože se bude jednat o penězích na příští rok.",
    ],
    ["windows-1251", "Завтра будет встреча по бюджету на следующий год."],
    ["koi8-r", "Завтра будет встреча по бюджету на следующий год."],
    ["windows-1253", "Αύριο έχουμε συνάντηση για τον προϋπολογισμό της εταιρείας."],
  ])("%s: %s", async (encoding, text) => {
    expect((await read("a.md", encode(text, encoding))).text).toBe(text);
  });

  test.each([
    ["93fa967b8cea82cc89ef8b6382cd96be93fa82c582b78142", "日本語の会議は明日です。"],
    ["c3f7cceccfc2cee7ced2c3c7bfaabbe1ccd6c2dbc3f7c4eab5c4d4a4cbe3a1a3", "明天下午我们开会讨论明年的预算。"],
    ["a9faa4d1a455a4c8a7daadccb67db77cb051bdd7a9faa67eaabab977bae2a143", "明天下午我們開會討論明年的預算。"],
    ["b3bbc0cf20bfc0c8c4bfa120bfb9bbea20c8b8c0c7b0a120c0d6bdc0b4cfb4d92e", "내일 오후에 예산 회의가 있습니다."],
  ])("two-byte encodings: %s", async (hex, text) => {
    expect((await read("a.txt", Uint8Array.fromHex(hex))).text).toBe(text);
  });

  test.each([
    "+AGE- a+b-c",
    "BM é",
    "%PDF-1.4 is a version",
    "\x1b[31mred\x1b[0m é",
    "Ã© is é read wrongly",
    '<meta charset="koi8-r"> é',
  ])("valid UTF-8 is never taken for anything else: %j", async (text) =>
    expect((await read("a.md", text)).text).toBe(text),
  );

  test("one damaged byte does not spoil UTF-8", async () => {
    expect((await read("a.md", Buffer.concat([Buffer.from("crème brûlée "), Buffer.of(0xe9)]))).text).toStartWith(
      "crème brûlée",
    );
  });

  test("a binary file is refused", async () => {
    await expect(
      read(
        "a.md",
        Uint8Array.from({ length: 999 }, (_, at) => at * 7),
      ),
    ).rejects.toMatchObject({ code: "binary" });
  });
});

describe("front matter", () => {
  test.each([
    ["title: a: b", { title: ["a: b"] }],
    ['title: "a: \\"b\\"" # why\nv: 1.10', { title: ['a: "b"'], v: ["1.10"] }],
    ["title: Issue #12 is 'it'", { title: ["Issue #12 is 'it'"] }],
    ["up: [[Home]]\nsee: [\"[[A, B]]\", [[C]], 'it''s']", { up: ["[[Home]]"], see: ["[[A, B]]", "[[C]]", "it's"] }],
    ["tags:\n- a\n-  b\nempty:\nnothing: null", { tags: ["a", "b"] }],
    ["tags: [a,\n  b]", { tags: ["a", "b"] }],
    ["about: >\n  one: two\n  three\nnext: x", { about: ["one: two three"], next: ["x"] }],
    ["about: |\n  - [x]\n  key: value\nnext: x", { about: ["- [x] key: value"], next: ["x"] }],
    ["author:\n  name: Ada\n  born: 1815\nz: 1", { "author.name": ["Ada"], "author.born": ["1815"], z: ["1"] }],
    ['{"title": "T", "tags": ["a"]}', { title: ["T"], tags: ["a"] }],
    ["Just prose between rules.", {}],
  ])("%j", async (block, fields) => {
    expect((await read("a.md", `---\n${block}\n---\ntext`)).fields).toEqual(fields);
  });

  test.each([
    ["a.md", "---\nprivate: true\n---", true],
    ["a.md", '---\nPrivate: "Yes" # really\n---\n', true],
    ["a.md", "---\ntitle: a: b\nprivate:true\n---\n", true],
    ["a.md", '---\ntitle: "never closed\nprivate: true\n---\n', true],
    ["a.md", "\n---\ntitle: x\n private: true\n---\n", true],
    ["a.md", "+++\nprivate = true\n+++\n", true],
    ["a.txt", "---\nprivate: true\n---\n", true],
    ["a.org", "#+PRIVATE: t\n", true],
    ["a.md", "---\nprivate: false\n---\n", false],
    ["a.md", "private: true", true],
  ])("privacy of %s with %j", async (path, text, isPrivate) => {
    expect((await read(path, text)).private).toBe(isPrivate);
  });
});

describe("Markdown", () => {
  test.each([
    ["---\ntitle: Front\n---\n# Heading", "Front"],
    ["---\na: b\n---\n\n# Paper\n\n# Method", "Paper"],
    ["![logo](a.png)\n\n# Project\n\n## Use", "Project"],
    ["## Books\n\n# Clippings", "my.note"],
    ["An author.\n\n# Books\n\n# Talks", "my.note"],
    ["intro\n\n# The *[[x|big]]* plan #\n", "The big plan"],
    ["Underlined\n==========\n", "Underlined"],
    ["```\n# comment\n```\n## Second", "my.note"],
    ["%%\n# Hidden\n%%\n", "my.note"],
  ])("the title of %j", async (text, title) => expect((await read("dir/my.note.md", text)).title).toBe(title));

  test("tags and aliases", async () => {
    const text =
      "---\ntags: #a #b/c, d\naliases: [One, Two]\n---\n# H\n#e and #план, not #12, x#y, `#code` or\n```\n#fenced\n```\n%% #private %%";
    expect(await read("a.md", text)).toMatchObject({
      tags: ["a", "b/c", "d", "e", "план", "private"],
      aliases: ["One", "Two"],
    });
  });

  test("links", async () => {
    const text =
      '---\nup: "[[Home]]"\n---\n[[A#h|shown]] ![[b.png]] [c](../c%20d.md#x) [web](https://x.y) [[#here]] `[[no]]` %%[[no]]%%\n| [[T\\|t]] |';
    const { links } = await read("a.md", text);
    expect(links.map(({ target, kind, field }) => [target, kind, field])).toEqual([
      ["Home", "wikilink", "up"],
      ["A", "wikilink", null],
      ["b.png", "embed", null],
      ["../c d.md", "markdown", null],
      ["T", "wikilink", null],
    ]);
    expect(text.slice(links[1].offset)).toStartWith("[[A#h");
  });

  test("comments are shown but not searched, and callouts are text", async () => {
    const text = "> [!note] Mind\n> the gap %%secret%% and <!-- hidden --> 50%% more";
    const [passage] = (await read("a.md", text)).passages;
    expect(passage).toMatchObject({ text, searchText: "> [!note] Mind\n> the gap and 50%% more" });
  });

  test.each([
    ["on one line", "QUJD".repeat(500_000), 5],
    ["wrapped", Array(100).fill("QUJD".repeat(19)).join("\n"), 104],
  ])("base64 %s is dropped, and lines are kept", async (_name, data, line) => {
    const { text, passages } = await read("a.md", `before\n\n![](data:image/png;base64,${data})\n\n# After\ntext`);
    expect(text).not.toContain("QUJD");
    expect(passages.at(-1)).toMatchObject({ heading: "After", startLine: line });
  });
});

describe("dates", () => {
  test.each([
    ["2024-03-05T10:00:00Z", "2024-03-05"],
    ["[[2024-03-05]]", "2024-03-05"],
    ["1:56 pm on 8 May, 2023", "2023-05-08"],
    ["Tuesday, March 5th 2024", "2024-03-05"],
    ["05.03.2024", "2024-03-05"],
    ["25/03/2024", "2024-03-25"],
    ["03/25/2024", "2024-03-25"],
    ["01/02/2024", null],
    ["2023-02-30", null],
    ["5 marks 2024", null],
  ])("%s", (text, date) => expect(findDate(text)).toBe(date));

  test.each([
    ["Daily/2024-03-05.md", "2024-03-05"],
    ["journals/2024_03_05.md", "2024-03-05"],
    ["202403051230 Idea.md", "2024-03-05"],
    ["2024/03/05.md", "2024-03-05"],
    ["2020-01-01/2024-03-05 call.md", "2024-03-05"],
    ["4983120.md", null],
  ])("of the path %s", (path, date) => expect(dateFromPath(path)).toBe(date));

  test("front matter beats the name", async () => {
    expect((await read("2020-01-01.md", "---\ncreated: 2024-03-05\n---\n")).date).toBe("2024-03-05");
  });
});

test.each([
  ["{\\rtf1\\ansicpg936{\\fonttbl\\f0\\fcharset0 A;\\f1\\fcharset134 B;}\\f0 don\\'92t \\f1 \\'d6\\'d0}", "don’t 中"],
  ["{\\rtf1\\ansicpg1251{\\fonttbl\\f0\\fcharset1 A;}\\f0 \\'e4\\'e0}", "да"],
  ["{\\rtf1 one\\page two\\column three}", "one\ntwo\nthree"],
])("RTF's character sets and breaks: %s", async (rtf, text) => {
  expect((await read("a.rtf", rtf)).text).toBe(text);
});

test.each([
  [{}, "A → B"],
  [{ fromEnd: "arrow", toEnd: "none" }, "B → A"],
  [{ fromEnd: "arrow" }, "A ↔ B"],
  [{ toEnd: "none" }, "A — B"],
])("a canvas's edge with %j", async (ends, text) => {
  const nodes = ["A", "B"].map((id) => ({ id, type: "text", text: id }));
  const canvas = JSON.stringify({ nodes, edges: [{ fromNode: "A", toNode: "B", ...ends }] });
  expect((await read("a.canvas", canvas)).text).toEndWith(`- ${text}`);
});
