/** A passage as its reader sees it: sentences, list items, rows, fields and code, without markup or addresses. */
import { sentencesOf } from "../language/sentences.ts";

export type Unit = {
  kind: "sentence" | "row" | "code" | "field";
  text: string;
  /** Offsets in the note. */
  start: number;
  end: number;
  /** Units of one paragraph, list item, table or code block share it. */
  block: number;
  /** In a list: how deep, from 1, and on an item's first sentence its `-`, `2.`, `☐` or `☑`. */
  depth: number;
  marker?: string;
  /** Who says it, where the paragraph began `Name:` before this sentence. */
  speaker?: string;
  /** The list item that it is nested under. */
  parent?: string;
};

type Range = { start: number; end: number };
type Line = Range & { text: string };

const FRONT_MATTER = /^---[ \t]*\r?\n[\s\S]*?\n(?:---|\.\.\.)[ \t]*(?:\r?\n|$)/;
const FIELD = /^([^\s:#-][^:\n]*):(.*(?:\r?\n[ \t-].*)*)/gm;
const ITEM = /^(\s*)([-*+•]|\d{1,3}[.)])(?:\s+(?:\[([ xX])\]\s+)?|$)/;
const FENCE = /^\s*(?:[-*+] )?(?:```|~~~|#\+(?:BEGIN|END)_(?:SRC|QUERY|EXAMPLE)|\{% ?(?:end)?highlight)/i;
const HEADING = /^\s*(?:- )?#{1,6} /;
const TABLE_RULE = /^\s*\|?(?: *:?-+:? *\|)+(?: *:?-+:? *)?$/;
const PROPERTY = /^\s*(?:- )?([\w.-]+):: /;
/** What an outliner keeps about a block for itself. */
const BOOKKEEPING =
  /^\s*(?:- )?(?:(?:id|collapsed|heading|\w+-at|[\w-]*color|logseq\.[\w.-]+|query-[\w-]+)::|:\w+:\s*$|CLOCK: |#\+\w)/;
const SPEAKER = /^(\p{Lu}[\p{L}.'’-]*(?: \p{Lu}[\p{L}.'’-]*){0,2})(?: \([^()]{1,30}\))?: /u;
/** How far back a passage looks for the table head or list item above it. */
const LOOK_BACK = 6000;
const LONGEST_PARENT = 120;

/** On one line. A link keeps its words, and a bare address its host and the like, up to a length. */
export function withoutMarks(markdown: string): string {
  // Every second piece is code, which is kept as written.
  const pieces = markdown.split(/`+([^`]{1,300})`+/).map((piece, at) => {
    if (at % 2 === 1) return piece.replace(/[*_]/g, (mark) => (mark === "*" ? "\ue002" : "\ue003"));
    return piece
      .replace(/<!--.{0,2000}?-->|\(\([\da-f-]{36}\)\)|\{:[^{}]*\}|\{\{[^{}]*\}\}| \^[\w-]{4,}$/gs, "")
      .replace(/<\/?(?:a|b|br|code|details|div|em|i|iframe|img|kbd|mark|p|span|strong|summary|u|video)\b[^<>]*>/gi, " ")
      .replace(/(?<![(\w])<?https?:\/\/(?:www\.)?([^\s<>)\]]*)>?/g, (_, rest) =>
        rest.length > 50 ? rest.split("/")[0] : rest,
      );
  });
  return pieces
    .join("")
    .replace(/!\[\[[^[\]]*\]\]|!\[[^[\]]*\]\([^()]*\)/g, "")
    .replace(/\[\[(?:[^[\]|]*\|)?([^[\]]*)\]\]/g, "$1")
    .replace(/\[([^[\]]*)\]\((?:[^()]|\([^()]*\))*\)|\[([^[\]]+)\]\[[^[\]]*\]/g, "$1$2")
    .replace(/\*\*|==(?=\S)|(?<=\S)==|\^\^|(?<!\w)__|__(?!\w)/g, "")
    .replace(/(?<![\w*\\])([*_])(?=\S)([^*_]{1,200})\1(?!\w)/g, "$2")
    .replace(/\\(?=[^\w\s])|^\s*(?:> ?)+(?:\[!\w+\][+-]?)?/gm, "")
    .replace(/[\ue002\ue003]/g, (mark) => (mark === "\ue002" ? "*" : "_"))
    .replace(/\s+/g, " ")
    .trim();
}

function fieldsOf(frontMatter: string, within: Range): Unit[] {
  return [...frontMatter.matchAll(FIELD)].flatMap(({ 0: whole, 1: name, 2: written, index }): Unit[] => {
    const values = written!
      .replace(/\n---\s*$/, "")
      .split("\n")
      .map((line) =>
        withoutMarks(line.replace(ITEM, ""))
          .replace(/^\[(.*)\]$/, "$1")
          .replace(/^[|>]-?$|"/g, ""),
      )
      .filter(Boolean);
    const end = Math.min(within.end, index + whole.replace(/\s*\n---\s*$/, "").length);
    if (values.length === 0 || index < within.start || index >= within.end) return [];
    const text = `${name}: ${values.join(/\n\s*- /.test(written!) ? ", " : " ")}`;
    return [{ kind: "field", text, start: index, end, block: 0, depth: 0 }];
  });
}

function linesOf(text: string, { start, end }: Range): Line[] {
  let at = start;
  return text
    .slice(start, end)
    .split("\n")
    .map((line) => {
      const from = at;
      at += line.length + 1;
      return { text: line.trimEnd(), start: from, end: from + line.trimEnd().length };
    });
}

function cellsOf(row: string): string[] {
  return row
    .trim()
    .replace(/^\||\|$/g, "")
    .split(/(?<!\\)\|(?![^[\]]*\]\])/)
    .map(withoutMarks);
}

function sentenceUnits(note: string, range: Range, place: Pick<Unit, "block" | "depth" | "parent" | "marker">): Unit[] {
  const text = note.slice(range.start, range.end);
  let speaker: string | undefined;
  const units = sentencesOf(text).flatMap(({ text: written, start, end }): Unit[] => {
    const plain = withoutMarks(written);
    const opens = SPEAKER.exec(plain)?.[1];
    speaker = opens ?? speaker;
    if (!/[\p{L}\p{N}]/u.test(plain)) return [];
    const at = { start: range.start + start, end: range.start + end };
    return [
      { kind: "sentence", text: plain, ...place, ...at, marker: undefined, speaker: opens ? undefined : speaker },
    ];
  });
  if (units[0]) units[0].marker = place.marker;
  return units;
}

/** Reads from some way before the range, so that what it begins in the middle of is known. */
function markdownUnits(note: string, bodyStart: number, range: Range): Unit[] {
  const from = Math.max(bodyStart, note.lastIndexOf("\n", range.start - LOOK_BACK) + 1);
  const isCut = range.start - from > 2 * LOOK_BACK;
  const lines = linesOf(note, { start: isCut ? range.start : from, end: range.end });
  const units: Unit[] = [];
  let inCode =
    (note.slice(bodyStart, from).match(new RegExp(FENCE.source.replace("\\s*", "[ \\t]*"), "gim"))?.length ?? 0) % 2 ===
    1;
  let items: { indent: number; text: string; number: number }[] = [];
  let columns: string[] = [];
  let block = 0;
  let open: (Range & Parameters<typeof sentenceUnits>[2]) | undefined;
  const close = (): void => {
    if (open && open.end > range.start) units.push(...sentenceUnits(note, open, open));
    open = undefined;
  };
  const place = (): Pick<Unit, "block" | "depth" | "parent"> => ({
    block,
    depth: items.length,
    parent: items.at(-2)?.text,
  });
  for (const [at, { text, start, end }] of lines.entries()) {
    const [lead, indent, bullet, tick] = ITEM.exec(text) ?? [];
    const isRow = /^\s*\|/.test(text);
    const isProse =
      !inCode &&
      !isRow &&
      text.trim() !== "" &&
      ![FENCE, HEADING, BOOKKEEPING, PROPERTY].some((each) => each.test(text));
    if (isProse && open && !bullet) {
      open.end = end;
      continue;
    }
    close();
    if (!inCode && !isRow) block++;
    if (FENCE.test(text)) inCode = !inCode;
    else if (inCode) units.push({ kind: "code", text, start, end, ...place() });
    else if (isRow) {
      const cells = cellsOf(text);
      if (TABLE_RULE.test(lines[at + 1]?.text ?? "")) columns = cells;
      else if (!TABLE_RULE.test(text)) {
        const named = cells.flatMap((cell, column) =>
          cell && columns[column] ? `${columns[column]}: ${cell}` : cell || [],
        );
        units.push({ kind: "row", text: named.join("; "), start, end, ...place() });
      }
    } else if (text.trim() !== "") {
      columns = [];
      const width = indent?.replaceAll("\t", "    ").length ?? (/^\s/.test(text) ? Number.POSITIVE_INFINITY : 0);
      // Markdown counts on from a list's first number, whatever the later items say.
      const before = items.find((item) => item.indent === width)?.number ?? Number.NaN;
      const number = /\d/.test(bullet ?? "") ? before + 1 || Number.parseInt(bullet!, 10) : Number.NaN;
      items = items.filter((item) => item.indent < width);
      const body = text.slice(lead?.length ?? 0);
      if (bullet)
        items.push({
          indent: width,
          number,
          text: withoutMarks(body.slice(0, 4 * LONGEST_PARENT).replace(HEADING, "")).slice(0, LONGEST_PARENT),
        });
      const marker = tick ? (tick === " " ? "☐" : "☑") : bullet?.replace(/[*+•]/, "-").replace(/\d+/, String(number));
      if (isProse) open = { start: start + (lead?.length ?? 0), end, ...place(), marker };
      else if (PROPERTY.test(text) && !BOOKKEEPING.test(text))
        units.push({ kind: "field", text: withoutMarks(body).replace("::", ":"), start, end, ...place() });
    }
  }
  close();
  return units;
}

/** Of the part of a note in `range`. `path` tells source code, which is kept as written, from prose. */
export function unitsOf(note: string, range: Range, path: string): Unit[] {
  const frontMatter = FRONT_MATTER.exec(note)?.[0] ?? "";
  const fields = fieldsOf(frontMatter, range);
  if (range.end <= frontMatter.length) return fields;
  const body = isSource(path)
    ? linesOf(note, range).map((line): Unit => ({ kind: "code", ...line, block: 1, depth: 0 }))
    : markdownUnits(note, frontMatter.length, range);
  const within = body.filter(({ text, start, end }) => text.trim() !== "" && end > range.start && start < end);
  return [...fields, ...within.map((unit) => ({ ...unit, start: Math.max(unit.start, range.start) }))];
}

function isSource(path: string): boolean {
  return /\.(?:[cm]?[jt]sx?|py|go|rs|java|kt|swift|rb|php|c|h|cc|cpp|cs|sh|sql|css|toml|ya?ml|ini)$/i.test(path);
}

/** A line for each block, as a model should read it. */
export function readableText(units: Unit[]): string {
  return units
    .map((unit, at) => {
      const continues = unit.kind === "sentence" && unit.block === units[at - 1]?.block;
      const speaker = at === 0 && unit.speaker ? `${unit.speaker}: ` : "";
      return `${at === 0 ? "" : continues ? " " : "\n"}${speaker}${unit.text}`;
    })
    .join("");
}

/** A text under its title and headings, each said once. */
export function headed(titles: string[], text: string): string {
  const path = [...new Set(titles.flatMap((each) => each.split(" > ")).map(withoutMarks))].filter(Boolean);
  return `${path.join(" > ")}\n${text}`;
}
