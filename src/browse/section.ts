/** The part of a note that a link's `#heading` or `#^block` names. */

import { type Block, type BlockText, extentOf, lineage } from "../document/blocks.ts";
import type { Range } from "../document/ranges.ts";
import { skipSpaceBack } from "../document/ranges.ts";
import { nameKey } from "../language/fold.ts";

/** Links drop or replace a heading's punctuation, each app in its own way: `Q&A: plans` is `qa-plans` on GitHub. */
function headingKey(heading: string): string {
  return nameKey(heading).replace(/[ #]/g, "") || heading.trim();
}

function findBlock({ text, blocks }: BlockText, id: string): Range | undefined {
  const at = blocks.findIndex((block) => block.id === id);
  const block = blocks[at];
  if (!block) return undefined;
  // Logseq and Org give the id as a field of the item or heading, or of the whole page.
  if (block.kind === "field") return block.parent ? extentOf(blocks, block.parent) : { start: 0, end: text.length };
  if (text[block.textStart] !== "^" || at === 0) return extentOf(blocks, block);
  // The id of a table, a quotation, a list or a code block stands by itself after it.
  let first = at - 1;
  while (
    first > 0 &&
    blocks[first - 1]!.kind !== "heading" &&
    !/\n\s*\n/.test(text.slice(blocks[first - 1]!.end, blocks[first]!.start))
  )
    first--;
  return { start: blocks[first]!.start, end: block.end };
}

/** A heading in a quotation or in plain text has no blocks under it, and reaches to the next one. */
function sectionOf(blocks: Block[], heading: Block): Range {
  if (heading.kind !== "paragraph") return extentOf(blocks, heading);
  const rest = blocks.slice(blocks.indexOf(heading) + 1);
  const beyond = rest.findIndex((block) => block.name || (heading.parent && !lineage(block).includes(heading.parent)));
  return { start: heading.start, end: (rest[(beyond < 0 ? rest.length : beyond) - 1] ?? heading).end };
}

/** `anchor` is `^id`, a heading, or headings inside one another with `#` between them. Whole lines are given. */
export function findAnchor(note: BlockText, anchor: string): Range | null {
  const named = (outer: Block | null | undefined, name: string): Block | undefined =>
    note.blocks.find(
      (block) =>
        outer !== undefined &&
        block.name &&
        headingKey(block.name) === headingKey(name) &&
        (!outer || lineage(block).includes(outer)),
    );
  const heading = anchor.startsWith("^")
    ? undefined
    : (named(null, anchor) ?? anchor.split(/#| > /).reduce<Block | null | undefined>(named, null));
  const found = anchor.startsWith("^")
    ? findBlock(note, anchor.slice(1).toLowerCase())
    : heading && sectionOf(note.blocks, heading);
  if (!found) return null;
  const before = /(?<=^|\n)[ \t>]*$/.exec(note.text.slice(Math.max(0, found.start - 200), found.start))?.[0] ?? "";
  return { start: found.start - before.length, end: skipSpaceBack(note.text, found.start, found.end) };
}
