/** The labels that lists and field comparisons look documents up by, and the conditions that a scope puts on them. */
import { dayOf } from "../language/days.ts";
import { fold, nameKey } from "../language/fold.ts";
import type { NewDocument } from "./documents.ts";

/** Something to look a document up by. `number` and `day` repeat a field's value in a form that sorts. */
export type Label = {
  kind: "name" | "entry" | "link" | "tag" | "mark" | "field" | "number" | "day" | "has" | "mail" | "memory";
  value: string;
};

/** The labels of one kind from `from` up to but not including `to`, in the order of their bytes. */
export type LabelRange = { kind: Label["kind"]; from: string; to: string };

/** Ignores the case of ASCII letters. `*` and `?` are wildcards. */
export type PathPart = { pathContains: string; atEnd?: boolean };

/** A document meets it when any one test is true, or with `not` when none does. */
export type Condition = { anyOf: (LabelRange | PathPart)[]; not?: boolean };

/** Sorts after any text. */
export const LAST = "\u{10ffff}";

/** `2024-03-15`, or `Mar 15th, 2024` as Logseq writes it. */
const DAY = /^[[<]{0,2}(?:(\d{4}-\d\d-\d\d)|([A-Z][a-z]{2,8}) (\d\d?)(?:st|nd|rd|th)?, (\d{4}))(?!\d)/;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

export function exactly(kind: Label["kind"], value: string): LabelRange {
  return { kind, from: value, to: `${value}\x02` };
}

export function startingWith(kind: Label["kind"], prefix: string): LabelRange {
  return { kind, from: prefix, to: prefix + LAST };
}

/** `12`, `-0.5`, `$1,200` or `40%`. */
export function numberIn(value: string): number | null {
  const digits = /^[$€£]?([-+]?(?:\d+|\d{1,3}(?:,\d{3})+|(?=\.))(?:\.\d+)?) ?[%$€£]?$/.exec(value.trim())?.[1];
  return digits && /\d/.test(digits) ? Number(digits.replaceAll(",", "")) : null;
}

/** The bits of a number in hexadecimal, flipped so that the texts sort as the numbers do. */
export function sortableNumber(number: number): string {
  const bits = new BigUint64Array(new Float64Array([number + 0]).buffer)[0]!;
  return (number < 0 ? BigInt.asUintN(64, ~bits) : bits | (1n << 63n)).toString(16).padStart(16, "0");
}

/** The day of a value that is a date, a time or a link to a daily note. */
export function dayIn(value: string): string | null {
  const [, iso, month, day, year] = DAY.exec(value.trim()) ?? [];
  const named = month ? Date.parse(`${month} ${day} ${year}`) : Number.NaN;
  return iso ?? (Number.isNaN(named) ? null : dayOf(named));
}

/** The ids that Logseq and Org give to a note's blocks. A link to one leads to its note, so they count as its names. */
export function blockIds(fields: NewDocument["fields"] = {}): string[] {
  return Object.hasOwn(fields, "id") ? fields.id!.filter((id) => UUID.test(id)) : [];
}

/** What Logseq calls the page in a file: `a___b%3F.md` is "a/b?". */
export function pageName(path: string): string {
  const stem = path.slice(path.lastIndexOf("/") + 1).replace(/\.(?:md|markdown|org)$/i, "");
  return stem.replaceAll("___", "/").replace(/%[2-7][\dA-F]/g, decodeURIComponent);
}

export function browsingLabels({ fields, path }: NewDocument): Label[] {
  const labels = new Map<string, Label>();
  const add = (kind: Label["kind"], value: string): unknown => labels.set(kind + value, { kind, value });
  for (const [name, values] of Object.entries(fields)) {
    for (const value of name.length <= 200 ? values : []) {
      const [number, day] = [numberIn(value), dayIn(value)];
      if (number !== null) add("number", `${fold(name)}=${sortableNumber(number)}`);
      if (day) add("day", `${fold(name)}=${day}`);
    }
  }
  for (const id of blockIds(fields)) add("name", nameKey(id));
  if (path.includes("%")) add("name", nameKey(pageName(path)).slice(0, 400));
  return [...labels.values()];
}

/** For `LIKE`, with a backslash as its escape character. */
export function likeAnywhere({ pathContains, atEnd }: PathPart): string {
  const literal = pathContains.normalize().replace(/[\\%_]/g, "\\$&");
  return `%${literal.replace(/\*+/g, "%").replaceAll("?", "_")}${atEnd ? "" : "%"}`;
}
