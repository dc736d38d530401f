import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { read } from "../indexing/support.ts";
import { hasShared, SHARED } from "../support/sandbox.ts";
import { type Drawn, docx, japanesePdf, lockedPdf, paragraph, pdf, relations, run, zip } from "./builders.ts";

const places = ({ passages }) => passages.map(({ heading, startLine, page }) => [heading, page ?? startLine]);

describe("PDF", () => {
  const column = (name: string, x: number): Drawn[] =>
    [1, 2, 3, 4].map((line) => [`${name} column has line number ${line} of it and`, x, 200 + 12 * line]);

  test("columns are read one after the other, however they were drawn", async () => {
    const [left, right] = [column("left", 72), column("right", 320)];
    const title: Drawn = ["A title that runs right across both of the columns", 100, 150, 18];
    const { text, passages } = await read("a.pdf", pdf([[...left.flatMap((line, at) => [line, right[at]]), title]]));
    expect(text).toBe(`# ${title[0]}\n\n${[...left, ...right].map(([line]) => line).join(" ")}`);
    expect(passages).toMatchObject([{ page: 1, startLine: null, heading: title[0] }]);
  });

  test("a table keeps its rows, even when it was drawn by column", async () => {
    const rows = Array.from({ length: 20 }, (_, row) => [`name${row}`, `city${row}`, `${row}000`]);
    const cells = [0, 1, 2].flatMap((at) =>
      rows.map((row, index): Drawn => [row[at], 72 + 150 * at, 200 + 12 * index]),
    );
    expect((await read("a.pdf", pdf([cells]))).text).toBe(rows.map((row) => `| ${row.join(" | ")} |`).join("\n"));
  });

  test("hyphens are rejoined, unless the word has one elsewhere", async () => {
    const lines = ["a well-known inves-", "tigation of the well-", "known and anti-", "Newtonian kind"];
    const { text } = await read("a.pdf", pdf([lines.map((line, at): Drawn => [line, 72, 200 + 12 * at])]));
    expect(text).toBe("a well-known investigation of the well-known and anti-Newtonian kind");
  });

  test("running heads and page numbers are dropped", async () => {
    const pages = ["alpha", "beta", "gamma"].map((word, at): Drawn[] => [
      ["Acme annual report", 72, 40],
      [word, 72, 300],
      [`Page ${at + 7} of 9`, 72, 760],
    ]);
    const { passages } = await read("a.pdf", pdf(pages));
    expect(passages.map(({ text, page }) => [text, page])).toEqual([
      ["alpha", 1],
      ["beta", 2],
      ["gamma", 3],
    ]);
  });

  test("a blank page keeps its number", async () => {
    expect(places(await read("a.pdf", pdf([[], [], [["text", 72, 300]]])))).toEqual([["", 3]]);
  });

  test("Japanese in a standard character map", async () => {
    expect((await read("a.pdf", japanesePdf())).text).toBe("日本語の会議");
  });

  test("OCR without its programs says what to install", async () => {
    const { buildDocument } = await import("../../src/indexing/document.ts");
    const config = (await import("../../src/settings/config.ts")).loadConfig({ home: "/nowhere", env: {} });
    await expect(buildDocument(config, { path: "a.pdf", bytes: pdf([[]]), ocr: true })).rejects.toThrow(
      "pdftoppm is not installed",
    );
  });

  test.skipIf(!hasShared || !Bun.which("tesseract") || !Bun.which("pdftoppm"))("a scan is read by OCR", async () => {
    const { passages } = await read("a.pdf", readFileSync(`${SHARED}/formats/scanned.pdf`), {}, { ocr: true });
    expect(passages.find(({ text }) => text.includes("SEATTLE GENERAL HOSPITAL"))?.page).toBe(1);
    expect(passages.at(-1).page).toBe(3);
  });
});

describe("Office", () => {
  test("Word", async () => {
    const item = (text: string, level: number) =>
      paragraph(text, `<w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="5"/></w:numPr>`);
    const box = `<w:txbxContent>${paragraph("Boxed")}</w:txbxContent>`;
    const row = (...cells: string[]) =>
      `<w:tr>${cells.map((cell) => `<w:tc>${paragraph(cell)}</w:tc>`).join("")}</w:tr>`;
    const body = [
      paragraph("Plan", '<w:pStyle w:val="berschrift1"/>'),
      `<w:p>${run("Kept ")}<w:del><w:r><w:delText>cut </w:delText></w:r></w:del><w:moveFrom>${run("moved ")}</w:moveFrom>`,
      `<w:ins>${run("R&amp;D")}</w:ins><w:r><w:footnoteReference w:id="2"/></w:r>`,
      `<mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent></w:p>`,
      paragraph("# not a heading"),
      item("one", 0) + item("inner", 1) + item("two", 0),
      `<w:tbl>${row("a", "b")}${row("1", "2")}</w:tbl>`,
    ];
    const document = await read(
      "a.docx",
      docx(body.join(""), {
        styles: '<w:style w:styleId="berschrift1"><w:name w:val="heading 1"/></w:style>',
        footnotes: `<w:footnote w:id="2">${paragraph("A note.")}</w:footnote>`,
        numbering:
          '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:numFmt w:val="decimal"/></w:lvl></w:abstractNum><w:num w:numId="5"><w:abstractNumId w:val="0"/></w:num>',
      }),
    );
    expect(document.text).toBe(
      "# Plan\n\nKept R&D[^1]\n\nBoxed\n\n[^1]: A note.\n\n# not a heading\n\n1. one\n  - inner\n2. two\n\n| a | b |\n|---|---|\n| 1 | 2 |",
    );
    expect([document.title, places(document)]).toEqual(["Plan", [["Plan", null]]]);
  });

  test("PowerPoint goes by the order of the show", async () => {
    const shape = (text: string, type = "body") =>
      `<p:sp><p:nvSpPr><p:nvPr><p:ph type="${type}"/></p:nvPr></p:nvSpPr><a:p><a:r><a:t>${text}</a:t></a:r></a:p></p:sp>`;
    const { passages } = await read(
      "a.pptx",
      zip({
        "ppt/presentation.xml":
          '<p:presentation><p:sldIdLst><p:sldId id="9" r:id="r1"/><p:sldId id="8" r:id="r0"/></p:sldIdLst></p:presentation>',
        "ppt/_rels/presentation.xml.rels": relations(["slide", "slides/a.xml"], ["slide", "/ppt/slides/b.xml"]),
        "ppt/slides/a.xml": `<p:grpSp>${shape("Grouped")}</p:grpSp>${shape("2", "sldNum")}`,
        "ppt/slides/b.xml": `<p:sld>${shape("Point")}${shape("Opening", "title")}</p:sld>`,
        "ppt/slides/_rels/b.xml.rels": relations(["notesSlide", "../notes.xml"]),
        "ppt/notes.xml": shape("Smile"),
      }),
    );
    expect(passages).toMatchObject([
      { page: 1, heading: "Opening", text: "# Opening\n\nPoint\n\nNotes: Smile" },
      { page: 2, heading: "", text: "Grouped" },
    ]);
  });

  test("Excel rows keep their column names, and dates are dates", async () => {
    const inline = (at: string, text: string) => `<c r="${at}" t="inlineStr"><is><t>${text}</t></is></c>`;
    const rows = [
      inline("A1", "Costs"),
      inline("A2", "Item") + inline("B2", "Due") + inline("C2", "Share") + inline("D2", "Sum"),
      '<c r="A3" t="s"><v>0</v></c><c r="B3" s="1"><v>45356</v></c><c r="C3" s="2"><v>0.07</v></c>',
      '<c r="D4"><f>A1</f><v>0.30000000000000004</v></c>',
    ];
    const { passages } = await read(
      "a.xlsx",
      zip({
        "xl/workbook.xml":
          '<workbook><sheets><sheet name="Empty" r:id="none"/><sheet name="Q1" r:id="r0"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": relations(
          ["worksheet", "s.xml"],
          ["sharedStrings", "t.xml"],
          ["styles", "f.xml"],
        ),
        "xl/s.xml": `<worksheet><sheetData>${rows.map((row) => `<row>${row}</row>`).join("")}</sheetData></worksheet>`,
        "xl/t.xml": "<sst><si><r><t>Re</t></r><r><t>nt</t></r><rPh><t>x</t></rPh></si></sst>",
        "xl/f.xml":
          '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yy"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="9"/></cellXfs></styleSheet>',
      }),
    );
    const text = "# Q1\n\nCosts\nItem; Due; Share; Sum\nItem: Rent; Due: 2024-03-05; Share: 7%\nSum: 0.3";
    expect(passages).toMatchObject([{ page: 2, heading: "Q1", text }]);
  });
});

describe("tables in text", () => {
  test.each([
    ["commas", 'Name,City\nAda,"London, UK"\n', "Name; City\nName: Ada; City: London, UK\n"],
    ["semicolons", "Name;Sum\nAda;1,5\nBo;2,5", "Name; Sum\nName: Ada; Sum: 1,5\nName: Bo; Sum: 2,5"],
    ["a declared separator", "sep=|\nA|B\n1|2", "\nA; B\nA: 1; B: 2"],
    ["a title and empty rows", "Report,,\n,,\nA,B,C\n\n1,,3", "Report\n\nA; B; C\n\nA: 1; C: 3"],
    ["a cell of two lines", 'A,B\n"x\ny",2\n3,4', "A; B\nA: x y; B: 2\n\nA: 3; B: 4"],
    ["no header", "1,2\n3,4", "1; 2\n3; 4"],
    ["years as names", "Land,2023,2024\nPeru,1,2", "Land; 2023; 2024\nLand: Peru; 2023: 1; 2024: 2"],
    ["a quote that is never closed", 'A,B\n"x,1\ny,2\n', 'A; B\nA: "x; B: 1\nA: y; B: 2\n'],
  ])("CSV with %s", async (_name, csv, text) => expect((await read("a.csv", csv)).text).toBe(text));

  test("a row far down has its names and its line", async () => {
    const rows = Array.from({ length: 500 }, (_, row) => `item${row}\tnote ${row}. More`);
    const { passages } = await read("a.tsv", ["Item\tNote", ...rows].join("\n"));
    for (const { text, startLine } of passages.slice(1)) expect(text).toStartWith(`Item: item${startLine - 2}; Note:`);
    expect(passages.length).toBeGreaterThan(10);
  });
});

describe("markup", () => {
  const links = '<a href="/">Home</a> <a href="/b">Blog</a>';
  const story =
    "<h1>Bees</h1><p>They  dance &amp;\nhum.<br>Really.</p><ol><li>One<ul><li><p>Inner</ul><li>Two</ol><pre>a\n  b</pre>";
  test.each([
    ["marked as such", `<header>${links}</header><main>${story}<nav>${links}</nav></main><p>Ad</p>`],
    [
      "among plain boxes",
      `<div class="top-menu">${links}</div><div class="has-sidebar">${story}</div><footer>Legal</footer>`,
    ],
    [
      "with hidden parts",
      `<script>x("<p>")</script><style>p{}</style>${story}<p hidden>No</p><p style="display: none">No`,
    ],
    ["laid out by a table", `<table><tr><td class="nav">${links}</td><td>${story}</td></tr><tr><td></td></tr></table>`],
  ])("an article %s", async (_name, body) => {
    const head =
      '<head><title>Bees | Site</title><meta property="article:published_time" content="2024-03-05T10:00"></head>';
    const text = "# Bees\n\nThey dance & hum.\nReally.\n\n1. One\n  - Inner\n2. Two\n\n```\na\n  b\n```";
    expect(await read("a.html", `<html>${head}<body>${body}`)).toMatchObject({
      text,
      title: "Bees",
      date: "2024-03-05",
    });
  });

  test("a page in the character set that it declares", async () => {
    expect((await read("a.html", Buffer.from('<meta charset="koi8-r"><p>\xc4\xc1', "latin1"))).text).toBe("да");
  });

  test("EPUB follows its spine", async () => {
    const book = await read(
      "a.epub",
      zip({
        "META-INF/container.xml": '<container><rootfile full-path="b/c.opf"/></container>',
        "b/c.opf":
          '<package><dc:title>Tales</dc:title><item id="a" href="a%201.xhtml"/><item id="z" href="z.xhtml"/><itemref idref="z"/><itemref idref="a"/></package>',
        "b/a 1.xhtml": "<h1>End</h1><p>Last</p>",
        "b/z.xhtml": "<head><title/></head><h1>Start</h1><p>First</p>",
      }),
    );
    expect(book).toMatchObject({ title: "Tales", text: "# Start\n\nFirst\n\n# End\n\nLast" });
  });

  test("mail", async () => {
    const headers = "From: Ada <a@x.org>\r\nDate: Tue, 5 Mar 2024 23:30:00 -0800\r\nSubject: =?utf-8?q?Caf=C3=A9?=";
    const body =
      "Content-Type: text/html; charset=iso-8859-1\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n<p>Cr=E8me</p>";
    const mail = await read("a.eml", `${headers}\r\n${body}`);
    expect(mail).toMatchObject({ title: "Café", date: "2024-03-05", fields: { from: ["Ada <a@x.org>"] } });
    expect((await read("a.eml", `${headers}\r\n${body}`.replaceAll("\n", ""))).text).toBe(mail.text);
    expect(mail.text).toEndWith("Subject: Café\n\nCrème");
  });

  test("logs and JSON are searched as they are meant", async () => {
    expect((await read("a.log", "\x1b[31mERROR\x1b[0m disk")).passages).toMatchObject([{ searchText: "ERROR disk" }]);
    expect((await read("a.json", '["caf\\u00e9\\u000a", "\\\\u00e9"]')).text).toBe('["café\\u000a", "\\\\u00e9"]');
  });

  test("a notebook has its prose, code and printed output, but no pictures", async () => {
    const outputs = [{ text: ["42\n"] }, { data: { "image/png": "QUJD", "text/plain": "<Figure>" } }];
    const cells = [
      { cell_type: "markdown", source: ["# Study\n", "Why"] },
      { cell_type: "code", source: "# sum\nf()", outputs },
    ];
    const notebook = await read("a.ipynb", JSON.stringify({ cells }));
    expect(notebook.text).toBe("# Study\nWhy\n\n```\n# sum\nf()\n```\n\n```output\n42\n```");
    expect([notebook.title, places(notebook)]).toEqual(["Study", [["Study", null]]]);
  });

  test("Org", async () => {
    const org = await read(
      "a.org",
      "#+TITLE: Garden\n#+DATE: <2024-03-05 Tue>\n#+FILETAGS: :home:\n* TODO [#A] Beans :veg:\nSow [[file:b.org][b]]\n** Poles\nBuy",
    );
    expect(org).toMatchObject({
      title: "Garden",
      date: "2024-03-05",
      tags: ["home", "veg"],
      links: [{ target: "b.org" }],
    });
    expect(places(org)).toEqual([
      ["Beans", 1],
      ["Beans > Poles", 6],
    ]);
  });

  test("reStructuredText ranks headings by first use", async () => {
    const rst = await read(
      "a.rst",
      "=====\nGuide\n=====\nIntro\n\nOne\n~~~\na::\n\n  Code\n  ----\n\nTwo\n===\nb\n\nThree\n~~~~~\nc",
    );
    expect(places(rst)).toEqual([
      ["Guide", 1],
      ["Guide > One", 6],
      ["Guide > One > Two", 13],
      ["Guide > Three", 17],
    ]);
  });

  test("subtitles carry their time and keep their lines", async () => {
    const cue = (at: number) =>
      `${at + 1}\n01:${String(at).padStart(2, "0")}:05,000 --> 02:00:00,000\n<i>Line ${at}.</i> It goes on a bit.\n`;
    const { passages } = await read("a.srt", Array.from({ length: 60 }, (_, at) => cue(at)).join("\n"));
    expect(passages.length).toBeGreaterThan(2);
    for (const { text, heading, startLine } of passages) {
      expect(text).toStartWith(`[${heading}]\nLine ${(startLine - 2) / 4}. It`);
      expect(heading).toBe(`01:${String((startLine - 2) / 4).padStart(2, "0")}:05`);
    }
  });

  test("WebVTT names its speakers", async () => {
    const { text } = await read(
      "a.vtt",
      "WEBVTT\n\nNOTE x\n\nintro\n01:05.000 --> 01:06.000 line:0\n<v Ada>Tea &amp; cake",
    );
    expect(text).toBe("\n\n\n\n\n[00:01:05]\nAda: Tea & cake");
  });
});

describe("code", () => {
  test.each([
    [
      "a.go",
      "package a\n\n// Start starts.\nfunc (s *Server) Start() {}\n\ntype Server struct{ n int }\n",
      [
        ["", 1],
        ["Server.Start", 3],
        ["Server", 6],
      ],
    ],
    [
      "a.py",
      "class A:\n    @cached\n    def f(self):\n        return '🌱'\n\n    def g(self): pass\n\nmain()\n",
      [
        ["A > f", 1],
        ["A > g", 6],
        ["", 8],
      ],
    ],
    [
      "a.ts",
      "/** Doc */\nexport const f = (): void => {};\nexport class B {\n  n = 1;\n  m() {}\n}\ninterface C {}\n",
      [
        ["f", 1],
        ["B", 3],
        ["B > m", 5],
        ["C", 7],
      ],
    ],
    ["a.tsx", "export default function App() {\n  return <p>hi</p>;\n}\n", [["App", 1]]],
    [
      "a.js",
      "const n = 1; // one\nfunction* g() {}\nexports.h = function () {};\n",
      [
        ["", 1],
        ["g", 2],
        ["exports.h", 3],
      ],
    ],
    [
      "A.java",
      "class A {\n  A() {}\n  @Override\n  void run() {}\n}\n",
      [
        ["A > A", 1],
        ["A > run", 3],
      ],
    ],
    [
      "a.rs",
      "#[derive(Debug)]\nstruct P;\nimpl Show for P {\n    fn show(&self) {}\n}\n",
      [
        ["P", 1],
        ["P > show", 3],
      ],
    ],
    ["a.py", "def (((\n", [["", 1]]],
    ["a.json", '{"a": 1}', [["", 1]]],
  ])("%s is cut at its symbols", async (path, source, want) => {
    const document = await read(path, source);
    expect(places(document)).toEqual(want);
    expect(document.text).toBe(source);
  });
});

describe("what cannot be read is refused by name", () => {
  const page: Drawn[] = [["text", 72, 300]];
  const MB = 2 ** 20;
  const hungry = () => docx("<a b='c'/>".repeat(8 * MB));
  test.each([
    ["a.pdf", () => pdf([page]).subarray(0, 200), {}, "is damaged, cut off"],
    ["a.pdf", () => lockedPdf(), {}, "needs a password"],
    ["a.pdf", () => pdf([[]]), {}, "has no text"],
    ["a.docx", () => "<html>Please sign in</html>", {}, "not a .docx file"],
    ["a.xlsx", () => docx(paragraph("a")), {}, "not a .xlsx file"],
    ["a.xlsx", () => Buffer.of(0xd0, 0xcf, 0x11, 0xe0, 0), {}, "needs a password"],
    ["a.ipynb", () => '{"cells": [', {}, "is damaged"],
    ["a.pdf", () => pdf([page, page, page]), { "limits.pages": 2 }, "limits.pages"],
    ["a.pdf", () => "x".repeat(MB + 1), { "limits.file_mb": 1 }, "limits.file_mb"],
    ["a.md", () => "x\n".repeat(MB), { "limits.text_mb": 1 }, "limits.text_mb"],
    ["a.csv", () => `${"n".repeat(80)},b\n${"x,y\n".repeat(MB / 8)}`, { "limits.text_mb": 1 }, "limits.text_mb"],
    ["a.md", () => `a\n${"x".repeat(MB + 1)}\nb`, { "limits.line_mb": 1 }, "limits.line_mb"],
    ["a.docx", () => docx(" ".repeat(2 * MB)), { "limits.unpacked_mb": 1 }, "limits.unpacked_mb"],
    ["a.html", () => "<div>".repeat(100_000), {}, "limits.nesting"],
    ["a.docx", hungry, { "limits.parse_seconds": 1 }, "limits.parse_seconds"],
    ["a.docx", hungry, { "limits.parse_memory_mb": 100 }, "limits.parse_memory_mb"],
  ])("%s: case %#", async (path, make, settings, reason) => {
    await expect(read(path, make(), settings)).rejects.toThrow(new RegExp(`^${path} .*${reason}`));
    expect((await read("next.pdf", pdf([page]))).text).toBe("text");
  });
});
