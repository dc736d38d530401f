/** The parts of a text that no passage reaches beyond: its sections, within its pages. */
import type { Block, Structure } from "../../document/blocks.ts";
import { type Range, skipSpace, trimmed } from "../../document/ranges.ts";

export type Section = Range & {
  /** Where its opening headings end. */
  textStart: number;
  /** The innermost. */
  heading: Block | null;
  page: number | null;
};

/** Cuts at every heading and page. A heading with no text of its own, or brief front matter, joins its neighbour. */
export function findSections(text: string, structure: Structure, isBrief: (range: Range) => boolean): Section[] {
  const sections: Section[] = [];
  let carried: Section | undefined;
  const keepCarried = (): void => {
    const last = sections.at(-1);
    if (carried && last?.page === carried.page) last.end = carried.end;
    else if (carried) sections.push(carried);
    carried = undefined;
  };
  for (const section of rawSections(text, structure)) {
    if (carried && carried.page !== section.page) keepCarried();
    const isBare = section.textStart >= section.end || (section.end <= (structure.bodyStart ?? 0) && isBrief(section));
    const joined = carried ? { ...section, start: carried.start } : section;
    carried = isBare ? joined : undefined;
    if (!isBare) sections.push(joined);
  }
  keepCarried();
  return sections;
}

function* rawSections(text: string, { blocks, pages }: Structure): Generator<Section> {
  const headings = blocks.filter(({ kind }) => kind === "heading");
  let [next, page] = [0, 0];
  for (let at = 0; at < text.length; ) {
    let textStart = at;
    while ((pages?.[page] ?? Infinity) <= at) page++;
    while ((headings[next]?.start ?? Infinity) <= at) textStart = headings[next++]!.end;
    const to = Math.min(headings[next]?.start ?? Infinity, pages?.[page] ?? Infinity, text.length);
    const { start, end } = trimmed(text, at, to);
    if (start < end)
      yield {
        start,
        end,
        textStart: skipSpace(text, textStart, end),
        heading: headings[next - 1] ?? null,
        page: pages ? page || 1 : null,
      };
    at = to;
  }
}
