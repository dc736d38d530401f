/** Finds what is printed around the text of every page: running heads, footers and page numbers. */
import { type Fragment, rowsOf } from "./fragments.ts";

import type { Placeholder } from "./ruled.ts";

/** `sideways` is the text that runs in another direction than most of the page's. */
export type Page = {
  fragments: Fragment[];
  sideways: Fragment[];
  tables: Placeholder[];
  width: number;
  height: number;
};

const MARGIN = 0.12;
const ROWS_IN_A_MARGIN = 3;
/** Heads may alternate between left and right pages, and change with the chapter. */
const ENOUGH_REPEATS = 5;

type Candidate = { row: Fragment[]; keys: string[] };

export function dropFurniture<P extends Page>(pages: P[]): P[] {
  const candidates = pages.map(candidatesOf);
  const repeats = new Map<string, number>();
  for (const onPage of candidates) {
    for (const key of new Set(onPage.flatMap(({ keys }) => keys))) repeats.set(key, (repeats.get(key) ?? 0) + 1);
  }
  const enough = Math.max(2, Math.min(ENOUGH_REPEATS, Math.ceil(pages.length * 0.4)));
  return pages.map((page, index) => {
    const repeated = candidates[index]!.filter(({ keys }) => keys.some((key) => repeats.get(key)! >= enough));
    const furniture = new Set(repeated.flatMap(({ row }) => row));
    const [fragments, sideways] = [page.fragments, page.sideways].map((all) =>
      all.filter((each) => !furniture.has(each)),
    );
    // Where nothing else is on the page, it was the text after all.
    return fragments!.length + page.tables.length > 0 ? { ...page, fragments: fragments!, sideways: sideways! } : page;
  });
}

function candidatesOf({ fragments, sideways, height }: Page, index: number): Candidate[] {
  const rows = rowsOf(fragments);
  // The names of a long table's columns come again on every page too.
  const isHeader = (row: Fragment[]): boolean => row.length > 3 && !row.some(({ text }) => /^\d+$/.test(text.trim()));
  const top = rows.slice(0, ROWS_IN_A_MARGIN).filter((row) => row[0]!.y < MARGIN * height && !isHeader(row));
  const bottom = rows.slice(-ROWS_IN_A_MARGIN).filter(([first]) => first!.y > (1 - MARGIN) * height);
  const last = rows.slice(-1).filter((row) => /^\d+\s*$/.test(row.map(({ text }) => text).join("")));
  return [...top, ...bottom, ...last, ...rowsOf(sideways)].map((row) => ({ row, keys: keysOf(row, index) }));
}

/** Two rows are the same when they have the same place and words, but for numbers that rise with the page. */
function keysOf(row: Fragment[], page: number): string[] {
  const text = row.map((each) => each.text.trim()).join(" ");
  const place = `${Math.round(row[0]!.y / 6)} ${Math.round(row[0]!.size)}`;
  const numbers = [...text.matchAll(/\d+/g)].slice(0, 16);
  const counted = numbers.map(
    ({ 0: digits, index }) => `${text.slice(0, index)}#${Number(digits) - page}${text.slice(index + digits.length)}`,
  );
  return [text, ...counted].map((each) => `${place} ${each.split(" ").sort().join(" ")}`);
}
