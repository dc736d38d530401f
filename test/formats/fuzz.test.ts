import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { Unreadable } from "../../src/formats/unreadable.ts";
import { DOCUMENTS, read } from "../indexing/support.ts";
import { seeded } from "../support/random.ts";
import { docx, pdf, pptx, xlsx } from "./builders.ts";

const COMMON = [
  "\n",
  "\n",
  "\n\n",
  "\r\n",
  " ",
  "  ",
  "\t",
  "word",
  "Two words. ",
  "🌱",
  "é",
  "字",
  '"',
  "'",
  ":",
  ",",
  "\\",
  "-",
  "1",
];
const tags = (names: string) => names.split(" ").flatMap((name) => [`<${name}>`, `</${name.split("\t")[0]}>`]);
const PIECES = {
  md: [
    "---\n",
    "+++\n",
    "title: ",
    "tags: ",
    "__proto__: ",
    "- ",
    "# ",
    "#",
    "```",
    "~~~",
    "$$",
    "[[",
    "]]",
    "[",
    "](",
    ")",
    "%%",
    "<!--",
    "-->",
    "|",
    "===",
    "`",
    "{",
    "%zz",
    ";base64,",
  ],
  org: ["* ", "** TODO ", ":tag:", "#+TITLE:", "#+begin_src", "#+end_src", "|", "[[file:", "]]"],
  rst: ["====", "----", "::", ".. code::", ":date: ", "|", "   "],
  srt: ["00:00:01,000 --> 00:00:02,000", "01:02.000 -->", "WEBVTT", "NOTE", "<v A>", "<i>", "{\\an8}", "&amp;"],
  csv: [",", ",", ";", '""', "sep=;", "2024"],
  html: [
    ...tags("p h1 ul ol li table tr td pre main article nav a\thref=x title script"),
    ...tags("s sup td\trowspan=0 th\tcolspan=3 math mfrac"),
    "<br>",
    "&#xD800;",
    "<",
    "<!--",
  ],
  eml: [
    "From: a@b.c\n",
    "Subject: =?utf-8?b?",
    "Date: ",
    "Content-Type: multipart/mixed; boundary=x\n",
    "--x\n",
    "Content-Type: text/html\n",
  ],
  py: ["def f():", "class A:", "@d", "# c", "    ", "(", ")"],
  docx: [
    ...tags("w:p w:r w:t w:tbl w:tr w:tc w:del w:txbxContent w:pPr w:numPr"),
    '<w:numId w:val="1"/>',
    '<w:ilvl w:val="-9e99"/>',
    '<w:footnoteReference w:id="1"/>',
  ],
  xlsx: [...tags('row c c\tt="s" c\tr="ZZZ9" c\tt="inlineStr" v is t'), "1e400", "-5", '<mergeCell ref="A1:C9"/>'],
  rtf: "{ { } } \\par \\pard \\intbl \\cell \\row \\cellx9 \\clvmrg \\clmrg \\strike \\super \\u-10179? \\'e9 \\* \\footnote \\listtext \\moMath \\mf \\bin4 \\fonttbl \\ilvl-3 \\fcharset128".split(
    " ",
  ),
  tex: "{ } $ $$ ^ _ & % [ ] \\\\ \\frac \\section \\item \\sout \\footnote \\def\\a{\\a\\a} \\a \\ref{a} \\label \\verb \\multirow{2}{*} \\multicolumn{9}{c} \\begin{tabular}{l} \\end{tabular} \\begin{enumerate} \\end{enumerate} \\begin{verbatim} \\textsuperscript \\iffalse".split(
    " ",
  ),
  adoc: [
    "\n|===\n",
    "|",
    "2+|",
    ".2+|",
    "3*|",
    "\n== ",
    "\n. ",
    "\n----\n",
    "\n:a: {a}",
    "{a}",
    "^",
    "[line-through]#",
    "#",
    '\n[cols="2*"]\n',
    "\n////\n",
  ],
  xml: [...tags("a b\tc=d"), "<![CDATA[", "]]>", "<!--", "-->", "&#10;", "&#xD800;"],
  mbox: [
    "\nFrom a Mon Jan  1 00:00:00 2024\nTo: a\n",
    ">From ",
    "Subject: ",
    "Date: 1 Jan 2024\n",
    "Content-Type: text/html\n",
  ],
  enex: [...tags("note title content tag resource data task"), "<![CDATA[<en-todo/>", "]]>"],
  fodt: [
    ...tags(
      'p h list list-item table table-row table-row\tt:number-rows-repeated="3" table-cell table-cell\tt:number-rows-spanned="9" note note-body annotation frame',
    ),
  ],
  pptx: [
    ...tags('sp p r t tbl tr tc tc\tgridSpan="3" tc\trowSpan="-1"'),
    '<pPr lvl="99"><buAutoNum startAt="x"/></pPr>',
    '<rPr baseline="1" strike="s"/>',
  ],
};

const OPENINGS = {
  ...{ eml: "To: a@b.c\n", mbox: "To: a@b.c\n\n", docx: "<w:p><w:t>", xlsx: "<row><c><v>", pptx: "<sp><p><r><t>" },
  ...{ rtf: "{\\rtf1 ", enex: "<en-export><note>", fodt: "<body><text><p>" },
};

const WRAP = {
  docx: (xml: string) => docx(xml, { footnotes: `<w:footnote w:id="1">${xml}</w:footnote>` }),
  xlsx,
  pptx,
};

const lineAt = (text: string, at: number) => text.slice(0, at).split("\n").length;

test.each(Object.entries(PIECES))("random .%s gives sound passages", async (extension, own) => {
  let passagesSeen = 0;
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const opening = extension === "md" ? random.pick(["", "---\n"]) : (OPENINGS[extension] ?? "");
    const source =
      opening + Array.from({ length: random.int(150) }, () => random.pick(random.pick([own, COMMON]))).join("");
    const { text, passages } = await read(`a.${extension}`, WRAP[extension]?.(source) ?? source, { "chunk.size": 30 });
    let covered = 0;
    for (const passage of passages) {
      const hasRightLines =
        passage.startLine === null ||
        (passage.startLine === lineAt(text, passage.start) && passage.endLine === lineAt(text, passage.end - 1));
      const isSound =
        passage.start >= covered &&
        passage.text !== "" &&
        passage.text.length <= 120 &&
        (passage.text + passage.heading).isWellFormed();
      if (!isSound || !hasRightLines) expect({ seed, source, passage }).toBeUndefined();
      covered = passage.end;
    }
    if (passages[0]?.startLine)
      expect([seed, lineAt(text, text.length)]).toEqual([seed, lineAt(source, source.length)]);
    passagesSeen += passages.length;
  }
  expect(passagesSeen).toBeGreaterThan(50);
});

test.each([
  [
    "pdf",
    pdf([
      [
        ["Some text", 72, 200],
        ["More text", 72, 212],
      ],
    ]),
  ],
  ["docx", docx("<w:p><w:r><w:t>Some text</w:t></w:r></w:p>")],
  ["doc", readFileSync(`${DOCUMENTS}/lease.doc`)],
  ["xls", readFileSync(`${DOCUMENTS}/stock.xls`)],
])("a damaged .%s is read or refused, and nothing else", async (extension, sound) => {
  const outcomes = new Set();
  for (let seed = 0; seed < 100; seed++) {
    const random = seeded(seed);
    const bytes = Uint8Array.from(sound.subarray(0, random.pick([sound.length, random.int(sound.length)])));
    for (let flips = random.int(4); flips > 0; flips--) bytes[random.int(bytes.length)] = random.int(256);
    outcomes.add(
      await read(`a.${extension}`, bytes).then(
        () => "read",
        (error) => (error instanceof Unreadable ? "refused" : error),
      ),
    );
  }
  expect(outcomes).toEqual(new Set(["read", "refused"]));
});
