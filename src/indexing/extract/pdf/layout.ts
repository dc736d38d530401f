/** Puts the scraps of text on a PDF page into lines, and the lines into reading order. */

/** In points, with `y` running down the page to the baseline. */
export type Fragment = {
  text: string;
  left: number;
  right: number;
  y: number;
  size: number;
  /** It has the wide gaps of a table's row. */
  isRow?: boolean;
};

/** In font sizes. A wider gap parts two cells or columns; a narrower one than `SPACE` is inside a word. */
const GAP = 0.9;
const SPACE = 0.15;
const CELL_GAP = 2.5;
const LEAST_COLUMN_LINES = 3;
const DEEPEST_SPLIT = 6;
/** In lines. */
const LONGEST_CELL = 12;

function onOneLine(a: Fragment, b: Fragment): boolean {
  return Math.abs(a.y - b.y) < 0.6 * Math.max(a.size, b.size);
}

/** Joins the scraps that were drawn one after the other and stand side by side. */
export function joinScraps(scraps: Fragment[], widestGap = GAP): Fragment[] {
  const joined: Fragment[] = [];
  for (const scrap of scraps) {
    const last = joined.at(-1);
    const gap = last ? Math.max(scrap.left - last.right, last.left - scrap.right) / Math.max(last.size, scrap.size) : 0;
    if (!last || !onOneLine(last, scrap) || gap > widestGap) {
      if (scrap.text.trim() !== "") joined.push({ ...scrap });
    } else if (scrap.text.trim() === "") last.text += " ";
    else {
      // A raised footnote mark is no part of the word beside it, and does not set the line's size.
      const isMark =
        Math.abs(scrap.y - last.y) > 0.25 * last.size && /^\d+$/.test(scrap.size < last.size ? scrap.text : last.text);
      const setsSize = scrap.text.length > 1 && (scrap.size > last.size || last.text.trim().length < 2);
      if (setsSize || (isMark && scrap.size > last.size)) [last.y, last.size] = [scrap.y, scrap.size];
      last.text += gap > SPACE || isMark ? ` ${scrap.text}` : scrap.text;
      if (gap > CELL_GAP) last.isRow = true;
      last.left = Math.min(last.left, scrap.left);
      last.right = Math.max(last.right, scrap.right);
    }
  }
  return joined;
}

/**
 * Columns of prose are read one after the other. Anything else keeps the order in which it was drawn, which is right
 * for tables and side notes more often than their geometry would suggest.
 */
export function readingOrder(fragments: Fragment[], depth = 0): Fragment[] {
  const gutter = depth < DEEPEST_SPLIT ? findGutter(fragments) : undefined;
  if (gutter === undefined)
    return isScrambled(fragments) || isDrawnByColumn(fragments) ? rowsOf(fragments).flat() : stacked(fragments);
  const crosses = ({ left, right }: Fragment): boolean => left < gutter && right > gutter;
  const isRightToLeft = fragments.filter(({ text }) => /[\u0590-\u06ff]/.test(text)).length > fragments.length / 2;
  return bands(fragments, crosses).flatMap((band) => {
    const sides = [band.filter(({ right }) => right <= gutter), band.filter(({ right }) => right > gutter)];
    if (band.some(crosses) || !sides.some(isProse) || sides.some(isTabular))
      return readingOrder(band, band.length < fragments.length ? depth + 1 : DEEPEST_SPLIT);
    return (isRightToLeft ? sides.reverse() : sides).flatMap((side) => readingOrder(side, depth + 1));
  });
}

/** The place across the page with most long lines ending just before it or starting just after, and few across. */
function findGutter(fragments: Fragment[]): number | undefined {
  const long = fragments.filter(({ left, right, size }) => right - left > 9 * size);
  const starts = Map.groupBy(long, ({ left }) => Math.round(left / 4));
  let best: { at: number; score: number } | undefined;
  for (const column of starts.values()) {
    if (column.length < LEAST_COLUMN_LINES) continue;
    const at = column.reduce((least, { left }) => Math.min(least, left), Infinity) - 1;
    const [top, bottom] = extent(column, ({ y }) => y);
    const beside = long.filter(({ right, y, size }) => right <= at && y > top - size && y < bottom + size).length;
    const score = Math.min(beside, column.length);
    if (score >= LEAST_COLUMN_LINES && score > (best?.score ?? 0)) best = { at, score };
  }
  return best?.at;
}

/** Slices the page, top to bottom, into stretches that run across the gutter and stretches that do not. */
function bands(fragments: Fragment[], crosses: (fragment: Fragment) => boolean): Fragment[][] {
  const bandOf = new Map<Fragment, number>();
  let [band, wasAcross] = [0, false];
  for (const row of rowsOf(fragments)) {
    const isAcross = row.some(crosses);
    if (isAcross !== wasAcross) band++;
    wasAcross = isAcross;
    for (const fragment of row) bandOf.set(fragment, band);
  }
  return [...Map.groupBy(fragments, (fragment) => bandOf.get(fragment)!)]
    .sort(([a], [b]) => a - b)
    .map(([, each]) => each);
}

/** Lines of prose mostly end at much the same place; the cells of a table do not. */
function isProse(fragments: Fragment[]): boolean {
  const long = fragments.filter(({ left, right, size }) => right - left > 9 * size);
  const widths = long.map(({ left, right }) => right - left).sort((a, b) => a - b);
  const usual = widths[Math.floor(widths.length * 0.75)] ?? 0;
  return widths.filter((width) => width > 0.8 * usual).length >= Math.max(LEAST_COLUMN_LINES, 0.45 * fragments.length);
}

function isTabular(fragments: Fragment[]): boolean {
  const rows = rowsOf(fragments);
  const short = (row: Fragment[]): boolean =>
    row.length > 1 && row.some(({ left, right, size }) => right - left < 6 * size && right - left > 1.5 * size);
  return rows.filter(short).length > 0.6 * rows.length;
}

/** Reading goes up the page only to start another column or cell, further right. */
function isScrambled(fragments: Fragment[]): boolean {
  const backward = fragments.filter((each, index) => {
    const previous = fragments[index - 1];
    return previous && each.y < previous.y - each.size && each.left < previous.right;
  });
  return backward.length > 0.25 * fragments.length;
}

/** A table whose neighbouring cells were drawn far apart in time. */
function isDrawnByColumn(fragments: Fragment[]): boolean {
  if (!isTabular(fragments)) return false;
  const turn = new Map(fragments.map((fragment, index) => [fragment, index]));
  const waits = rowsOf(fragments).flatMap((row) =>
    row.slice(1).map((cell, index) => Math.abs(turn.get(cell)! - turn.get(row[index]!)!)),
  );
  return waits.filter((wait) => wait > LONGEST_CELL).length > waits.length / 20;
}

/** Stretches of text that lie one above the other are read from the top, though footnotes are often drawn first. */
function stacked(fragments: Fragment[]): Fragment[] {
  const stretches: Fragment[][] = [];
  for (const [index, fragment] of fragments.entries()) {
    const step = (fragment.y - (fragments[index - 1]?.y ?? Infinity)) / fragment.size;
    if (step < -1 || step > 3) stretches.push([]);
    stretches.at(-1)!.push(fragment);
  }
  stretches.sort((a, b) => a[0]!.y - b[0]!.y);
  return stretches.slice(1).every(([first], index) => first!.y > stretches[index]!.at(-1)!.y)
    ? stretches.flat()
    : fragments;
}

/** Top to bottom, each from left to right. */
export function rowsOf(fragments: Fragment[]): Fragment[][] {
  const rows: Fragment[][] = [];
  for (const fragment of fragments.toSorted((a, b) => a.y - b.y)) {
    const row = rows.at(-1);
    if (row && onOneLine(row[0]!, fragment)) row.push(fragment);
    else rows.push([fragment]);
  }
  return rows.map((row) => row.sort((a, b) => a.left - b.left));
}

function extent(fragments: Fragment[], value: (fragment: Fragment) => number): [number, number] {
  return fragments.reduce(
    ([least, most], each) => [Math.min(least, value(each)), Math.max(most, value(each))],
    [Infinity, -Infinity],
  );
}
