/** Which lines of the best passages are worth an agent's reading? Those most likely to answer, for their length. */

import { type Block, blocksIn } from "../../document/blocks.ts";
import type { Range } from "../../document/ranges.ts";
import type { Found, Located, Retrieved } from "../../search/search.ts";
import type { Store } from "../../store/store.ts";
import { piecesOf } from "../quotes/pieces.ts";
import { quotingWeights, weighed } from "../quotes/quote.ts";
import type { Weighed } from "../quotes/stretches.ts";
import { parentOpening } from "./around.ts";
import { lineAround, withoutAddresses } from "./stretches.ts";

/** `isWeak`: it is unlikely to answer, and shown only on request. */
export type Choice<Place extends Located = Found["candidate"]> = {
  from: Found<Place>;
  ranges: Range[];
  isWeak: boolean;
};

/** A thousand characters should add a chance of 1% that the answer is there. `scripts/bench snippets` shows what that keeps. */
const LEAST_WORTH = 0.01 / 1000;
/** What a note's name and a heading take, beside their own letters. */
const FRAME = { note: 35, heading: 5 };

/** The piece, with what it cannot be understood without: its speaker, its parent item, its table's column names. */
function rangesOf({ units, from: { noteText } }: Weighed, blocks: Block[]): Range[] {
  const first = units[0]!;
  const [block] = blocksIn(blocks, first);
  const context: Range[] = [];
  const label = first.speaker ? noteText.lastIndexOf(first.speaker, first.start) : -1;
  if (block && label >= block.start) context.push({ start: label, end: label + first.speaker!.length });
  context.push(...parentOpening(noteText, block));
  if (block?.isDelimited) {
    const header = blocks.findLast(({ kind, isHeader, start }) => start < block.start && (isHeader || kind !== "row"));
    if (header?.kind === "row") context.push(lineAround(noteText, { start: header.start, end: header.start }));
  }
  return [...context, ...units];
}

function isOnlyHeadings({ passage, revision }: Found, stored: Block[] = []): boolean {
  const own = blocksIn(revision ?? stored, passage);
  return own.length > 0 && own.every(({ kind }) => kind === "heading");
}

/** All the pieces, the best buy first. A note's name and a heading are paid for once, so a second piece under them is cheaper. */
export async function choicesOf(store: Store, found: Found[], retrieved: Retrieved): Promise<Choice[]> {
  const blocks = await store.blocks([...new Set(found.map(({ passage }) => passage.documentId))]);
  const pieces = weighed(await piecesOf(store, found, retrieved), quotingWeights(retrieved));
  const left = new Set(
    pieces.map((piece) => {
      const { from, chance, text } = piece;
      const ranges = rangesOf(piece, from.revision ?? blocks.get(from.passage.documentId) ?? []);
      const length = withoutAddresses(
        ranges.map(({ start, end }) => from.noteText.slice(start, end)).join("\n12|"),
      ).length;
      const note = from.passage.documentId;
      return { from, chance, text, ranges, length, note, section: `${note} ${from.hit.heading}` };
    }),
  );
  const [paid, said] = [new Set<number | string>(), new Set<string>()];
  // A passage that is only a heading has no piece to quote, and may still be the best match.
  const [best] = found;
  const isBare = best && isOnlyHeadings(best, blocks.get(best.passage.documentId));
  const choices: Choice[] = isBare ? [{ from: best, ranges: [best.passage], isWeak: false }] : [];
  const repeats: Choice[] = [];
  while (left.size > 0) {
    const offers = Array.from(left, (piece) => {
      const { path, heading } = piece.from.hit;
      const name = paid.has(piece.note) ? 0 : FRAME.note + path.length;
      const above = paid.has(piece.section) ? 0 : FRAME.heading + heading.split(" > ").at(-1)!.length;
      return { piece, worth: piece.chance / (piece.length + name + above) };
    });
    const { piece, worth } = offers.reduce((best, each) => (each.worth > best.worth ? each : best));
    const { from, ranges, text, note, section } = piece;
    left.delete(piece);
    // Minutes carry an item over from week to week.
    if (said.has(text)) repeats.push({ from, ranges, isWeak: true });
    else {
      choices.push({ from, ranges, isWeak: worth < LEAST_WORTH && choices.length > 0 });
      paid.add(note).add(section);
      said.add(text);
    }
  }
  return [...choices, ...repeats];
}
