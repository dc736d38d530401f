import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { CFB } from "@e965/xlsx";
import { splitMailbox } from "../../src/formats/mail/mbox.ts";
import { DOCUMENTS, indexed, read } from "../indexing/support.ts";
import { seeded } from "../support/random.ts";
import { docx, lockedPdf, mail, mbox, paragraph } from "./builders.ts";

const headings = ({ passages }) => passages.map(({ heading }) => heading);
const MARCH = "Tue, 5 Mar 2024 23:30:00 -0800";

test("a mailbox is read message by message, with attachments", async () => {
  const files = { "quote.docx": docx(paragraph("Slates cost 40.")), "safe.pdf": lockedPdf(), "roof.jpg": "\xff" };
  const box = await read(
    "a.mbox",
    mbox(mail("Roof", MARCH, "Hi\n>From here\nFrom 9:00 on", files), mail("Gas", "1 Jun 2023", "Paid")),
  );
  expect(headings(box)).toEqual(["Roof · 2024-03-05", "Roof · 2024-03-05 > quote.docx", "Gas · 2023-06-01"]);
  expect(box.passages[0].text).toEndWith("quote.docx, safe.pdf, roof.jpg\n\nHi\nFrom here\nFrom 9:00 on");
  expect(box.passages[1].text).toEndWith("Slates cost 40.");
  expect(box.unread).toBe("has parts that were not read (message 1: safe.pdf needs a password)");
});

test("a private attachment keeps its message private", async () => {
  expect((await read("a.eml", mail("S", MARCH, "x", { "a.md": "---\nprivate: true\n---\nPin" }))).private).toBe(true);
});

test("messages inside messages end at a depth", async () => {
  let message = mail("Core", MARCH, "x");
  for (let depth = 0; depth < 8; depth++) message = mail("Fwd", MARCH, "x", { "in.eml": message });
  expect((await read("a.eml", message)).unread).toContain("lies inside too many others");
});

test("a mailbox splits alike wherever its stream is cut", async () => {
  const messages = Array.from({ length: 30 }, (_, at) => mail(`S${at}`, MARCH, "From me\n".repeat(at * 9)));
  const whole = Buffer.from(mbox(...messages));
  for (let seed = 0; seed < 30; seed++) {
    const [random, pieces] = [seeded(seed), [] as Buffer[]];
    for (let at = 0; at < whole.length; at += pieces.at(-1)!.length)
      pieces.push(whole.subarray(at, at + 1 + random.int(2000)));
    const split = await Array.fromAsync(splitMailbox(pieces, Infinity), ({ raw, start }) => [
      String(raw),
      String(whole.subarray(start, start + raw.length)),
    ]);
    expect(split).toEqual(messages.map((each) => [each.trimEnd(), each.trimEnd()]));
  }
});

test("a mailbox has its own limits, and a message past one costs only itself", async () => {
  const large = mail("Film", MARCH, "x", { "a.mov": new Uint8Array(2 ** 20) });
  const files = { Inbox: mbox(large, mail("Gas", MARCH, "Meter reading")), "b.mbox": mbox(large, large) };
  await using brain = await indexed(files, {}, { "limits.file_mb": 1, "limits.mailbox_mb": 2 });
  expect(await brain.found("meter")).toEqual(["Inbox"]);
  expect([...brain.result.partial, ...brain.result.skipped]).toMatchObject([
    { path: "Inbox", code: "partial", reason: expect.stringMatching(/message 1 is larger .*limits.file_mb/) },
    { path: "b.mbox", code: "past-limit", reason: expect.stringContaining("limits.mailbox_mb") },
  ]);
  brain.write({ Inbox: files.Inbox.replace("Meter", "Water") });
  expect([await brain.found("meter"), await brain.found("water")]).toEqual([[], ["Inbox"]]);
});

test("a mailbox with too much text is read up to the limit", async () => {
  const long = mail("Log", MARCH, "A line of text.\n".repeat(40_000));
  const { unread } = await read("a.mbox", mbox(long, long, long), { "limits.mailbox_text_mb": 1 });
  expect(unread).toMatch(/limits.mailbox_text_mb .* up to message 2$/);
});

test("an Outlook message", async () => {
  const file = CFB.utils.cfb_new();
  const attachment = "__attach_version1.0_#00000000/";
  const texts = {
    "__substg1.0_0037001F": "Roof",
    "__substg1.0_1000001F": "See the quote.",
    "__substg1.0_007D001F": `Date: ${MARCH}`,
    [`${attachment}__substg1.0_3707001F`]: "q.txt",
  };
  for (const [name, text] of Object.entries(texts)) CFB.utils.cfb_add(file, `/${name}`, Buffer.from(text, "utf16le"));
  CFB.utils.cfb_add(file, `/${attachment}__substg1.0_37010102`, Buffer.from("Slates cost 40."));
  const message = await read("a.msg", CFB.write(file, { type: "buffer" }));
  expect(message).toMatchObject({ title: "Roof", date: "2024-03-05" });
  expect(message.text).toEndWith("See the quote.\n\n# q.txt\n\nSlates cost 40.");
});

test("Evernote, note by note", async () => {
  const resource = `<resource><data>${btoa("Attached")}</data><mime>text/plain</mime></resource>`;
  const note = (title: string, more: string) =>
    `<note><title>${title}</title><content><![CDATA[<en-note><h1>Top</h1>Text</en-note>]]></content>${more}</note>`;
  const notes = await read(
    "a.enex",
    `<en-export>${note("A", "<created>20230104T100000Z</created><tag>home</tag>")}${note("B", resource)}</en-export>`,
  );
  expect(headings(notes)).toEqual(["A · 2023-01-04 > Top", "B > Top", "B > Attachment"]);
  expect(notes.marks).toEqual(["home"]);
});

test("chat exports are known by their shape, and give what was shown", async () => {
  const node = (parent: string, role: string, text: string) => ({
    parent,
    message: { author: { role }, content: { parts: [text] } },
  });
  const mapping = {
    s: node("", "system", "Rules"),
    q: node("s", "user", "Why?"),
    old: node("q", "assistant", "Retried"),
    a: node("q", "assistant", "Yeast"),
  };
  const chatGpt = JSON.stringify([{ title: "Bread", create_time: 1709640000, mapping, current_node: "a" }]);
  const content = [
    { type: "thinking", thinking: "Hmm" },
    { type: "text", text: "Rennet" },
  ];
  const claude = JSON.stringify([
    { name: "Cheese", created_at: "2024-06-01T10:00:00Z", chat_messages: [{ sender: "assistant", content }] },
  ]);
  expect((await read("a.json", chatGpt)).text).toBe("# Bread · 2024-03-05\n\nUser: Why?\n\nChatGPT: Yeast");
  expect((await read("a.json", claude)).text).toBe("# Cheese · 2024-06-01\n\nClaude: Rennet");
  await using brain = await indexed({
    "export.json": chatGpt,
    "conversations.json": claude,
    "other.json": '{"mapping": {}}',
  });
  expect(await brain.paths()).toEqual(["conversations.json", "export.json"]);
});

test("a canvas has its cards under their groups, its arrows and its links", async () => {
  const at = (x: number, size = 10) => ({ x, y: 0, width: size, height: size });
  const nodes = [
    { id: "a", type: "text", text: "Sow #beans", ...at(0) },
    { id: "g", type: "group", label: "Spring", ...at(0, 50) },
    { id: "b", type: "file", file: "Harvest.md", ...at(100) },
  ];
  expect(
    await read("a.canvas", JSON.stringify({ nodes, edges: [{ fromNode: "a", toNode: "b", label: "then" }] })),
  ).toMatchObject({
    text: "[[Harvest.md]]\n\n# Spring\n\nSow #beans\n\n- Sow #beans → then → [[Harvest.md]]",
    tags: ["beans"],
    links: expect.arrayContaining([expect.objectContaining({ target: expect.stringContaining("Harvest") })]),
  });
});

test.each([
  [
    "tex",
    "\\newcommand{\\fee}[1]{#1\\,\\euro}\n\\section{Caf\\'e}\\label{c} % draft\nSee \\ref{c}: \\fee{5}, 10\\%.\n\\begin{tabular}{lrr}\nRoom & Day & Night \\\\ \\hline\nAttic & \\multicolumn{2}{c}{15}\n\\end{tabular}",
    ["", "## 1 Café", "See 1: 5 €, 10%.", "", "Room; Day; Night", "Room: Attic; Day: 15; Night: 15", ""],
  ],
  [
    "adoc",
    ":fee: 5\n:sectnums:\n== Café\n// draft\n. Pay {fee}\n|===\n|Room |Day |Night\n\n|Attic\n2+|15\n|===",
    ["fee: 5", "", "## 1. Café", "", "1. Pay 5", "", "Room; Day; Night", "", "Room: Attic; Day: 15; Night: 15", "", ""],
  ],
  [
    "opml",
    '<opml>\n<outline text="Bees &amp; wax"/>\n<owner>Ann</owner></opml>',
    ["", "outline (text: Bees & wax)", "owner: Ann"],
  ],
])(".%s is read line for line", async (extension, source, lines) => {
  expect((await read(`a.${extension}`, source)).text.split("\n").map((line) => line.trim())).toEqual(lines);
});

test.each([
  ["a.doc", "{\\rtf1 Words}"],
  ["a.xls", "<html><p>Words"],
  ["a.bak", docx(paragraph("Words"))],
  ["a", readFileSync(`${DOCUMENTS}/lease.doc`)],
])("%s is read as what it is", async (path, content) => {
  expect((await read(path, content)).text).toMatch(/^Words$|^The rent is/);
});

test.each([
  ["a.ps", "%!PS\n(Words) show", "save it as PDF"],
  ["a.png", "x", "add it with --ocr"],
  ["a.mbox", "Dear diary", "not a .mbox file"],
  ["a.enex", "<html>", "not a .enex file"],
  ["a.rtf", `{\\rtf1${"{".repeat(1000)}`, "limits.nesting"],
  ["a.tex", "\\emph{".repeat(1000), "limits.nesting"],
])("%s is refused", async (path, content, reason) => {
  await expect(read(path, content)).rejects.toThrow(reason);
});

test.skipIf(!Bun.which("tesseract") || !Bun.which("pdftoppm"))(
  "a picture is read by OCR, and only a picture",
  async () => {
    const picture = await Bun.$`pdftoppm -png -r 120 -H 300 ${DOCUMENTS}/lease.pdf`.bytes();
    await using brain = await indexed({ "a.png": picture, "b.png": "a.png\n" }, { ocr: true });
    expect(await brain.found("rent")).toEqual(["a.png"]);
    expect(await brain.leftOut()).toEqual({ "b.png": "damaged" });
  },
);

test("a page that a browser saved as one file gives its article, and a message saved so stays a message", async () => {
  const saved = (...headers: string[]) =>
    [
      ...["From: <Saved by Blink>", `Date: ${MARCH}`, "MIME-Version: 1.0", ...headers],
      'Content-Type: multipart/related; type="text/html"; boundary="b"\n\n--b',
      "Content-Type: text/html; charset=iso-8859-1\nContent-Transfer-Encoding: quoted-printable\n",
      '<meta charset=3D"iso-8859-1"><nav>Home Shop</nav><article><p>Slates for the caf=E9 cost 40.</p></article>',
      "--b\nContent-Type: text/css\n\np { margin: 0 }\n--b--\n",
    ].join("\n");
  const page = await read("a.mhtml", saved("Subject: Roofs"));
  expect(page).toMatchObject({ text: "Slates for the café cost 40.", title: "Roofs", date: "2024-03-05" });
  expect(page.mail).toBeUndefined();
  expect((await read("a.mht", saved("Subject: [Private] Roofs"))).marks).toContain("Private");
  expect((await read("a.mht", saved("To: pia@example.com"))).fields.to).toEqual(["pia@example.com"]);
});
