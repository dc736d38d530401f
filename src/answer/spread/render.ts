/** With no model to write: the gathered lines, quoted under their dates and cited. */

import { plainText, withAddresses } from "../../document/inline.ts";
import { wordCount } from "../../document/segments.ts";
import { lineNumbers } from "../../timeline/lines.ts";
import type { Scored } from "../../timeline/telling.ts";
import type { AskResult } from "../../types.ts";
import { citationAt, escaped } from "../quotes/render.ts";
import { contextOf, LABEL_WORDS, LINE_WORDS, namesSubject } from "./pick.ts";
import { basedOn, type Section, type Spread } from "./spread.ts";

/** For the first label of an answer, which says what it is about. */
const LONG_LABEL_WORDS = 16;

function clipped(text: string, most: number): string {
  if (wordCount(text) <= most) return text;
  // Between two spaces a script without any may have many words.
  const spaced = text.split(" ").slice(0, most).join(" ");
  const kept = spaced.slice(0, spaced.length * Math.min(1, most / wordCount(spaced)));
  return `${kept.toWellFormed()}…`;
}

function wordsOf({ text, speaker, block, from, start, end }: Scored, isList?: boolean): string {
  const tick = block.task ? (block.task.status === "done" ? "☑ " : "☐ ") : "";
  const said = speaker && !text.includes(speaker) ? `${speaker}: ` : "";
  return (
    tick +
    said +
    (isList ? withAddresses(text, from.noteText.slice(start, end)) : clipped(text, LINE_WORDS)).replaceAll("\n", " ")
  );
}

function citationOf(lines: Scored[]): string {
  const [first, last] = [lines[0]!, lines.at(-1)!];
  const [opening, closing] = [lineNumbers(first), lineNumbers(last)];
  return citationAt(first.from.hit, opening && closing && [opening[0], closing[1]]);
}

function listText(lines: Scored[]): string {
  return Array.from(Map.groupBy(lines, ({ block }) => block.parent).values(), partText).join("\n\n");
}

function partText(lines: Scored[]): string {
  const { from, parents } = lines[0]!;
  const path = [from.hit.title, ...from.hit.heading.split(" > ").map((each) => plainText(each)), ...parents.slice(-1)];
  const label = clipped([...new Set(path.filter(Boolean))].slice(-3).join(" › "), LONG_LABEL_WORDS);
  const date = from.hit.date && !label.includes(from.hit.date) ? ` (${from.hit.date})` : "";
  return `*${escaped(label)}${date}* ${citationOf(lines)}\n\n${lines.map((line) => `- ${wordsOf(line, true)}`).join("\n")}`;
}

/** Lines of one entry that stand under one heading or item. `before` is what the lines above them stand under. */
function groupText(all: Scored[], before: string | undefined): string {
  const [first] = all as [Scored];
  const context = contextOf(all.at(-1)!);
  const isOwnLabel = all.length > 1 && first.text === context;
  const isNeeded = context !== "" && !all.every(namesSubject) && (context !== before || !first.entry.date);
  const short = isNeeded && `*${escaped(clipped(context, before === undefined ? LONG_LABEL_WORDS : LABEL_WORDS))}*`;
  const name = isOwnLabel ? wordsOf(first) : short;
  const label = [first.entry.date && `**${first.entry.date}**`, name].filter(Boolean).join(" ");
  const said = all.slice(Number(isOwnLabel)).map((line) => `${wordsOf(line)} ${citationOf([line])}`);
  const isOneLine = said.length === 1 && !isOwnLabel;
  return isOneLine ? `- ${label}: ${said[0]}` : `- ${label}\n${said.map((each) => `  - ${each}`).join("\n")}`;
}

function sectionText({ title, lines }: Section, above: Scored | undefined): string {
  const groups: Scored[][] = [];
  for (const line of lines) {
    const open = groups.at(-1);
    const last = open?.at(-1);
    const isUnder =
      last?.entry === line.entry && (contextOf(line) === contextOf(last) || contextOf(line) === last.text);
    // A label opens a group of its own.
    if (isUnder && open!.length > 1 && contextOf(line) === last.text) groups.push([open!.pop()!, line]);
    else if (isUnder) open!.push(line);
    else groups.push([line]);
  }
  const texts = groups.map((group, at) => {
    const before = groups[at - 1]?.at(-1) ?? above;
    return groupText(group, before && contextOf(before));
  });
  return [title, texts.join("\n")].filter(Boolean).join("\n\n");
}

/** Lines that follow each other in their passage are one quotation. A heading over a quoted line is none. */
function runsOf(lines: Scored[]): Scored[][] {
  const runs: Scored[][] = [];
  for (const [at, line] of lines.entries()) {
    if (line.kind === "heading" && lines[at + 1]?.entry === line.entry && contextOf(lines[at + 1]!) === line.text)
      continue;
    const last = runs.at(-1)?.at(-1);
    const between =
      last?.from === line.from && last.end <= line.start && line.from.noteText.slice(last.end, line.start);
    if (between !== false && !/\p{L}{2}/u.test(between)) runs.at(-1)!.push(line);
    else runs.push([line]);
  }
  return runs;
}

export function renderSpread(
  spread: Spread,
): Required<Pick<AskResult, "answer" | "sources" | "citations" | "quotes">> & Pick<AskResult, "basedOn"> {
  const { finding, closing, isList } = spread;
  const sections = spread.sections.filter(({ lines }) => lines.length > 0);
  const lines = sections.flatMap((section) => section.lines);
  const hits = [...new Map(lines.map(({ from }) => [from.passage.id, from.hit]))];
  const quotes = runsOf(lines).map((run) => ({
    text: run.map((line) => wordsOf(line, isList && sections[0]!.lines.includes(line))).join("\n"),
    source: hits.findIndex(([id]) => id === run[0]!.from.passage.id),
  }));
  const texts = sections.map((section, at) =>
    isList && section === spread.sections[0]
      ? listText(section.lines)
      : sectionText(section, sections[at - 1]?.lines.at(-1)),
  );
  return {
    answer: [finding, ...texts, closing].filter(Boolean).join("\n\n"),
    sources: hits.map(([, hit]) => ({ ...hit, cited: true })),
    citations: quotes.map(({ text, source }) => ({ claim: text, source, verdict: "supported", quote: text })),
    quotes,
    basedOn: basedOn(spread, lines),
  };
}
