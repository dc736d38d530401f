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

const HELVETICA = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>";

/** Letter-sized pages; `y` runs down from the top. Text in angle brackets is written as hexadecimal codes. */
export function pdf(pages: Drawn[][], font = HELVETICA) {
  const kids = pages.map((_, page) => `${4 + 2 * page} 0 R`).join(" ");
  const objects = ["<</Type/Catalog/Pages 2 0 R>>", `<</Type/Pages/Count ${pages.length}/Kids[${kids}]>>`, font];
  for (const drawn of pages) {
    const show = ([text, x, y, size = 10]: Drawn) =>
      `BT /F ${size} Tf ${x} ${792 - y} Td ${text[0] === "<" ? text : `(${text})`} Tj ET`;
    const stream = drawn.map(show).join("\n");
    objects.push(
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F 3 0 R>>>>/Contents ${objects.length + 2} 0 R>>`,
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
