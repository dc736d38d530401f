/** Cuts a PDF page into the areas that are read one after the other: the pages of a spread, and columns of prose. */
import { extent, type Fragment, isRightToLeft, rowsOf } from "./fragments.ts";

const LEAST_COLUMN_LINES = 3;
const DEEPEST_SPLIT = 6;
/** In font sizes: a line of prose, and the space between two pages or unrelated columns. */
const LONG_LINE = 15;
const WIDE_STRIP = 2;
const ROW_STEP = 4;

/** `fold` is the middle of a page that is wider than high. */
export function areasOf(fragments: Fragment[], fold?: number, depth = 0): Fragment[][] {
  if (depth >= DEEPEST_SPLIT) return [fragments];
  const inTurn = (sides: Fragment[][]): Fragment[][] =>
    (isRightToLeft(fragments) ? sides.reverse() : sides).flatMap((side) => areasOf(side, undefined, depth + 1));
  const apart = unrelatedSides(fragments, fold);
  if (apart) return inTurn(apart);
  const blocks = drawnBlocks(fragments);
  if (blocks) return blocks.flatMap((block) => (block.length > 0 ? areasOf(block, undefined, depth + 1) : []));
  const gutter = findGutter(fragments);
  if (gutter === undefined) return [fragments];
  const crosses = ({ left, right }: Fragment): boolean => left < gutter && right > gutter;
  const areas: Fragment[][] = [];
  // What is not in columns stays together, since a table may cross the gutter in some rows only.
  let rest: Fragment[] = [];
  const keepRest = (): void => {
    if (rest.length > 0) areas.push(...(rest.length < fragments.length ? areasOf(rest, undefined, depth + 1) : [rest]));
    rest = [];
  };
  for (const band of bands(fragments, crosses)) {
    const sides = sidesOf(band, gutter);
    if (band.some(crosses) || !sides.some(isProse) || sides.some(isTabular)) rest = rest.concat(band);
    else {
      keepRest();
      areas.push(...inTurn(sides));
    }
  }
  keepRest();
  return areas;
}

function sidesOf(fragments: Fragment[], at: number): Fragment[][] {
  return [fragments.filter(({ right }) => right <= at), fragments.filter(({ right }) => right > at)];
}

/** The two sides of an empty strip from top to bottom, where each has text of its own and they form no rows. */
function unrelatedSides(fragments: Fragment[], fold: number | undefined): Fragment[][] | undefined {
  const strips: [number, number][] = [];
  let reach: number | undefined;
  for (const { left, right, size } of fragments.toSorted((a, b) => a.left - b.left)) {
    if (reach !== undefined && left - reach > WIDE_STRIP * size) strips.push([reach, left]);
    reach = Math.max(reach ?? right, right);
  }
  for (const [from, to] of strips.sort((a, b) => b[1] - b[0] - a[1] + a[0]).slice(0, 3)) {
    const sides = sidesOf(fragments, from);
    const long = sides.map((side) => side.filter(({ left, right, size }) => right - left > LONG_LINE * size).length);
    if (Math.min(...long) < LEAST_COLUMN_LINES) continue;
    const [left, right] = sides.map((side) => new Set(side.map(({ y }) => Math.round(y)))) as [
      Set<number>,
      Set<number>,
    ];
    const areLevel = left.intersection(right).size > 0.7 * Math.min(left.size, right.size);
    const drawn = fragments.toSorted((a, b) => a.turn - b.turn).map(({ right }) => right > from);
    const areDrawnApart = drawn.filter((side, at) => at > 0 && side !== drawn[at - 1]).length <= 3;
    const isSpread = fold !== undefined && from <= fold && fold <= to;
    if (areLevel ? isSpread && areDrawnApart && !sides.some(isTabular) : isSpread || areDrawnApart) return sides;
  }
  return undefined;
}

/**
 * Two blocks side by side that were drawn one after the other, of which one has running text: a sidebar, or columns
 * too short to show a gutter. Gives what is above them, the two, and what is below.
 */
function drawnBlocks(fragments: Fragment[]): Fragment[][] | undefined {
  const drawn = fragments.toSorted((a, b) => a.turn - b.turn);
  const isBelow = (at: number): boolean => drawn[at]!.y > drawn[at - 1]!.y + drawn[at]!.size / 2;
  for (let second = 1; second < drawn.length; second++) {
    const { y, size, left } = drawn[second]!;
    if (y > drawn[second - 1]!.y - size) continue;
    let [start, end] = [second - 1, second + 1];
    while (start > 0 && isBelow(start) && drawn[start - 1]!.y > y - size && drawn[start - 1]!.right < left) start--;
    const [, edge] = extent(drawn.slice(start, second), ({ right }) => right);
    while (end < drawn.length && isBelow(end) && drawn[end]!.left > edge) end++;
    const sides = [drawn.slice(start, second), drawn.slice(second, end)];
    if (left < edge || sides.some(({ length }) => length < 2) || !sides.some(runsOn)) continue;
    const [top, bottom] = extent(sides.flat(), ({ y }) => y);
    const [above, below] = [fragments.filter(({ y }) => y < top - 1), fragments.filter(({ y }) => y > bottom + 1)];
    // Where the second block's edge goes on above or below, the two are cells of a table's row.
    const isRow = [...above, ...below].some(
      (each) => Math.abs(each.left - left) < 1 && each.y > top - ROW_STEP * size && each.y < bottom + ROW_STEP * size,
    );
    if (!isRow && above.length + below.length + end - start === fragments.length) return [above, ...sides, below];
  }
  return undefined;
}

function runsOn(lines: Fragment[]): boolean {
  return lines.some(
    ({ left, right, size }, at) => right - left > LONG_LINE * size && /^\p{Ll}/u.test(lines[at + 1]?.text ?? ""),
  );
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
