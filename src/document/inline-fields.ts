/** `key:: value`, as Logseq writes a page's or a block's properties, and Dataview a field on a line or in brackets. */
import type { Range } from "./outline.ts";

/** `isOfNote`: it is not a field of one list item, so it may name or date the whole note. The range is its value. */
export type InlineField = Range & { name: string; values: string[]; isOfNote: boolean };

const NAME = "[\\p{L}\\p{N}_][\\p{L}\\p{N}\\p{M}_./-]{0,40}(?: [\\p{L}\\p{N}\\p{M}_-]{1,40}){0,3}";
/** Without a space after the colons it may be code, such as `std::sort(v);`. */
const COLONS = "::(?:[ \\t\\u00a0]+|(?=[^:(<;=\\n]*$)|(?=[^:(<;=\\n]{1,200}[\\])]))";
const ON_ITS_LINE = new RegExp(`^([ \\t>]*(?:[-*+][ \\t]+)?)[*_]{0,2}(${NAME})\\*{0,2}${COLONS}\\*{0,2}`, "u");
const IN_BRACKETS = new RegExp(
  `([[(](${NAME})${COLONS})((?:\\[\\[[^[\\]\\n]{0,200}\\]\\]|\\([^()\\n]{0,200}\\)|[^[\\]()\\n]){0,500})[\\])]`,
  "gu",
);
const LINKS_ONLY = /^(?:(?:#?\[\[[^[\]]+\]\]|#[^\s,#]+)[\s,]*){2,}$/;
const MOST_FIELDS = 10_000;

/** A list has commas between its items. Other values may have commas of their own, so only links are told apart. */
function valuesOf(name: string, written: string): string[] {
  const value = written.trim().slice(0, 2000).replaceAll("\u00a0", " ");
  if (/^".*"$/.test(value) && !value.slice(1, -1).includes('"')) return [value.slice(1, -1)];
  const isList = /^(?:alias(?:es)?|tags?)$/i.test(name) || /^".*", *".*"$/.test(value);
  const items = isList
    ? value.match(/(?:\[\[[^[\]]*\]\]|"[^"]*"|[^,，])+/g)
    : LINKS_ONLY.test(value)
      ? value.match(/\[\[[^[\]]+\]\]|#[^\s,#[]+/g)
      : [value];
  return (items ?? []).map((item) => item.trim().replace(/^"(.*)"$/, "$1")).filter(Boolean);
}

/** `prose` is `text` with spaces in place of code. */
export function readInlineFields(text: string, prose: string, bodyStart: number): InlineField[] {
  const fields: InlineField[] = [];
  if (!prose.includes("::", bodyStart)) return fields;
  // Logseq may write a page's properties as its first bullet.
  let isOpening = true;
  let start = bodyStart;
  for (const line of prose.slice(bodyStart).split("\n")) {
    const hasColons = line.includes("::") && fields.length < MOST_FIELDS;
    const [opening, lead = "", name] = (hasColons && ON_ITS_LINE.exec(line)) || [];
    const isItem = /^[ \t]|^[ \t>]*(?:[-*+]|\d+[.)])[ \t]/.test(line);
    if (line.trim() !== "") isOpening &&= name !== undefined && (fields.length === 0 || !lead.includes("-"));
    const add = (key: string, from: number, to: number): void => {
      const range = { start: start + from, end: start + to };
      fields.push({
        ...range,
        name: key,
        values: valuesOf(key, text.slice(range.start, range.end)),
        isOfNote: isOpening || !isItem,
      });
    };
    if (name) add(name.replace(/_+$/, ""), opening!.length, line.length);
    else if (hasColons) {
      for (const { 1: before, 2: key, 3: value, index } of line.matchAll(IN_BRACKETS)) {
        add(key!, index + before!.length, index + before!.length + value!.length);
      }
    }
    start += line.length + 1;
  }
  return fields;
}
