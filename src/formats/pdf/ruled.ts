/** Tables whose cells are all boxed in by rules. The rules say what alignment cannot: which cells are merged. */
import { firstWhere } from "../../document/ranges.ts";
import type { Cell } from "../model/grid.ts";
import { kindOf } from "../model/header.ts";
import type { Column } from "./fragments.ts";
import { extent, type Fragment, fragmentOf, isRightToLeft, joinScraps, rowsOf, type Scrap } from "./fragments.ts";
import type { Stretch } from "./glyphs.ts";
import { joinLines } from "./prose.ts";

type Box = Stretch & { scraps: Scrap[] };
export type RuledTable = { boxes: Box[]; columns: Column[] };
/** Stands in a page's text for a whole table. */
export type Placeholder = Fragment & { table: RuledTable };

/** In points: rules that are closer are one. */
const NEAR = 3;
const OVERHANG = 30;
/** More are a drawing. */
const MOST_RULES = 20_000;
const MOST_LINES = 30;

/** Takes the tables out of a page's scraps, and returns them with the scraps that remain. */
export function takeRuledTables(scraps: Scrap[], rules: Stretch[]): { tables: Placeholder[]; rest: Scrap[] } {
  const upright = rules.filter(({ top, bottom }) => bottom - top > NEAR).sort((a, b) => a.left - b.left);
  const level = joinLevel(rules.filter(({ left, right }) => right - left > NEAR));
  if (upright.length < 3 || rules.length > MOST_RULES) return { tables: [], rest: scraps };
  const boxes = new Map<string, Box>();
  let last: Box | undefined;
  for (const scrap of scraps) {
    if (scrap.text.trim() !== "") {
      const [x, y] = [(scrap.left + scrap.right) / 2, scrap.y - 0.3 * scrap.size];
      const [left, right] = around(upright, "left", x, (rule) => rule.top <= y && y <= rule.bottom);
      // A line under or through a word is no edge of its cell.
      const isEdge = (rule: Stretch): boolean =>
        rule.left <= x && x <= rule.right && (rule.left < left! + NEAR || rule.right > right! - NEAR);
      const [top, bottom] = left === undefined || right === undefined ? [] : around(level, "top", y, isEdge);
      const key = [left, right, top, bottom].map((edge) => Math.round(edge! / NEAR)).join();
      if (top !== undefined && bottom !== undefined && !boxes.has(key))
        boxes.set(key, { left: left!, right: right!, top, bottom, scraps: [] });
      last = boxes.get(key);
    }
    last?.scraps.push(scrap);
  }
  const tables = adjoining([...boxes.values()]).flatMap((own) => placeholderOf(own, level) ?? []);
  const taken = new Set(tables.flatMap(({ table }) => table.boxes.flatMap((box) => box.scraps)));
  return { tables, rest: scraps.filter((scrap) => !taken.has(scrap)) };
}

/** A rule is often drawn cell by cell. The result is in order from the top. */
function joinLevel(rules: Stretch[]): Stretch[] {
  const joined: Stretch[] = [];
  for (const rule of rules.sort((a, b) => Math.round(a.top) - Math.round(b.top) || a.left - b.left)) {
    const last = joined.at(-1);
    if (last && Math.round(last.top) === Math.round(rule.top) && rule.left < last.right + NEAR)
      last.right = Math.max(last.right, rule.right);
    else joined.push({ ...rule, top: Math.round(rule.top) });
  }
  return joined;
}

/** The places of the nearest rules on both sides of `at`. */
function around(
  rules: Stretch[],
  side: "left" | "top",
  at: number,
  counts: (rule: Stretch) => boolean,
): (number | undefined)[] {
  let after = firstWhere(rules, (rule) => rule[side] > at);
  let before = after - 1;
  while (before >= 0 && !counts(rules[before]!)) before--;
  while (after < rules.length && !counts(rules[after]!)) after++;
  return [rules[before]?.[side], rules[after]?.[side]];
}

/** The boxes of one table follow each other down the page without a gap. */
function adjoining(boxes: Box[]): Box[][] {
  const groups: Box[][] = [];
  let bottom = -Infinity;
  for (const box of boxes.sort((a, b) => a.top - b.top)) {
    if (box.top > bottom + NEAR) groups.push([]);
    groups.at(-1)!.push(box);
    bottom = Math.max(bottom, box.bottom);
  }
  return groups;
}

function edgesOf(places: number[]): number[] {
  return places.sort((a, b) => a - b).filter((place, at) => at === 0 || place - places[at - 1]! > NEAR);
}

function linesOf({ scraps }: Box): Fragment[] {
  return rowsOf(joinScraps(scraps)).map((row) => fragmentOf(row.flatMap((each) => each.scraps)));
}

/** Undefined where a box contains many rows or columns, as when only a table's columns or sections are ruled. */
function placeholderOf(boxes: Box[], level: Stretch[]): Placeholder | undefined {
  const edges = [...edgesOf(boxes.map(({ left }) => left)), extent(boxes, ({ right }) => right)[1]];
  const rows = Map.groupBy(boxes, ({ top }) => Math.round(top / NEAR));
  if ([...rows.values()].filter(({ length }) => length > 1).length < 2) return undefined;
  const contents = boxes.map(linesOf);
  const isCrowded = (lines: Fragment[]): boolean =>
    lines.length > MOST_LINES || lines.filter(({ text }) => /number|date/.test(kindOf(text.trim()) ?? "")).length > 1;
  const isParted = (lines: Fragment[]): boolean => lines.some(({ isRow, text }) => isRow && !/^\p{Sc}/u.test(text));
  if (contents.filter((lines) => isCrowded(lines) || isParted(lines)).length > boxes.length / 10) return undefined;
  if (contents.some((lines) => lines.length > 3 && isCrowded(lines))) return undefined;
  const columns = edges.slice(1).map((right, at) => ({ left: edges[at]! + 1, right: right - 1 }));
  const [top] = extent(boxes, (box) => box.top);
  // A table that is open at its sides has columns outside the boxes.
  const isOpen = (rule: Stretch): boolean => rule.left < edges[0]! - OVERHANG || rule.right > edges.at(-1)! + OVERHANG;
  if (level.some((rule) => rule.top === top && rule.left < edges[1]! && rule.right > edges[0]! && isOpen(rule)))
    return undefined;
  const { size, turn } = contents[0]![0]!;
  return {
    text: "",
    left: edges[0]!,
    right: edges.at(-1)!,
    y: top + size,
    size,
    turn,
    scraps: [],
    table: { boxes, columns },
  };
}

export function ruledGrid({ boxes, columns }: RuledTable, words: Set<string>): Cell[][] {
  const tops = edgesOf(boxes.map(({ top }) => top));
  const lefts = columns.map(({ left }) => left);
  const covered = (edges: number[], from: number, to: number): [number, number] => [
    Math.max(0, firstWhere(edges, (edge) => edge > from + NEAR) - 1),
    firstWhere(edges, (edge) => edge > to - NEAR),
  ];
  const fonts = Map.groupBy(boxes, ({ scraps }) => scraps[0]!.font);
  const [usualFont] = [...fonts].sort(([, a], [, b]) => b.length - a.length)[0]!;
  const grid = tops.map(() => columns.map((): Cell => ({ text: "" })));
  const area = ({ left, right, top, bottom }: Box): number => (right - left) * (bottom - top);
  // Where a rule is broken, a box reaches over its neighbours, so the smaller ones are placed last.
  for (const box of boxes.toSorted((a, b) => area(b) - area(a))) {
    const emphasis = box.scraps[0]!.font === usualFont ? undefined : "bold";
    const cell: Cell = { text: joinLines(linesOf(box), words), emphasis };
    for (const row of grid.slice(...covered(tops, box.top, box.bottom)))
      row.fill(cell, ...covered(lefts, box.left, box.right));
  }
  const mirrored = isRightToLeft(boxes.flatMap(({ scraps }) => scraps));
  return grid.map((row) =>
    (mirrored ? row.reverse() : row).map(
      (cell, at): Cell => (cell === row[at - 1] ? { ...cell, joins: "left" } : cell),
    ),
  );
}
