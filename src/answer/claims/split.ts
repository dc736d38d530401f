/** Cuts an answer into the sentences that state facts, each with the names that it cites. */

import type { Block } from "../../document/blocks.ts";
import { listDepth } from "../../document/blocks.ts";
import { type Cited, findBrackets, type Named } from "../../document/citations.ts";
import { plainText } from "../../document/inline.ts";
import { parseBlocks } from "../../document/markdown.ts";
import { sentencesOf } from "../../language/sentences.ts";
import { amountsOf, unitOf } from "./amounts.ts";
import { unshownPlace } from "./places.ts";
import { headsOpinion, statesFact } from "./statements.ts";

export type Claim = { text: string; cited: Cited[] };

/** A paragraph, list item, table row or heading. `around` is what a heading, lead-in or closing line cites for it. */
type Part = {
  kind: "heading" | "lead-in" | "sources" | "item" | "paragraph";
  text: string;
  /** How deep it is in a list; 0 outside one. A row counts as an item. */
  depth: number;
  cited: Cited[];
  around: Cited[];
};
type CitedBy = (piece: string) => Cited[];

// Each citation is replaced by a number between two private-use characters, so that its dots end no sentence.
const MARK = / ?\ue000(\d+)\ue001/g;
const ONLY_SOURCES =
  /^[^\p{L}\p{N}]*(?:(?:sources?|see|kaynak(?:lar)?|quellen?|fuentes?|font[ei]s?)[^\p{L}\p{N}]*)?$/iu;
/** A few words in bold with no figure, such as "**Key decision.**", name a subject and claim nothing. */
const LABEL = /^ *(?:[-*+•] |\d+[.)] )?\*\*[^*\d ]+(?: [^*\d ]+){0,3}\*\*:?$/;
const AFTER_BUT =
  /(?:[,;] (?:but|only that|though|although)|;) (?:(?:they|it) (?:do(?:es)? |only )?(?:says?|mentions?|states?|notes?) (?:that )?)?(.*\d.*)/;

function marked(answer: string, sources: Named[]): { text: string; marks: Cited[][] } {
  const clean = answer
    .replace(/[\ue000\ue001\t]|\r/g, " ")
    .replace(/ {9,}/g, " ".repeat(8))
    .replace(/ +$/gm, "")
    .replace(/\n{3,}/g, "\n\n");
  const brackets = findBrackets(clean, sources);
  let text = "";
  let from = 0;
  for (const [at, { start, end }] of brackets.entries()) {
    text += `${clean.slice(from, start)}\ue000${at}\ue001`;
    from = end;
  }
  // A citation after the full stop belongs to the sentence before it.
  text = (text + clean.slice(from)).replace(
    /([.!?。]["”’*]{0,3})((?:\n? *\ue000\d+\ue001)+)(?!,|:)\.?/g,
    (_, stop, marks) => marks.replace("\n", "") + stop,
  );
  return { text, marks: brackets.map(({ cited }) => cited) };
}

function kindOf({ kind }: Block, text: string, isLast: boolean): Part["kind"] {
  const bare = text.replace(MARK, "").trim();
  if (ONLY_SOURCES.test(bare) && text.includes("\ue000")) return "sources";
  if (kind === "heading" || /^\*\*[^*\ue000]+\*\*:?$/.test(text.trim())) return "heading";
  if (LABEL.test(bare) || /[:：]\**$/.test(bare)) return "lead-in";
  if (kind === "item" || kind === "row") return "item";
  // A short line with no stop, and more to come, is a heading without its marks.
  return !isLast && /^[\p{L} ]{1,50}$/u.test(text) ? "heading" : "paragraph";
}

/** A heading cites for its section, a lead-in for its list, and a line of citations alone for what came before it. */
function shareCitations(blocks: Part[]): void {
  let section: Cited[] = [];
  let lead: Part | undefined;
  let waiting: Part[] = [];
  for (const block of blocks) {
    if (block.kind === "sources") for (const each of waiting) each.around = block.cited;
    if (block.kind === "heading") section = block.cited;
    const led = lead && block.depth > lead.depth;
    block.around = led ? lead!.cited : section;
    if (!led) lead = block.cited.length > 0 && (block.kind === "lead-in" || block.kind === "item") ? block : undefined;
    if (block.kind === "heading" || block.cited.length > 0) waiting = [];
    else waiting.push(block);
  }
}

function partsOf(text: string, citedBy: CitedBy): Part[] {
  const blocks = parseBlocks(text).filter(
    ({ kind, isHeader, start, textStart }) => !isHeader && (kind !== "code" || start === textStart),
  );
  const parts = blocks.map((block, at): Part => {
    const written = text.slice(block.textStart, block.textEnd);
    const depth = listDepth(block) + Number(block.kind === "row");
    return {
      kind: kindOf(block, written, at === blocks.length - 1),
      text: written,
      depth,
      cited: citedBy(written),
      around: [],
    };
  });
  shareCitations(parts);
  return parts;
}

/** Models often cite once for several sentences: at the end of the last, or as in "According to […], …" in the first. */
function citedSentences(block: Part, citedBy: CitedBy): { text: string; own: Cited[]; cited: Cited[] }[] {
  let opened = block.around;
  const sentences = sentencesOf(block.text).map(({ text }) => {
    const own = citedBy(text);
    if (/^[^\ue000]{0,30}\ue000\d+\ue001,? \p{L}/u.test(text)) opened = own;
    return { text: text.replace(MARK, ""), own, cited: opened };
  });
  let closing: Cited[] = [];
  for (const sentence of sentences.toReversed()) {
    if (sentence.own.length > 0) closing = sentence.own;
    sentence.cited = [...new Set([...(sentence.own.length > 0 ? [] : sentence.cited), ...closing])];
  }
  return sentences;
}

/** A heading or a bold line with a price or a "20k" in it states a fact. */
function hasMeasure(text: string): boolean {
  return amountsOf(text, true).some(
    ({ amount, loose }) => !loose && (amount.scaled || unitOf(amount)?.system === "money"),
  );
}

function plain(sentence: string): string {
  return plainText(sentence, Number.POSITIVE_INFINITY)
    .replace(/ ?(?:\(\)|\[\])(?=[\s.,;]|$)/g, "")
    .replace(/^[|•] ?|(?: ?\|)+$/g, "");
}

/** `cited` is every name that the answer cites, in a claim or not. */
export function claimsOf(answer: string, sources: Named[]): { claims: Claim[]; cited: Cited[] } {
  const { text, marks } = marked(answer, sources);
  const citedBy: CitedBy = (piece) => [...piece.matchAll(MARK)].flatMap(([, at]) => marks[Number(at)]!);
  const claims: Claim[] = [];
  let inOpinion = false;
  const parts = partsOf(text, citedBy);
  for (const block of parts) {
    if (block.kind === "heading") inOpinion = headsOpinion(block.text);
    const opinion = inOpinion || headsOpinion(/^[^:]{1,30}:/.exec(block.text)?.[0] ?? "");
    for (const { text: written, own, cited } of citedSentences(block, citedBy)) {
      const claim = plain(written);
      const introduces = LABEL.test(written) || (/[:：]$/.test(claim) && !(own.length > 0 && /\d/.test(claim)));
      const isProse =
        block.kind === "heading"
          ? hasMeasure(claim) && (cited.length > 0 || claim.endsWith("."))
          : block.kind !== "sources" && !introduces;
      // A view is not made a claim by the citation of a sentence near it.
      const counts =
        isProse && statesFact(claim, { cites: own.length > 0, covered: !opinion && cited.length > 0, opinion });
      const invented = own.filter((each) => each.sources.length === 0 || unshownPlace(each, sources));
      // "The notes do not say why, but it cost 90k" states a figure all the same.
      const [, rest = ""] = (isProse && own.length > 0 && AFTER_BUT.exec(claim)) || [];
      if (counts) claims.push({ text: claim, cited });
      else if (statesFact(rest, { cites: true, covered: true, opinion })) claims.push({ text: rest, cited });
      else if (invented.length > 0) claims.push({ text: claim, cited: invented });
    }
  }
  return { claims, cited: parts.flatMap(({ cited }) => cited) };
}
