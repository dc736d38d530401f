/** Takes parts out of a text, and keeps its blocks true to what is left. */
import type { Block, BlockText } from "./blocks.ts";
import { firstWhere, type Range } from "./ranges.ts";

/** `mark` is written in its place. */
export type Cut = Range & { mark?: string };

/** `cuts` are in order and do not overlap. The blocks are changed in place. */
export function cutText({ text, blocks }: BlockText, cuts: Cut[]): BlockText {
  let left = "";
  const places = cuts.map(({ start, mark = "" }, at) => {
    left += text.slice(cuts[at - 1]?.end ?? 0, start);
    const before = left.length;
    left += mark;
    return { before, after: left.length };
  });
  left += text.slice(cuts.at(-1)?.end ?? 0);
  const moved = (offset: number, edge: "before" | "after"): number => {
    const at = firstWhere(cuts, ({ start }) => start >= offset) - 1;
    if (at < 0) return offset;
    return offset < cuts[at]!.end ? places[at]![edge] : places[at]!.after + offset - cuts[at]!.end;
  };
  const place = (from: number, to: number): [number, number] => {
    const start = moved(from, "after");
    const words = left.slice(start, Math.max(start, moved(to, "before")));
    const first = start + words.length - words.trimStart().length;
    return [first, first + words.trim().length];
  };
  const gone = new Set<Block | null>();
  for (const block of blocks) {
    const written = text.slice(block.start, block.end);
    [block.start, block.end] = place(block.start, block.end);
    const within = (offset: number): number => Math.min(block.end, Math.max(block.start, offset));
    [block.textStart, block.textEnd] = place(block.textStart, block.textEnd).map(within) as [number, number];
    while (gone.has(block.parent)) block.parent = block.parent!.parent;
    if (written !== "" && block.start === block.end) gone.add(block);
    if (left.slice(block.start, block.end) === written.trim()) {
      for (const link of block.links ?? []) link.offset = moved(link.offset, "after");
      continue;
    }
    // These repeat words that may be gone.
    block.task = block.fields = block.links = block.tags = undefined;
    if (block.name) block.name = left.slice(block.textStart, block.textEnd);
  }
  return { text: left, blocks: blocks.filter((block) => !gone.has(block)) };
}
