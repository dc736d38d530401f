/** The smallest files of each binary format that say what a test needs. */
import { strToU8, zipSync } from "fflate";

export function zip(parts: Record<string, string>) {
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
}

/** Relations get the ids r0, r1 and so on. */
export function relations(...targets: [type: string, target: string][]) {
  const all = targets.map(
    ([type, target], id) => `<Relationship Id="r${id}" Type="http://x/${type}" Target="${target}"/>`,
  );
  return `<Relationships>${all.join("")}</Relationships>`;
}

export const run = (text: string) => `<w:r><w:t>${text}</w:t></w:r>`;
export const paragraph = (text: string, properties = "") => `<w:p><w:pPr>${properties}</w:pPr>${run(text)}</w:p>`;

export function docx(body: string, parts: Record<string, string> = {}) {
  return zip({
    "word/document.xml": `<w:document><w:body>${body}</w:body></w:document>`,
    "word/_rels/document.xml.rels": relations(
      ...Object.keys(parts).map((name): [string, string] => [name, `${name}.xml`]),
    ),
    ...Object.fromEntries(
      Object.entries(parts).map(([name, xml]) => [`word/${name}.xml`, `<w:${name}>${xml}</w:${name}>`]),
    ),
  });
}

export type Drawn = [text: string, x: number, y: number, size?: number];
/** Operators to draw besides the text, and the entries of each annotation. */
export type Extras = { draw?: string; annotations?: string[] };

const HELVETICA = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>";

/** Letter-sized pages; `y` runs down from the top. Text in angle brackets is written as hexadecimal codes. */
export function pdf(pages: Drawn[][], font = HELVETICA, extras: Extras[] = []) {
  const kids = pages.map((_, page) => `${4 + 2 * page} 0 R`).join(" ");
  const objects = ["<</Type/Catalog/Pages 2 0 R>>", `<</Type/Pages/Count ${pages.length}/Kids[${kids}]>>`, font];
  for (const [page, drawn] of pages.entries()) {
    const { draw = "", annotations = [] } = extras[page] ?? {};
    const show = ([text, x, y, size = 10]: Drawn) =>
      `BT /F ${size} Tf ${x} ${792 - y} Td ${text[0] === "<" ? text : `(${text})`} Tj ET`;
    const stream = [draw, ...drawn.map(show)].join("\n");
    objects.push(
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F 3 0 R>>>>/Contents ${objects.length + 2} 0 R/Annots[${annotations.map((each) => `<<${each}>>`).join("")}]>>`,
    );
    objects.push(`<</Length ${stream.length}>>\nstream\n${stream}\nendstream`);
  }
  let file = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  return Buffer.from(
    `${file}${table}trailer\n<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${file.length}\n%%EOF\n`,
    "latin1",
  );
}

/** A PDF whose empty password does not open it. */
export function lockedPdf() {
  const key = `<${"ab".repeat(32)}>`;
  const lock = `/Encrypt<</Filter/Standard/V 1/R 2/P -4/O${key}/U${key}>>/ID[<01><01>]/Root`;
  return Buffer.from(
    pdf([[["secret", 72, 200]]])
      .toString("latin1")
      .replace("/Root", lock),
    "latin1",
  );
}

/** 日本語の会議, in a font that names a standard character map and does not carry it. */
export function japanesePdf() {
  const system = "/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>";
  const descriptor = "/FontDescriptor<</Type/FontDescriptor/FontName/HeiseiMin-W3/Flags 6>>";
  const font = `<</Type/Font/Subtype/Type0/BaseFont/HeiseiMin-W3/Encoding/90ms-RKSJ-H/DescendantFonts[<</Type/Font/Subtype/CIDFontType0/BaseFont/HeiseiMin-W3${system}${descriptor}>>]>>`;
  return pdf([[["<93fa967b8cea82cc89ef8b63>", 72, 200]]], font);
}

/** A picture of one pixel, stretched over a whole page. */
export const SCAN: Extras = { draw: "q 612 0 0 792 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q" };

export function xlsx(sheet: string, parts: Record<string, string> = {}) {
  return zip({
    "xl/workbook.xml": '<workbook><sheet name="S" r:id="r0"/></workbook>',
    "xl/_rels/workbook.xml.rels": relations(["worksheet", "s.xml"], ["styles", "styles.xml"]),
    "xl/s.xml": sheet,
    ...parts,
  });
}

export function pptx(slide: string, parts: Record<string, string> = {}) {
  return zip({
    "ppt/presentation.xml": '<p:presentation><p:sldIdLst><p:sldId r:id="r0"/></p:sldIdLst></p:presentation>',
    "ppt/_rels/presentation.xml.rels": relations(["slide", "a.xml"]),
    "ppt/a.xml": slide,
    ...parts,
  });
}

export function mail(subject: string, date: string, text: string, files: Record<string, string | Uint8Array> = {}) {
  const attachments = Object.entries(files).map(
    ([name, content]) =>
      `--b\nContent-Type: application/octet-stream\nContent-Disposition: attachment; filename="${name}"\n` +
      `Content-Transfer-Encoding: base64\n\n${Buffer.from(content).toString("base64").replace(/.{76}/g, "$&\n")}\n`,
  );
  const headers = `From: a@example.org\nDate: ${date}\nSubject: ${subject}\nContent-Type: multipart/mixed; boundary=b`;
  return `${headers}\n\n--b\n\n${text}\n${attachments.join("")}--b--\n`;
}

export function mbox(...messages: string[]) {
  return messages.map((message) => `From a@example.org Mon Jan  1 00:00:00 2024\n${message}\n`).join("");
}
