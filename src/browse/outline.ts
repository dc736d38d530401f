/** What a long note consists of, so that one part of it can be read. */

import { type Block, extentOf } from "../document/blocks.ts";
import { plainText } from "../document/inline.ts";
import { lineFinder, type Range, skipSpaceBack } from "../document/ranges.ts";
import type { NoteRef } from "../graph/notes.ts";
import { refOf } from "../graph/notes.ts";
import type { GetOptions } from "../requests.ts";
import { resolveScope } from "../scope/scope.ts";
import type { NoteName, StoredPassage } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";

export type Section = {
  /** Its heading; where the note has none, its first words. */
  name: string;
  /** From 1, and 0 without a heading. */
  level: number;
  /** Its first and last line, or in a file without lines its first and last page. Null where there is neither. */
  span: [first: number, last: number] | null;
  /** With those of the sections under it. */
  characters: number;
  /** It is a list item, or stands for so many. */
  items?: number;
};

export type Outline = Partial<NoteRef> & { unit: "line" | "page"; sections: Section[] };

/** `withItems` adds the outermost list items. */
export type OutlineOptions = GetOptions & { withItems?: boolean };

type Part = Range & Pick<Section, "name" | "level" | "items">;

const MOST_SECTIONS = 60;
const NAME_CHARS = 70;
/** Of a part without a heading. */
const LEAST_CHARS = 2000;
/** More items than this with nothing under any of them are a roll call or the like, and no topics. */
const FLAT_ITEMS = 8;

function byHeadings(blocks: Block[], length: number): Part[] {
  let headings = blocks.filter(({ kind, name }) => kind === "heading" && name);
  // Deeper levels give way, as long as the rest still divide the note.
  for (let level = 5; level > 0 && headings.length > MOST_SECTIONS; level--) {
    const upper = headings.filter((heading) => heading.level! <= level);
    if (upper.length > 2) headings = upper;
  }
  const parts = headings.map(({ name, level, start }, at): Part => {
    let next = at + 1;
    while (headings[next] && headings[next]!.level! > level!) next++;
    return { name: name!, level: level!, start, end: headings[next]?.start ?? length };
  });
  // Of thousands of days in a log, every so many stand for those up to the next.
  const step = Math.ceil(parts.length / MOST_SECTIONS);
  if (step <= 1) return parts;
  return parts.flatMap((part, at) => (at % step === 0 ? { ...part, end: parts[at + step]?.start ?? length } : []));
}

/** The outermost items of each section's lists. There are none where they would be too many. */
function byItems(text: string, blocks: Block[]): Part[] {
  const parents = new Set(blocks.map(({ parent }) => parent));
  const outermost = blocks.filter(({ kind, parent }) => kind === "item" && parent?.kind !== "item");
  const groups = Array.from(Map.groupBy(outermost, ({ parent }) => parent).values()).flatMap((items) =>
    items.length > FLAT_ITEMS && !items.some((item) => parents.has(item)) ? [items] : items.map((item) => [item]),
  );
  if (groups.length > MOST_SECTIONS) return [];
  return groups.map((items) => {
    const { start, textStart, textEnd } = items[0]!;
    const name = plainText(text.slice(textStart, Math.min(textEnd, textStart + 4 * NAME_CHARS)));
    return { name, level: 0, items: items.length, start, end: extentOf(blocks, items.at(-1)!).end };
  });
}

function byLength(text: string, passages: StoredPassage[]): Part[] {
  const size = Math.max(LEAST_CHARS, text.length / MOST_SECTIONS);
  const parts: Part[] = [];
  for (const { start, end } of passages) {
    const last = parts.at(-1);
    if (last && last.end - last.start < size) last.end = end;
    else
      parts.push({ name: plainText(text.slice(start, Math.min(end, start + 4 * NAME_CHARS))), level: 0, start, end });
  }
  return parts;
}

/** It has no sections when the note is not there. */
export async function outlineOf(workspace: Workspace, note: NoteName, options: OutlineOptions = {}): Promise<Outline> {
  const { store } = workspace;
  const [document] = await store.documents({ ...(await resolveScope(workspace, options)).scope, notes: [note] });
  if (!document) return { unit: "line", sections: [] };
  const { id } = document;
  const [text = "", passages] = [(await store.texts([id])).get(id), await store.passagesOf(id)];
  const blocks = (await store.blocks([id])).get(id) ?? [];
  const items = options.withItems ? byItems(text, blocks) : [];
  const headed = [...byHeadings(blocks, text.length), ...items].sort((a, b) => a.start - b.start);
  const unit = passages[0]?.startLine === null ? "page" : "line";
  const placeAt =
    unit === "line"
      ? lineFinder(text)
      : (offset: number) => (passages.find(({ end }) => end > offset) ?? passages.at(-1)!).page;
  const sections = (headed.length > 1 ? headed : byLength(text, passages)).map(
    ({ name, level, items, start, end }): Section => {
      const last = skipSpaceBack(text, start, end);
      const [from, to] = [placeAt(start), placeAt(Math.max(start, last - 1))];
      const shown = name.length > NAME_CHARS ? `${name.slice(0, NAME_CHARS).toWellFormed()}…` : name;
      return {
        name: shown,
        level,
        span: from === null || to === null ? null : [from, to],
        characters: last - start,
        items,
      };
    },
  );
  return { ...refOf(document), unit, sections };
}
