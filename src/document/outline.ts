/** The structure of a text, as far as cutting it is concerned. Each format finds its own. */

/** UTF-16 offsets; `end` is exclusive. */
export type Range = { start: number; end: number };

/** The range is the heading's own lines. It is empty where the text under it begins at once, as a function does. */
export type Heading = Range & { depth: number; text: string };

export type Outline = {
  headings: Heading[];
  /** Code blocks and table rows, in order: cut only when they are larger than a passage. */
  solid: Range[];
  /** Where each page begins. No passage spans two. */
  pages?: number[];
  /** What stands in for the heading of a passage that begins at or after each offset, such as a subtitle's time. */
  labels?: { start: number; text: string }[];
  /** Where the text proper begins, after any front matter. */
  bodyStart?: number;
};

export type Section = Range & {
  /** Where its opening headings end. */
  textStart: number;
  heading: string;
  page: number | null;
};

const LONGEST_HEADING = 200;

export function isSpace(code: number): boolean {
  return code <= 32 || code === 0xa0 || code === 0x3000 || code === 0xfeff || (code >= 0x2000 && code <= 0x200a);
}

export function skipSpace(text: string, from: number, to: number): number {
  let at = from;
  while (at < to && isSpace(text.charCodeAt(at))) at++;
  return at;
}

/** The heading that names the whole text. One of several that stands further down names only its section. */
export function titleHeading(text: string, { headings, bodyStart = 0 }: Outline): string | undefined {
  const [first] = headings;
  if (first?.depth !== 1) return undefined;
  const opens = skipSpace(text, bodyStart, first.start) === first.start;
  return opens || headings.findLast(({ depth }) => depth === 1) === first ? first.text : undefined;
}

export function skipSpaceBack(text: string, from: number, to: number): number {
  let at = to;
  while (at > from && isSpace(text.charCodeAt(at - 1))) at--;
  return at;
}

/** The position of the first item for which `isPast` holds, in a list where it holds for all that follow too. */
export function firstWhere<T>(items: ArrayLike<T>, isPast: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function shorten(text: string): string {
  return text.length > LONGEST_HEADING ? `${text.slice(0, LONGEST_HEADING).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

/** Cuts at every heading and page. A heading with no text of its own, or brief front matter, joins its neighbour. */
export function findSections(text: string, outline: Outline, isBrief: (range: Range) => boolean): Section[] {
  const sections: Section[] = [];
  let carried: Section | undefined;
  const keepCarried = (): void => {
    const last = sections.at(-1);
    if (carried && last?.page === carried.page) last.end = carried.end;
    else if (carried) sections.push(carried);
    carried = undefined;
  };
  for (const section of rawSections(text, outline)) {
    if (carried && carried.page !== section.page) keepCarried();
    const isBare = section.textStart >= section.end || (section.end <= (outline.bodyStart ?? 0) && isBrief(section));
    const joined = { ...section, start: carried?.start ?? section.start };
    carried = isBare ? joined : undefined;
    if (!isBare) sections.push(joined);
  }
  keepCarried();
  return sections;
}

function* rawSections(text: string, { headings, pages }: Outline): Generator<Section> {
  const path: Heading[] = [];
  let [nextHeading, page] = [0, 0];
  for (let at = 0; at < text.length; ) {
    let textStart = at;
    while ((pages?.[page] ?? Infinity) <= at) page++;
    while ((headings[nextHeading]?.start ?? Infinity) <= at) {
      const heading = headings[nextHeading++]!;
      while ((path.at(-1)?.depth ?? -1) >= heading.depth) path.pop();
      path.push(heading);
      textStart = heading.end;
    }
    const to = Math.min(headings[nextHeading]?.start ?? Infinity, pages?.[page] ?? Infinity, text.length);
    const start = skipSpace(text, at, to);
    const end = skipSpaceBack(text, start, to);
    if (start < end) {
      const heading = path.flatMap((each) => shorten(each.text) || []).join(" > ");
      yield { start, end, textStart: skipSpace(text, textStart, end), heading, page: pages ? page || 1 : null };
    }
    at = to;
  }
}
