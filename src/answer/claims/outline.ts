/** Reads a source into sentences and rows, each with what it stands under: headings, lead-ins, parent items, a speaker. */
import { detectLanguage } from "../../language/analyse.ts";
import type { Language } from "../../language/languages.ts";
import { sentencesOf, withoutMarkup } from "../../language/sentences.ts";
import type { Hit } from "../../types.ts";
import { relativeDates } from "./figures.ts";
import { type Phrase, phraseOf } from "./phrase.ts";

export type SourceText = Pick<Hit, "text" | "title" | "heading" | "path" | "date">;

/** A `speaker` is any short label before a colon: only the other labels can tell "Ann:" from "Note:". */
export type Role = "heading" | "lead-in" | "item" | "row" | "sentence" | "speaker" | "question";
export type Part = Phrase & { role: Role };

export type Statement = {
  /** As written. */
  quote: string;
  own: Part;
  /** Outermost first. */
  context: Part[];
  /** The sentences around it in its paragraph or list item. */
  neighbours: Part[];
};

export type Outline = {
  language: Language;
  /** What is true of all of it. */
  title: Phrase;
  date: Phrase;
  path: Phrase;
  statements: Statement[];
  /** How many items each of its lists and tables has. */
  counts: number[];
};

/** A heading, paragraph, list item, table row, field or line of code. A heading's `depth` is its level. */
type Block = { role: Role; text: string; depth: number; columns?: string[] };

const BULLET = /^(?:[-*+•]|\d{1,3}[.)])(?: +|$)/;
const CHECKBOX = /^\[([ xX])\] /;
const FIELD = /^[\w-]+::? /;
const FIELDS = /^[^:;]{1,40}: [^;]*; [^:;]{1,40}: /;
const RULE = /^[-=*_|: ]{3,}$/;
const SPEAKER =
  /^(?:[[(]?[\d:]{4,8}[\])]? )?@?(\p{Lu}[\p{L}.'’-]*(?: \p{Lu}[\p{L}.'’-]*){0,2})(?: \([^()]{1,40}\))?(?::| [-–—]>?) +(?=\S)/u;
/** Minutes are also taken as "- Ann, we should wait". */
const ITEM_SPEAKER = /^(\p{Lu}\p{Ll}+), (?=\p{Ll}|I\b)/u;
/** Lead-ins stand under every heading, and list items under both. */
const [LEAD_IN_DEPTH, ITEM_DEPTH] = [7, 8];
const DEEPEST_CONTEXT = 8;
const NEIGHBOURS = 4;
/** In characters, as written and as clean text. Comparing a statement takes time by the square of its length. */
const [LONGEST_QUOTE, LONGEST_TEXT] = [2000, 1000];

/** The words that a reader sees. */
export function cleanText(text: string): string {
  return withoutMarkup(text.replace(BULLET, "").replace(CHECKBOX, ""))
    .replace(/<\/?[a-z][^<>]{0,2000}>|\bhttps?:\/\/\S+|\(\([\da-f-]{36}\)\)|#\+(?:BEGIN|END)_\w+|\\(?=\W)/gi, "")
    .replace(/(?<!\w)([*_])(\S[^*_]{0,200})\1(?!\w)/g, "$2")
    .replace(/:: /g, ": ")
    .replace(/ +/g, " ")
    .trim();
}

function cellsOf(row: string): string[] {
  const cells = /^<tr\b/i.test(row)
    ? row.split(/<t[dh]\b[^<>]*>/i).slice(1)
    : row.replace(/^\||\|$/g, "").split(/(?<!\\)\|/);
  return cells.map(cleanText);
}

function blocksOf(text: string): Block[] {
  const lines = text.split("\n");
  const blocks: Block[] = [];
  let [open, columns, fenced]: [Block | undefined, string[] | undefined, boolean] = [undefined, undefined, false];
  for (const [at, written] of lines.entries()) {
    const line = written.trim().replace(/^(?:> ?)+/, "");
    const bare = line.replace(BULLET, "");
    const indent = written.replaceAll("\t", "    ").search(/\S/);
    const next = lines[at + 1]?.trim() ?? "";
    const isUnderlined = !open && /^[-=]{3,}$/.test(next) && !FIELD.test(line);
    const level = /^(#{1,6}) /.exec(bare)?.[1]?.length ?? (isUnderlined ? 2 : 0);
    const isRow = /^(?:\||<tr\b)/i.test(bare) || (line.includes("|") && (columns !== undefined || RULE.test(next)));
    const add = (role: Role, depth = ITEM_DEPTH + indent): Block => {
      blocks.push({ role, text: written, depth, columns });
      return blocks.at(-1)!;
    };
    const previous: Block | undefined = open;
    open = undefined;
    if (!isRow) columns = undefined;
    if (/^(?:```|~~~)/.test(bare)) fenced = !fenced;
    else if (bare === "" || RULE.test(line)) continue;
    else if (fenced || FIELDS.test(line)) add("row");
    else if (isRow && (RULE.test(next) || /<th\b/i.test(line))) columns = cellsOf(bare);
    else if (isRow) add("row");
    else if (level > 0 && line === bare) add("heading", level);
    else if (line !== bare) open = add("item");
    else if (/^\*\*[^*]+\*\*:?$/.test(line) && !previous) add("heading", LEAD_IN_DEPTH - 0.5);
    else if (previous && !FIELD.test(line) && !SPEAKER.test(cleanText(line))) {
      previous.text += `\n${written}`;
      open = previous;
    } else open = indent > 0 ? add("item") : add("sentence", LEAD_IN_DEPTH);
  }
  return blocks;
}

/** The marks of a quotation end no sentence. Text that never ends one, as a raw transcript, is cut at spaces. */
function quotesOf({ role, text }: Block): string[] {
  if (role === "row" || role === "heading") return [text.trim()];
  const unmarked = text.replace(/^[ \t>]+|\r/gm, (marks) => " ".repeat(marks.length));
  return sentencesOf(unmarked).flatMap(({ start, end }) => piecesOf(text.slice(start, end), LONGEST_QUOTE));
}

function piecesOf(text: string, longest: number): string[] {
  return text.length <= longest
    ? [text]
    : text.match(new RegExp(`\\S.{0,${longest}}(?=\\s|$)|\\S{1,${longest}}`, "gs"))!;
}

/** Each cell is led by its column's name, as the reader of CSV files writes them. */
function rowText(row: string, columns?: string[]): string {
  if (!columns && !row.startsWith("|")) return cleanText(row);
  return cellsOf(row.replace(BULLET, ""))
    .flatMap((cell, at) => (cell ? `${columns?.[at] ? `${columns[at]}: ` : ""}${cell}` : []))
    .join("; ");
}

function countsOf(blocks: Block[]): number[] {
  const counts: number[] = [];
  let running = new Map<number, number>();
  for (const { role, depth } of blocks) {
    for (const [deeper, count] of running) if (deeper > depth) counts.push(count);
    running = new Map([...running].filter(([each]) => each <= depth));
    if (role !== "sentence") running.set(depth, (running.get(depth) ?? 0) + 1);
  }
  return [...counts, ...running.values()];
}

/** A line such as "Rejected from:" or "Board" introduces the list or table under it. A field introduces nothing. */
function isLeadIn(text: string): boolean {
  return /:$/.test(text) ? !/^[a-z_-]+:$/.test(text) : /^[^:.!?]{1,60}$/.test(text);
}

type PartMaker = (role: Role, clean: string) => Part;

/** A block's sentences, each with its quote, and what is said of all of them: a task's state, and its speaker. */
function readBlock(
  block: Block,
  part: PartMaker,
): { sentences: { quote: string; own: Part }[]; task: Part[]; speaker: Part[] } {
  const { role, text, columns } = block;
  const clean = quotesOf(block).map((quote) => ({
    quote,
    text: role === "row" ? rowText(quote, columns) : cleanText(quote),
  }));
  const first = role === "row" || role === "heading" ? "" : (clean[0]?.text ?? "");
  const label = SPEAKER.exec(first) ?? (role === "item" ? ITEM_SPEAKER.exec(first) : null);
  if (label) clean[0]!.text = first.slice(label[0].length);
  const tick = CHECKBOX.exec(text.trim().replace(BULLET, ""))?.[1];
  return {
    sentences: clean.flatMap((each) =>
      piecesOf(each.text, LONGEST_TEXT).map((piece) => ({ quote: each.quote, own: part(role, piece) })),
    ),
    task: tick ? [part("lead-in", tick === " " ? "Unfinished task" : "Done")] : [],
    speaker: label ? [part("speaker", label[1]!)] : [],
  };
}

export function outlineOf({ text, title, heading, path, date }: SourceText): Outline {
  const language = detectLanguage(text);
  const part: PartMaker = (role, clean) => ({
    role,
    ...phraseOf(clean, language, date ? relativeDates(clean, date) : []),
  });
  const blocks = blocksOf(text);
  // A source may start in the middle of a section, under headings that it does not show.
  const shown = new Set(blocks.filter(({ role }) => role === "heading").map((block) => cleanText(block.text)));
  const unseen = heading.split(" > ").filter((each) => each !== "" && !shown.has(cleanText(each)));
  let parents = unseen.map((each, at) => ({ depth: at + 1, parts: [part("heading", cleanText(each))] }));
  let question: Part[] = [];
  const statements: Statement[] = [];
  for (const block of blocks) {
    const { role, depth } = block;
    const { sentences, task, speaker } = readBlock(block, part);
    const isSpoken = speaker.length > 0;
    parents = parents.filter((parent) => parent.depth < depth);
    // A reply has its own speaker only, though it is indented under another's words, and is about what was just asked.
    const above = parents.flatMap(({ parts }) => parts).filter((each) => !isSpoken || each.role !== "speaker");
    const context = [...above.slice(-DEEPEST_CONTEXT), ...(isSpoken ? question : []), ...task, ...speaker];
    const parts = sentences.map(({ own }) => own);
    for (const [at, { quote, own }] of sentences.entries()) {
      const neighbours = parts.slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS + 1).filter((each) => each !== own);
      if (own.terms.length > 0) statements.push({ quote, own, context, neighbours });
    }
    const last = parts.at(-1);
    question = isSpoken && last?.text.endsWith("?") ? [{ ...last, role: "question" }] : [];
    if (!last || role === "row") continue;
    if (role !== "sentence") parents.push({ depth, parts: [...speaker, parts[0]!] });
    else if (isLeadIn(last.text)) parents.push({ depth, parts: [{ ...last, role: "lead-in" }] });
  }
  const phrase = (about: string): Phrase => phraseOf(about, language);
  const about = { title: phrase(title), date: phrase(date ?? ""), path: phrase(path.replaceAll("/", " / ")) };
  return { language, ...about, statements, counts: countsOf(blocks) };
}
