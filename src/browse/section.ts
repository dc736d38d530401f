/** The part of a note that a link's `#heading` or `#^block` names. */

import { BULLET, firstOfItem, lastOfItem } from "../document/bullets.ts";
import type { Line } from "../document/lines.ts";
import type { Heading, Range } from "../document/outline.ts";
import { nameKey } from "../language/fold.ts";
import type { StoredPassage } from "../store/documents.ts";
import { type NoteLines, noteLines } from "./note-lines.ts";

type Section = Range & { name: string };

/** Links drop or replace a heading's punctuation, each app in its own way: `Q&A: plans` is `qa-plans` on GitHub. */
function headingKey(heading: string): string {
  return nameKey(heading).replace(/[ #]/g, "") || heading.trim();
}

function byHeadings(headings: Heading[], length: number): Section[] {
  const open: (Section & { depth: number })[] = [];
  return headings.map(({ start, depth, text }) => {
    while ((open.at(-1)?.depth ?? 0) >= depth) open.pop()!.end = start;
    open.push({ start, end: length, name: text, depth });
    return open.at(-1)!;
  });
}

/** In Logseq a heading is a bullet, and its section is that bullet's children. */
function byBullets(lines: Line[]): Section[] {
  return lines.flatMap(({ text, start }, at) => {
    const name = /^\s*- #{1,6} (.+)/.exec(text)?.[1];
    return name ? { name, start, end: lines[lastOfItem(lines, at)]!.end } : [];
  });
}

/** A format without lines keeps its headings only in its passages. */
function byPassages(passages: StoredPassage[]): Section[] {
  const sections: Section[] = [];
  let open: Section[] = [];
  for (const { heading, start, end } of passages) {
    const names = heading === "" ? [] : heading.split(" > ");
    const differs = names.findIndex((name, at) => open[at]?.name !== name);
    open = open.slice(0, differs < 0 ? names.length : differs);
    for (const name of names.slice(open.length)) open.push(sections[sections.push({ name, start, end }) - 1]!);
    for (const section of open) section.end = end;
  }
  return sections;
}

function findBlock({ syntax, lines, headings }: NoteLines, text: string, id: string): Range | null {
  const ends = (line: Line, marker: RegExp): boolean => marker.exec(line.text.trimEnd())?.[1]?.toLowerCase() === id;
  const at = lines.findIndex((line) => ends(line, /(?:(?<!\S)\^|\]\]\^|\bid:: +|:id: +)([\w-]+)$/i));
  if (at < 0) return null;
  const { start, end } = lines[at]!;
  if (syntax === "org") {
    return byHeadings(headings, text.length).findLast((each) => each.start <= start) ?? { start: 0, end: text.length };
  }
  // The id of a table, a quotation, a list or a code block stands on a line of its own after it.
  if (/^\^\S+\s*$/.test(lines[at]!.text)) {
    const before = text.slice(0, start).trimEnd();
    const fence = /(?:```|~~~)$/.exec(before);
    const from = fence ? before.lastIndexOf(`\n${fence[0]}`, fence.index - 2) + 1 : before.lastIndexOf("\n\n") + 1;
    return { start: text[from] === "\n" ? from + 1 : from, end };
  }
  const first = firstOfItem(lines, at);
  const last = BULLET.test(lines[first]!.text) ? Math.max(at, lastOfItem(lines, first)) : at;
  return { start: lines[first]!.start, end: lines[last]!.end };
}

export type Anchored = { path: string; text: string; passages: StoredPassage[] };

function sectionsOf({ path, text, passages }: Anchored): Section[] {
  const note = noteLines(path, text);
  if (!note) return byPassages(passages);
  return [...byHeadings(note.headings, text.length), ...byBullets(note.lines)].sort((a, b) => a.start - b.start);
}

export function headingsOf(note: Anchored): string[] {
  return sectionsOf(note).map(({ name }) => name);
}

/** `anchor` is `^id`, a heading, or headings inside one another with `#` between them. */
export function findAnchor(note: Anchored, anchor: string): Range | null {
  let found: Range | null | undefined;
  if (anchor.startsWith("^")) {
    const lines = noteLines(note.path, note.text);
    found = lines && findBlock(lines, note.text, anchor.slice(1).toLowerCase());
  } else {
    const sections = sectionsOf(note);
    const inside = (outer: Range | undefined, name: string): Range | undefined =>
      outer &&
      sections.find(
        (each) => each.start >= outer.start && each.end <= outer.end && headingKey(each.name) === headingKey(name),
      );
    const whole = { start: 0, end: note.text.length };
    found = inside(whole, anchor) ?? anchor.split(/#| > /).reduce(inside, whole);
  }
  return found
    ? { start: found.start, end: found.start + note.text.slice(found.start, found.end).trimEnd().length }
    : null;
}
