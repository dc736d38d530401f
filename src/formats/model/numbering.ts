/** The numbers of lists, clauses and headings. Files store the rule and leave the counting to their parser. */

/** As HTML and OpenDocument name them, by their first number. `01` is padded, and the empty style shows none. */
export type NumberStyle = "1" | "01" | "a" | "A" | "i" | "I" | "";

/** In `template`, `%2` stands for the count of the second level. A level without one has bullets. */
export type Level = { start: number; style: NumberStyle; template?: string; isLegal?: boolean };

export const DEEPEST_LEVEL = 9;

const ROMAN = Object.entries({ m: 1000, cm: 900, d: 500, cd: 400, c: 100, xc: 90, l: 50, xl: 40, x: 10, ix: 9 }).concat(
  Object.entries({ v: 5, iv: 4, i: 1 }),
);

export function numberStyle(name: string | undefined): NumberStyle {
  return name !== undefined && /^[aAiI]?$/.test(name) ? (name as NumberStyle) : "1";
}

export function formatNumber(count: number, style: NumberStyle): string {
  if (style === "") return "";
  if (style === "01") return String(count).padStart(2, "0");
  if (style === "1" || !(count >= 1 && count < 4000)) return String(count);
  let text = "";
  if (/a/i.test(style)) text = String.fromCharCode(97 + ((count - 1) % 26)).repeat(Math.ceil(count / 26));
  else {
    let rest = count;
    for (const [letters, worth] of ROMAN) for (; rest >= worth; rest -= worth) text += letters;
  }
  return /[AI]/.test(style) ? text.toUpperCase() : text;
}

/** The running counts of one list. */
export class Counter {
  private readonly counts: (number | undefined)[] = [];

  /** The marker of the next item at `depth`, from 0. It takes the number `restart` where that is given. */
  next(levels: (Level | undefined)[], depth: number, restart?: number): string {
    const { counts } = this;
    const startOf = (at: number): number => levels[at]?.start ?? 1;
    counts.length = depth + 1;
    for (let above = 0; above < depth; above++) counts[above] ??= startOf(above);
    counts[depth] = restart ?? (counts[depth] ?? startOf(depth) - 1) + 1;
    const { template = "-", isLegal } = levels[depth] ?? {};
    return template.replace(/%(10|[1-9])/g, (_, level) =>
      formatNumber(counts[level - 1] ?? startOf(level - 1), isLegal ? "1" : (levels[level - 1]?.style ?? "1")),
    );
  }
}

/** A whole number from a file, kept within bounds. */
export function bounded(written: string | number | undefined, least: number, most: number): number {
  return Math.min(most, Math.max(least, Number.parseInt(String(written), 10) || 0));
}

export function integerOr<T>(written: string | undefined, fallback: T): number | T {
  return /^-?\d{1,9}$/.test(written ?? "") ? Number(written) : fallback;
}
