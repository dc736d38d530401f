/** Blocks as JSON, the way the index stores them. Changing this needs a new format of the index. */
import type { Block } from "./blocks.ts";

const KINDS = ["heading", "paragraph", "item", "row", "code", "field"] as const;

/** Offsets count from the one before, and the parent backwards (0 for none), so that the numbers are small and repeat. */
type Packed = [kind: number, gap: number, lead: number, text: number, trail: number, parent: number, rest?: Rest];
/** `columns` is 0 where they are those of the block before. */
type Rest = Omit<Partial<Block>, "columns"> & { columns?: string[] | 0 };

export function serialiseBlocks(blocks: Block[]): string {
  const places = new Map<Block | null, number>();
  return JSON.stringify(
    blocks.map((block, at): Packed => {
      const { kind, start, end, textStart, textEnd, parent, ...own } = block;
      const before = blocks[at - 1];
      const rest: Rest = own;
      if (kind === "heading" || kind === "item") places.set(block, at);
      if (own.columns && own.columns === before?.columns) rest.columns = 0;
      const gap = start - (before?.end ?? 0);
      const up = at - (places.get(parent) ?? at);
      const packed: Packed = [KINDS.indexOf(kind), gap, textStart - start, textEnd - textStart, end - textEnd, up];
      if (Object.keys(rest).length > 0) packed[6] = rest;
      return packed;
    }),
  );
}

export function deserialiseBlocks(json: string): Block[] {
  const blocks: Block[] = [];
  for (const [kind, gap, lead, text, trail, up, rest] of JSON.parse(json) as Packed[]) {
    const before = blocks.at(-1);
    const start = (before?.end ?? 0) + gap;
    const [textStart, textEnd] = [start + lead, start + lead + text];
    const block = {
      kind: KINDS[kind]!,
      start,
      end: textEnd + trail,
      textStart,
      textEnd,
      parent: up ? blocks.at(-up)! : null,
    };
    if (rest?.columns === 0) rest.columns = before!.columns;
    blocks.push(rest ? (Object.assign(block, rest) as Block) : block);
  }
  return blocks;
}
