import { expect, test } from "bun:test";
import { parseNote } from "../../src/document/note.ts";
import { segmentsOf, wordsIn } from "../../src/document/segments.ts";
import { readableText, unitsOf } from "../../src/document/units.ts";
import { distinctInputs } from "../../src/store/embedding-inputs.ts";
import { seeded } from "../support/random.ts";

const whole = (text: string) =>
  [
    { text, blocks: parseNote(text).blocks },
    { start: 0, end: text.length },
  ] as const;
const textsOf = (text: string) => segmentsOf(...whole(text)).map((parts) => readableText(parts.flat()));
const line = (name: string) => `${name} was talked over at some length by all who came.`;
const [A, B, C] = ["Roof", "Drain", "Gate"].map(line);

test.each([
  ["items", `- ${A}\n- ${B}`, [A, B]],
  ["an item with its children", `- ${A}\n  - ${B}\n- ${C}`, [`${A}\n${B}`, C]],
  ["short items", "- eggs\n- milk\n- tea", ["eggs\nmilk\ntea"]],
  ["turns", `Ann: ${A}\n\nBo: ${B}`, [`Ann: ${A}`, `Bo: ${B}`]],
  ["rows", `| What |\n|---|\n| ${A} |\n| ${B} |`, [`What: ${A}`, `What: ${B}`]],
  ["a long paragraph", `${A} `.repeat(9), [`${A} `.repeat(9).trim()]],
  ["front matter", `---\nmood: ok\n---\nRain.`, ["mood: ok", "Rain."]],
])("segments of %s", (_name, text, expected) => expect(textsOf(text)).toEqual(expected));

test("segments have all of a passage's words in order, in parts that can be quoted", () => {
  const { int, pick } = seeded(28);
  const words = () => Array.from({ length: 1 + int(pick([4, 30, 300])) }, () => pick(["oak", "elm.", "树林", "Ash"]));
  for (let round = 0; round < 150; round++) {
    const leads = ["- ", "  - ", "1. ", "\n", "\nAnn: ", "\n    ", "\n## "];
    const text = Array.from({ length: 1 + int(8) }, () => pick(leads) + words().join(pick([" ", " ", ""]))).join("\n");
    const parts = segmentsOf(...whole(text)).flat();
    const letters = (units: { text: string }[]) => units.map((unit) => unit.text.replace(/\s/g, "")).join("");
    expect(letters(parts.flat())).toBe(letters(unitsOf(...whole(text))));
    for (const part of parts) expect(wordsIn(part)).toBeWithin(1, 100);
  }
});

test("each segment is embedded under its title, headings and parent, without secrets", () => {
  const children = [A, B, C, `${A} Password: Zebra*77_x*9`].map((each) => `  - ${each} ${each}`);
  const [document, range] = whole(`## May\n\n- House\n${children.join("\n")}`);
  const passage = { ...range, key: "k", documentId: 1, heading: "May" };
  const [{ texts }] = distinctInputs([passage], new Map([[1, { ...document, title: "Log" }]]));
  expect(texts[0]).toStartWith("Log > May\nHouse\nRoof");
  expect(texts.at(-1)).toStartWith("Log > May > House\nRoof");
  expect(texts.join()).not.toContain("77");
});
