/** A quotation as it is shown: under its heading and date, with its speaker, and cited by its lines. */

import { citationName } from "../../document/citations.ts";
import { plainText, withAddresses } from "../../document/inline.ts";
import { memorySuffix } from "../../document/memory-mark.ts";
import type { Unit } from "../../document/units.ts";
import type { Found } from "../../search/search.ts";
import { lineNumbers } from "../../timeline/lines.ts";
import type { Hit } from "../../types.ts";

/** Units that follow each other in one passage. `span` is the answer's own words. */
export type Quotation = { from: Found; units: Unit[]; span?: string; sender?: string };

const LABEL_WORDS = 8;

function clipped(text: string): string {
  const words = text.split(" ");
  return words.length > LABEL_WORDS ? `${words.slice(0, LABEL_WORDS).join(" ")}…` : text;
}

/** So that no note's text becomes markup, or a citation. */
export function escaped(text: string): string {
  return text.replace(/[*_[\]`<]/g, "\\$&");
}

/** The innermost heading, with the one above it where that is a mere name or year; the citation names the note. A mail has its sender too. */
function labelOf({ from: { hit }, sender }: Quotation): string {
  const path = hit.heading
    .split(" > ")
    .map((each) => plainText(each))
    .filter((each) => each !== "" && each !== hit.title);
  const isShort = (heading = ""): boolean => /^\S+$/.test(heading);
  const label =
    path
      .slice(isShort(path.at(-2)) ? -2 : -1)
      .map(clipped)
      .join(" › ") || (hit.memory ? "Remembered" : clipped(plainText(hit.title)));
  const date = hit.date && !label.includes(hit.date) ? ` (${hit.date})` : "";
  return `*${escaped(sender ? `${label}, from ${clipped(sender)}` : label)}${date}*`;
}

/** Its first and last line in the note, where the note has lines. */
export function linesAt({ from, units }: Quotation): [number, number] | null {
  return lineNumbers({ from, start: units[0]!.start, end: units.at(-1)!.end });
}

/** By its lines, else by its page. */
export function citationAt(hit: Hit, lines: [number, number] | null): string {
  const place = lines ? `:${[...new Set(lines)].join("-")}` : hit.page === null ? "" : `:p${hit.page}`;
  return `[${citationName(hit)}${place}]${escaped(memorySuffix(hit))}`;
}

/** A list of links would be a list of hosts. A mark inside an address would break it, so it then covers the item. */
export function withListAddresses(quotation: Quotation): Quotation {
  const { from, units, span } = quotation;
  const whole = units.map((unit) =>
    unit.depth > 0 && unit.kind === "sentence"
      ? { ...unit, text: withAddresses(unit.text, from.noteText.slice(unit.start, unit.end)) }
      : unit,
  );
  const marked = span ? whole[units.findIndex(({ text }) => text.includes(span))]?.text : undefined;
  const isInAddress = marked !== undefined && !marked.replace(/https?:\/\/\S+/g, "").includes(span!);
  return { ...quotation, units: whole, span: isInAddress ? marked.trim() : span };
}

/** One line for each paragraph, item, row or line of code. */
function linesOf(units: Unit[]): { text: string; first: Unit }[] {
  const lines: { text: string; first: Unit }[] = [];
  for (const [at, unit] of units.entries()) {
    const last = lines.at(-1);
    const more = unit.isCut?.after && at === units.length - 1 ? "…" : "";
    if (last && unit.isCut?.before) last.text += unit.text + more;
    else if (last && unit.kind === "sentence" && unit.block === last.first.block) last.text += ` ${unit.text}${more}`;
    else {
      const speaker = at === 0 && unit.speaker ? `${unit.speaker}: … ` : "";
      const tick = unit.marker === "☐" || unit.marker === "☑" ? `${unit.marker} ` : "";
      lines.push({
        text: speaker + tick + (unit.isCut?.before ? `…${unit.text.trimStart()}` : unit.text) + more,
        first: unit,
      });
    }
  }
  return lines;
}

/** The words alone, without markup. */
export function wordsOf({ units }: Quotation): string {
  return linesOf(units)
    .map(({ text, first }) => (/\d/.test(first.marker ?? "") ? `${first.marker} ${text}` : text))
    .join("\n");
}

export function markdownOf(quotation: Quotation, before?: Quotation): string {
  const { from, units, span } = quotation;
  const citation = citationAt(from.hit, linesAt(quotation));
  const lines = linesOf(units);
  const marked = lines.findIndex(({ text, first }) => span && first.kind !== "code" && text.includes(span));
  const fence = lines.some(({ text }) => text.includes("```")) ? "~~~" : "```";
  // The items that the stretch begins under are not shown, and four spaces would make code of a line.
  let open: number[] = [];
  const body = lines.map(({ text, first: { kind, marker, depth } }, at) => {
    const isCode = (place: number): boolean => lines[place]?.first.kind === "code";
    if (kind === "code") return `${isCode(at - 1) ? "" : `${fence}\n`}${text}${isCode(at + 1) ? "" : `\n${fence}`}`;
    const shown = at === marked ? text.replace(span!, (words) => `**${words}**`) : text;
    if (lines.length === 1 || (!marker && kind === "sentence")) {
      open = [];
      // The closing quotation mark would be read as part of an address.
      return `\n“${shown.replace(/(?<=^|\s)https?:\/\/\S*[^\s*.,;:)](?=[.,;:)]*$)/, "<$&>")}”\n`;
    }
    open = [...open.filter((above) => above < depth), depth];
    return `${"   ".repeat(open.length - 1)}${/\d/.test(marker ?? "") ? marker : "-"} ${shown}`;
  });
  const isSamePlace = before?.from.hit.path === from.hit.path && labelOf(before) === labelOf(quotation);
  const text = `${body
    .join("\n")
    .replace(/”\n\n\n“/g, "”\n\n“")
    .trim()}${lines.at(-1)!.first.kind === "code" ? "\n" : " "}${citation}`;
  return isSamePlace ? text : `${labelOf(quotation)}\n\n${text}`;
}
