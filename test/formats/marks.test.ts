import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { markedText } from "../../src/formats/model/marks.ts";
import { DOCUMENTS, read } from "../indexing/support.ts";
import { docx, paragraph, pptx, relations, run, xlsx, zip } from "./builders.ts";

const textOf = async (path: string, content: string | Uint8Array) => (await read(path, content)).text;

const TABLE = "| Room | Price Day | Price Night |\n|---|---|---|\n| Attic | 15 | 15 |\n| Attic | 20 | 25 |";
const RENT = "The rent is ~~800~~ 950 a month[^1], in a café of 10^2 seats.";

test.each(["docx", "doc", "odt", "fodt", "rtf"])("a lease reads the same as .%s", async (extension) => {
  expect((await textOf(`a.${extension}`, readFileSync(`${DOCUMENTS}/lease.${extension}`))).split("\n\n")).toEqual([
    RENT,
    "[^1]: Heating is extra.",
    "Comment: Ask about the cellar",
    "4. Repairs\n  (a) Roof\n  (b) Drains",
    TABLE,
    "Signed in Ås, Ελλάδα and 東京.",
  ]);
});

test("printed to PDF, the lease keeps its marks and merged cells", async () => {
  const text = await textOf("a.pdf", readFileSync(`${DOCUMENTS}/lease.pdf`));
  expect(text).toContain(RENT);
  expect(text).toContain(TABLE);
});

test.each([
  ["5 m", "2", "", "5 m^2"],
  ["10", "−6", " g", "10^-6 g"],
  ["x", "n+1", "", "x^(n+1)"],
  ["x", "2", "y", "x^(2)y"],
  ["the 21", "st", "", "the 21st"],
  ["€75", "3", "", "€75[^3]"],
  ["in 2019", "4,5", ".", "in 2019[^4,5]."],
  ["3", "1", "/2", "3 1/2"],
])("%s with a raised %s", (before, raised, after, want) => {
  expect(markedText([{ text: before }, { text: raised, shift: "super" }, { text: after }])).toBe(want);
});

test("each struck sentence has its own marks", () => {
  expect(markedText([{ text: "No pets. No parties. ", struck: true }])).toBe("~~No pets.~~ ~~No parties.~~ ");
});

const slideRun = (text: string, properties = "") => `<a:r><a:rPr ${properties}/><a:t>${text}</a:t></a:r>`;
const sheetRun = (text: string, properties = "") => `<r><rPr>${properties}</rPr><t>${text}</t></r>`;

test.each([
  ["html", "<del>5</del>7 x10<sup>3</sup>"],
  [
    "html",
    '<style>.a{text-decoration:line-through}i.b{vertical-align:super}</style><b class=a>5</b>7 x10<i class="b">3',
  ],
  [
    "eml",
    "To: a@b.c\nContent-Type: multipart/alternative; boundary=b\n\n--b\n\n57 x103\n--b\nContent-Type: text/html\n\n<s>5</s>7 x10<sup>3</sup>\n--b--",
  ],
  [
    "pptx",
    pptx(
      `<p:sp><a:p>${slideRun("5", 'strike="sngStrike"')}${slideRun("7 x10")}${slideRun("3", 'baseline="30000"')}</a:p></p:sp>`,
    ),
  ],
  [
    "xlsx",
    xlsx(
      `<row><c t="inlineStr"><is>${sheetRun("5", "<strike/>")}${sheetRun("7 x10")}${sheetRun("3", '<vertAlign val="superscript"/>')}</is></c></row>`,
    ),
  ],
  ["adoc", "[.line-through]#5#7 x10^3^"],
  ["tex", "\\sout{5}7 x$10^{3}$"],
  ["rtf", "{\\rtf1{\\deleted 9}{\\v 9}{\\strike 5}7 x10{\\super 3}}"],
])("struck and raised text in .%s", async (extension, content) => {
  expect(await textOf(`a.${extension}`, content)).toEndWith("~~5~~ 7 x10^3");
});

const m = (name: string, ...parts: string[]) => `<m:${name}>${parts.join("")}</m:${name}>`;
const mr = (text: string) => m("r", m("t", text));

test.each([
  [
    "docx",
    docx(`<w:p>${m("oMath", mr("2"), m("f", m("num", mr("a+1")), m("den", m("rad", m("e", mr("50"))))))}</w:p>`),
  ],
  [
    "html",
    "<math><mn>2</mn><mfrac><mrow><mi>a</mi><mo>+</mo><mn>1</mn></mrow><msqrt><mn>50</mn></msqrt></mfrac></math>",
  ],
  ["rtf", "{\\rtf1{\\mmath{\\*\\moMath{\\mr 2}{\\mf{\\mnum{\\mr a+1}}{\\mden{\\mrad{\\me{\\mr 50}}}}}}}}"],
  ["tex", "$2\\frac{a+1}{\\sqrt{50}}$"],
])("an equation in .%s", async (extension, content) => {
  expect((await textOf(`a.${extension}`, content)).replace("2 (", "2(")).toBe("2(a+1)/√50");
});

const box = (isTicked: number) =>
  `<w:sdt><w:sdtPr><w14:checkbox><w14:checked w14:val="${isTicked}"/></w14:checkbox></w:sdtPr></w:sdt>`;

test.each([
  ["html", "<p><input type=checkbox checked>Milk<p><input type=checkbox>Eggs"],
  ["html", '<ul><li data-checked="true">Milk<li data-checked="false">Eggs</ul>'],
  ["docx", docx(`<w:p>${box(1)}${run("Milk")}</w:p><w:p>${box(0)}${run("Eggs")}</w:p>`)],
  ["docx", docx(`<w:p><w:r><w:sym w:font="Wingdings" w:char="F0FE"/></w:r>${run("Milk")}</w:p>${paragraph("☐ Eggs")}`)],
  [
    "enex",
    '<en-export><note><content><![CDATA[<div><en-todo checked="true"/>Milk</div><div><en-todo/>Eggs</div>]]></content></note></en-export>',
  ],
  ["adoc", "* [*] Milk\n* [ ] Eggs"],
])("ticks in .%s", async (extension, content) => {
  expect(await textOf(`a.${extension}`, content)).toMatch(/\[x\] Milk\n+(?:- )?\[ \] Eggs$/);
});

test("Word counts on across lists of one kind, and numbers headings by their style", async () => {
  const item = (text: string, list: number) => paragraph(text, `<w:numPr><w:numId w:val="${list}"/></w:numPr>`);
  const level = '<w:start w:val="3"/><w:numFmt w:val="upperRoman"/><w:lvlText w:val="Part %1"/>';
  const list = (id: number, more = "") => `<w:num w:numId="${id}"><w:abstractNumId w:val="0"/>${more}</w:num>`;
  const restart = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="9"/></w:lvlOverride>';
  const file = docx(paragraph("Rent", '<w:pStyle w:val="H"/>') + item("a", 2) + item("b", 3) + item("c", 3), {
    styles:
      '<w:style w:styleId="H"><w:name w:val="heading 1"/><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>',
    numbering: `<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0">${level}</w:lvl></w:abstractNum>${list(1)}${list(2)}${list(3, restart)}`,
  });
  expect(await textOf("a.docx", file)).toBe("# Part III Rent\n\nPart IV a\nPart IX b\nPart X c");
});

test("lists in pages and slides have the numbers that they show", async () => {
  expect(await textOf("a.html", "<ol type=a start=3><li>x<li value=7>y<li>z</ol>")).toBe("c. x\ng. y\nh. z");
  const item = `<a:p><a:pPr><a:buAutoNum type="romanLcParenBoth" startAt="4"/></a:pPr>${slideRun("x")}</a:p>`;
  expect(await textOf("a.pptx", pptx(`<p:sp>${item}${item}</p:sp>`))).toBe("(iv) x\n(v) x");
});

test("a slide has its comments", async () => {
  const parts = {
    "ppt/_rels/a.xml.rels": relations(["comments", "c.xml"]),
    "ppt/c.xml": "<p:cm><p:text>Too long</p:text></p:cm>",
  };
  expect(await textOf("a.pptx", pptx("", parts))).toBe("Comment: Too long");
});

test("Word reads what was inserted whole", async () => {
  const file = zip({
    "word/document.xml": `<w:document><w:body><w:altChunk r:id="r0"/>${paragraph("After")}</w:body></w:document>`,
    "word/_rels/document.xml.rels": relations(["aFChunk", "/word/part.html"]),
    "word/part.html": "<p>Inserted",
  });
  expect(await textOf("a.docx", file)).toBe("Inserted\n\nAfter");
});

test("a book has chapters with escaped names and CDATA, and names those that it lacks", async () => {
  const items = '<item id="a" href="a%26b%2C%C3%A9.xhtml"/><item id="b" href="gone.xhtml"/>';
  const book = zip({
    "META-INF/container.xml": '<container><rootfile full-path="c.opf"/></container>',
    "c.opf": `<package>${items}<itemref idref="a"/><itemref idref="b"/></package>`,
    "a&b,é.xhtml": "<p><![CDATA[1 < 2]]></p>",
  });
  expect(await read("a.epub", book)).toMatchObject({ text: "1 < 2", unread: expect.stringContaining("gone.xhtml") });
});
