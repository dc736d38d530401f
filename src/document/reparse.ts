/** Parses an edited text only around the edit, and takes its other blocks from the earlier version. */

import { type Block, BlockList, type BlockText, moveBlock, type NewBlock } from "./blocks.ts";
import { commonEnds } from "./edits.ts";
import { isOpenFence, parseInto, type Syntax } from "./markdown.ts";
import { firstWhere } from "./ranges.ts";

/** No list, quotation, table or paragraph reaches past an empty line into a block that is not indented. */
function isBound(text: string, { kind, start }: Block): boolean {
  return (kind === "heading" || kind === "paragraph") && start >= 2 && text.startsWith("\n\n", start - 2);
}

/**
 * Gives what `parseBlocks(text, header, syntax, from)` does, or null where the edit may reach further. `earlier` was parsed
 * with the same syntax from `earlier.from` on. Its blocks are used up.
 */
export function reparseBlocks(
  earlier: BlockText & { from: number },
  text: string,
  header: NewBlock[],
  syntax: Syntax,
  from: number,
): Block[] | null {
  const old = earlier.blocks.filter(({ start }) => start >= earlier.from);
  const { head, tail } = commonEnds(earlier.text.slice(earlier.from), text.slice(from));
  // The last unchanged block may go on into the edit, and the first one after it needs its empty line.
  let first = firstWhere(old, ({ end }) => end >= earlier.from + head) - 1;
  while (first >= 0 && !isBound(earlier.text, old[first]!)) first--;
  let next = firstWhere(old, ({ start }) => start - 2 >= earlier.text.length - tail);
  while (next < old.length && !isBound(earlier.text, old[next]!)) next++;
  // A fence that was left open is closed by any later line that fits it.
  if (old.slice(0, next).some((block) => isOpenFence(earlier.text, block))) return null;

  const [headShift, tailShift] = [from - earlier.from, text.length - earlier.text.length];
  const start = old[first] ? old[first]!.start + headShift : from;
  const end = old[next] ? old[next]!.start + tailShift : text.length;
  const list = new BlockList();
  const keep = (blocks: Block[], shift: number): void => {
    for (const block of blocks) {
      // A heading's date depends on the other headings, and is worked out after parsing.
      if (block.date !== undefined) block.date = undefined;
      list.add(shift === 0 ? block : moveBlock(block, shift));
    }
  };
  for (const block of header) list.add(block);
  keep(old.slice(0, Math.max(0, first)), headShift);
  const kept = list.blocks.length;
  parseInto(list, text, { start, end }, syntax);
  if (list.blocks.slice(kept).some((block) => isOpenFence(text, block))) return null;
  keep(old.slice(next), tailShift);
  return list.blocks;
}
