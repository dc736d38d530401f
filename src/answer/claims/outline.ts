/** Reads a source into sentences and rows, each with what it stands under: headings, lead-ins, parent items, a speaker. */

import type { Block, BlockText } from "../../document/blocks.ts";
import { blocksIn, listDepth } from "../../document/blocks.ts";
import { plainText, speakerLabel, withoutQuoteMarks } from "../../document/inline.ts";
import { parseNote } from "../../document/note.ts";
import type { Range } from "../../document/ranges.ts";
import { namedValues } from "../../document/units.ts";
import { DATA, type LanguageCode } from "../../language/all.ts";
import { detectLanguage } from "../../language/analyse.ts";
import { type Identity, identify } from "../../language/identify.ts";
import type { Language } from "../../language/languages.ts";
import { sentencesOf } from "../../language/sentences.ts";
import type { Hit } from "../../types.ts";
import { relativeDates } from "./figures.ts";
import { type Phrase, phraseOf } from "./phrase.ts";

export type SourceText = Pick<Hit, "text" | "title" | "heading" | "path" | "date">;

export type Located = BlockText & { range: Range };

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
  /** What its own words show of its language. */
  identity: Identity;
  /** The language that its figures were read in. */
  readIn: LanguageCode | undefined;
  /** The same, taken to be in this language. */
  as(code: LanguageCode): Outline;
  /** What is true of all of it. */
  title: Phrase;
  date: Phrase;
  path: Phrase;
  statements: Statement[];
  /** How many items each of its lists and tables has. */
  counts: number[];
};

/** A block as the check sees it. A heading's `depth` is its level. */
type Placed = { role: Role; depth: number; block: Block };

/** Minutes are also taken as "- Ann, we should wait". */
const ITEM_SPEAKER = /^(\p{Lu}\p{Ll}+), (?=\p{Ll}|I\b)/u;
/** Lead-ins stand under every heading, and list items under both. */
const [LEAD_IN_DEPTH, ITEM_DEPTH] = [7, 8];
const STATES = { open: "Unfinished task", done: "Done", cancelled: "Cancelled task" };
const DEEPEST_CONTEXT = 8;
const NEIGHBOURS = 4;
/** In characters, as written and as clean text. Comparing a statement takes time by the square of its length. */
const [LONGEST_QUOTE, LONGEST_TEXT] = [2000, 1000];

/** Addresses say nothing that a claim could repeat. */
function cleanText(text: string): string {
  return plainText(text.replace(/(?<!\]\()\bhttps?:\/\/[^\s)\]]+/g, ""));
}

function placeOf(text: string, block: Block): Placed {
  const { kind, level, parent } = block;
  const nested = ITEM_DEPTH + listDepth(block);
  if (kind === "heading") return { block, role: "heading", depth: level! };
  if (kind === "row" || kind === "code") return { block, role: "row", depth: nested + 1 };
  if (kind === "item") return { block, role: "item", depth: nested };
  if (parent?.kind === "item") return { block, role: "item", depth: nested + 1 };
  const isBold = /^\*\*[^*]+\*\*:?$/.test(text.slice(block.textStart, block.textEnd));
  return isBold
    ? { block, role: "heading", depth: LEAD_IN_DEPTH - 0.5 }
    : { block, role: "sentence", depth: LEAD_IN_DEPTH };
}

/** Each sentence, row or line of code as written and as clean text. Text that never ends a sentence is cut at spaces. */
function quotesOf({ text, range }: Located, { block, role }: Placed): { quote: string; text: string }[] {
  const [from, to] = [Math.max(block.textStart, range.start), Math.min(block.textEnd, range.end)];
  const written = text.slice(from, to);
  if (block.kind === "code") return written.split("\n").map((line) => ({ quote: line.trim(), text: cleanText(line) }));
  const lead = text.slice(Math.max(block.start, range.start), from);
  if (block.kind === "row" || (block.fields && block.kind === "field"))
    return [{ quote: written, text: cleanText(namedValues(text, block)) }];
  const sentences =
    role === "heading"
      ? [written]
      : sentencesOf(withoutQuoteMarks(written)).map(({ start, end }) => written.slice(start, end));
  return sentences
    .flatMap((each) => piecesOf(each, LONGEST_QUOTE))
    .map((quote, at) => ({
      quote: (at === 0 && written.startsWith(quote) ? lead : "") + quote,
      text: cleanText(quote),
    }));
}

function piecesOf(text: string, longest: number): string[] {
  return text.length <= longest
    ? [text]
    : text.match(new RegExp(`\\S.{0,${longest}}(?=\\s|$)|\\S{1,${longest}}`, "gs"))!;
}

function countsOf(blocks: Placed[]): number[] {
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
  source: Located,
  placed: Placed,
  part: PartMaker,
): { sentences: { quote: string; own: Part }[]; task: Part[]; speaker: Part[] } {
  const { role, block } = placed;
  const clean = quotesOf(source, placed);
  const first = role === "row" || role === "heading" ? "" : (clean[0]?.text ?? "");
  const [opening, name] = (role === "item" && ITEM_SPEAKER.exec(first)) || [];
  const written = speakerLabel(first, block.speaker) ?? (name ? { name, length: opening!.length } : undefined);
  if (written) clean[0]!.text = first.slice(written.length);
  // A chat's reply, or a source that begins within a turn, has a speaker and no label.
  const label = written ?? (block.speaker ? { name: block.speaker } : undefined);
  const status = block.task?.status;
  return {
    sentences: clean.flatMap((each) =>
      piecesOf(each.text, LONGEST_TEXT).map((piece) => ({ quote: each.quote, own: part(role, piece) })),
    ),
    task: status ? [part("lead-in", STATES[status])] : [],
    speaker: label ? [part("speaker", label.name)] : [],
  };
}

/** `located` is the source's place in its document. Without it, its text is read as a note of its own. */
export function outlineOf(sourceText: SourceText, located?: Located, assumed?: LanguageCode): Outline {
  const { text, title, heading, path, date } = sourceText;
  const source = located ?? { text, blocks: parseNote(text).blocks, range: { start: 0, end: text.length } };
  const identity = identify(text);
  const detected = detectLanguage(text);
  const readIn =
    assumed ?? (identity === "unknown" ? undefined : (identity ?? (detected === "other" ? undefined : detected)));
  const language = readIn === undefined ? detected : DATA[readIn].script ? "other" : readIn;
  const part: PartMaker = (role, clean) => ({
    role,
    ...phraseOf(clean, language, readIn, date ? relativeDates(clean, date, readIn ?? null) : []),
  });
  const blocks = blocksIn(source.blocks, source.range)
    .filter(({ kind, isHeader, isHidden }) => !isHidden && !(kind === "row" && isHeader))
    .map((block) => placeOf(source.text, block));
  // A source may start in the middle of a section, under headings that it does not show.
  const shown = new Set(blocks.map(({ block }) => cleanText(block.name ?? "")));
  const unseen = heading.split(" > ").filter((each) => each !== "" && !shown.has(cleanText(each)));
  let parents = unseen.map((each, at) => ({ depth: at + 1, parts: [part("heading", cleanText(each))] }));
  let question: Part[] = [];
  const statements: Statement[] = [];
  for (const block of blocks) {
    const { role, depth } = block;
    const { sentences, task, speaker } = readBlock(source, block, part);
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
  const phrase = (about: string): Phrase => phraseOf(about, language, readIn);
  const about = { title: phrase(title), date: phrase(date ?? ""), path: phrase(path.replaceAll("/", " / ")) };
  const others = new Map<LanguageCode, Outline>();
  const as = (code: LanguageCode): Outline =>
    others.getOrInsertComputed(code, () => outlineOf(sourceText, located, code));
  return { language, identity, readIn, as, ...about, statements, counts: countsOf(blocks) };
}
