/** Chooses the unbroken stretches that are likeliest to contain the answer, for the fewest words. */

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
/** How much of a piece's chance also speaks for the next: where it is cut off, and where it may only state the problem. */
const CARRIED = { unfinished: 0.6, explained: 0.25 };

/** The words most like a question often only lead up to its answer. Items and rows side by side are separate matters. */
function carried(before: Piece, { from, units: [first] }: Piece, isFact: boolean): number {
  const last = before.units.at(-1)!;
  if (from !== before.from || last.kind === "field") return 0;
  if (first!.isCut?.before || /[:?：？]$/.test(last.text)) return isFact ? CARRIED.explained : CARRIED.unfinished;
  if (isFact) return 0;
  if (first!.kind === "code" || /\d/.test(first!.marker ?? "")) return CARRIED.unfinished;
  const isApart = first!.kind === "row" || (first!.marker !== undefined && first!.depth <= before.units[0]!.depth);
  return isApart ? 0 : CARRIED.explained;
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

/** The best first. `all` is in reading order. The first stretch is one that `leads`, if any does. */
export function chooseStretches(all: Weighed[], isFact: boolean, leads: (piece: Piece) => boolean): Weighed[][] {
  const worths: number[] = [];
  for (const [at, piece] of all.entries())
    worths.push(piece.chance + (at > 0 ? carried(all[at - 1]!, piece, isFact) * worths[at - 1]! : 0));
  const gain = ({ worth, words }: Run): number => worth - COST * (words + FRAME);
  const ranked = (weights: number[], most: number): Run[] =>
    runsOf(all, weights, most).sort((a, b) => gain(b) - gain(a));
  // What is carried only lengthens a stretch: which passage leads is decided by the chances themselves.
  const chances = all.map(({ chance }) => chance);
  const plain = ranked(chances, MOST_WORDS.first);
  const core = plain.find(({ pieces }) => leads(pieces[0]!)) ?? plain[0];
  if (!core) return [];
  const best = core.pieces.reduce((most, each) => (each.chance > most.chance ? each : most));
  const chosen = [ranked(worths, MOST_WORDS.first).find(({ pieces }) => pieces.includes(best))!];
  let left = MOST_WORDS.all - 2 * FRAME - chosen[0]!.words;
  for (const run of ranked(chances, MOST_WORDS.other)) {
    if (chosen.length > MOST_OTHERS || gain(run) <= 0) break;
    const shown = chosen.flatMap(({ pieces }) => pieces);
    // A field speaks of its own note, so the same one in two notes is two facts.
    const repeats = (piece: Weighed): boolean =>
      shown.some((other) => other === piece || (other.text === piece.text && piece.units[0]!.kind !== "field"));
    if (run.worth < LEAST_SHARE * core.worth || run.words + FRAME > left || run.pieces.some(repeats)) continue;
    const [{ from }, lead] = [run.pieces[0]!, best.from];
    if (from.passage.documentId !== lead.passage.documentId && !sharesSubject(from.candidate, lead.candidate)) continue;
    chosen.push(run);
    left -= run.words + FRAME;
  }
  return joined(all, chosen);
}
