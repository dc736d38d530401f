/** Chooses the unbroken stretches that are likeliest to contain the answer, for the fewest words. */

import { citationName } from "../../document/citations.ts";
import { sharesSubject } from "../../search/search.ts";
import type { Piece } from "./pieces.ts";

/** `chance` is the probability that the answer is in it. Those of all pieces add up to 1. */
export type Weighed = Piece & { chance: number };

/** A hundred words are worth reading for this much more chance of the answer. */
const COST = 0.0007;
/** The heading and the citation of a quotation, in words. */
const FRAME = 9;
const MOST_WORDS = { all: 200, first: 160, other: 50 };
const MOST_OTHERS = 2;
/** Another quotation with less than this share of the first one's chance is padding, however short. */
const LEAST_SHARE = 0.03;
/** How much of a piece's worth also speaks for the next, which it may only lead up to. */
const CARRIED = 0.25;
/** The mark of an entry in a bibliography, whose title may be much like the question but says nothing. */
const DOI = /\b10\.\d{4,}\//;
/** A text with this share of the question's subject has, in effect, all of it. */
export const COMPLETE = 0.8;

/** The words most like a question often only state the problem. Items and rows side by side are separate matters. */
function leadsUpTo(before: Piece, { from, units: [first] }: Piece, isFact: boolean): boolean {
  const last = before.units.at(-1)!;
  if (from !== before.from || last.kind === "field") return false;
  if (first!.isCut?.before || /[:?：？]$/.test(last.text)) return true;
  const isSibling = /^\D/.test(first!.marker ?? "") && first!.depth <= before.units[0]!.depth;
  return !isFact && !isSibling && first!.kind !== "row";
}

type Run = { pieces: Weighed[]; worth: number; words: number };

/** Every run within one passage that has at most so many words, or is one piece. */
function runsOf(all: Weighed[], worths: number[], most: number): Run[] {
  return all.flatMap((first, start) => {
    const runs: Run[] = [];
    let [worth, words] = [0, 0];
    for (let end = start; all[end]?.from === first.from; end++) {
      [worth, words] = [worth + worths[end]!, words + all[end]!.words];
      if (words > most && end > start) break;
      runs.push({ pieces: all.slice(start, end + 1), worth, words });
    }
    return runs;
  });
}

/** Stretches that touch become one, in the place of the better. Others of one note keep that note's order. */
function joined(all: Weighed[], chosen: Run[]): Weighed[][] {
  const rank = (piece: Weighed): number => chosen.findIndex(({ pieces }) => pieces.includes(piece));
  const stretches: Weighed[][] = [];
  for (const [at, piece] of all.entries()) {
    if (rank(piece) < 0) continue;
    const open = stretches.at(-1);
    if (open && open.at(-1) === all[at - 1] && open[0]!.from === piece.from) open.push(piece);
    else stretches.push([piece]);
  }
  const [first, ...others] = stretches.sort((a, b) => Math.min(...a.map(rank)) - Math.min(...b.map(rank)));
  const [a, b] = others.map(([piece]) => piece!);
  const isReversed =
    a && b && a.from.passage.documentId === b.from.passage.documentId && a.units[0]!.start > b.units[0]!.start;
  return [first!, ...(isReversed ? others.reverse() : others)];
}

/**
 * Where "led by [[Ines]]" has half of the question, her note may have the rest, though in none of its words. Nothing shows
 * which part of a long note would, so only a short one is taken.
 */
function completes(run: Run, first: Run): boolean {
  const [{ candidate, hit }, lead] = [run.pieces[0]!.from, first.pieces[0]!.from];
  const names = ({ pieces }: Run, title: string): boolean => pieces.some(({ text }) => text.includes(title));
  const isLinked = candidate.via === citationName(lead.hit) && (names(first, hit.title) || names(run, lead.hit.title));
  return isLinked && candidate.document.passages === 1 && lead.candidate.signals.coverage! < COMPLETE;
}

/** An embedded block is also a part of its own note. A field speaks of its note, so the same one in two is two facts. */
function repeats({ from, text, units }: Piece, other: Piece): boolean {
  if (from.passage.documentId !== other.from.passage.documentId)
    return text === other.text && units[0]!.kind !== "field";
  return text.includes(other.text) || other.text.includes(text);
}

/** The best first. `all` is in reading order. */
export function chooseStretches(all: Weighed[], isFact: boolean): Weighed[][] {
  const worths: number[] = [];
  for (const [at, piece] of all.entries())
    worths.push(piece.chance + (at > 0 && leadsUpTo(all[at - 1]!, piece, isFact) ? CARRIED * worths[at - 1]! : 0));
  const gain = ({ worth, words }: Run): number => worth - COST * (words + FRAME);
  const ranked = (most: number): Run[] => runsOf(all, worths, most).sort((a, b) => gain(b) - gain(a));
  const [[first], short] = [ranked(MOST_WORDS.first), ranked(MOST_WORDS.other)];
  if (!first) return [];
  const lead = first.pieces[0]!.from;
  const isAlternative = (run: Run): boolean => {
    const { from } = run.pieces[0]!;
    const isOnSubject =
      from.passage.documentId === lead.passage.documentId || sharesSubject(from.candidate, lead.candidate);
    return gain(run) > 0 && run.worth >= LEAST_SHARE * first.worth && isOnSubject;
  };
  const linked = short.filter((run) => completes(run, first)).sort((a, b) => b.worth - a.worth);
  const chosen = [first];
  let left = MOST_WORDS.all - 2 * FRAME - first.words;
  for (const run of [...short.filter(isAlternative), ...linked.slice(0, 1)]) {
    const shown = chosen.flatMap(({ pieces }) => pieces);
    const isSpare = (piece: Piece): boolean => DOI.test(piece.text) || shown.some((other) => repeats(piece, other));
    if (run.words + FRAME > left || run.pieces.some(isSpare)) continue;
    if (chosen.push(run) > MOST_OTHERS) break;
    left -= run.words + FRAME;
  }
  return joined(all, chosen);
}
