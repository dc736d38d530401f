/** Secrets that are known by what stands near them: a label, a column's name, a heading or a command's option. */
import { parseBlocks } from "../markdown.ts";
import type { Range } from "../ranges.ts";
import { type Label, type LabelKind, labelsIn } from "./labels.ts";
import { firstWord, type Link, looksSecret, valueAt } from "./values.ts";

const LONGEST_REST = 400;
const CLOSING = String.raw`[*_"'\x60\]]{0,3}`;
const SIGN = String.raw`(?:::?|：|:?=>?|-+>|→|\t|>(?=\S*<\/)|\|| [-–—](?= ))[*_]{0,2}(?<![^\s:][*_]) *`;
const VERB = String.raw`(?: (?:is|was|are|ist|lautet|est|es|é|è|är|(?:changed|set|reset|updated) to|to)\b(?: (?:now|still|just|currently|jetzt))?:? | ?(?:是|为|は|는|은)[:：]? ?)`;
/** What the secret is of, as in "password for the NAS" or "PIN (Visa)". */
const OWNER = String.raw`(?: ?\([^()]{1,40}\)| (?:for|of|to|on|at|für|du|de|del|da|do|van|от|для) [^:=|,;[]{1,50}?| [\w-]{1,20}(?=:)|[_-]\w{1,12}(?= ?=))`;
const LINKS: [Link, RegExp][] = [
  ["assigned", new RegExp(`^${CLOSING} ?${SIGN}`)],
  ["stated", new RegExp(`^${CLOSING}${VERB}`, "i")],
  ["assigned", new RegExp(`^${OWNER}${CLOSING} ?${SIGN}`, "i")],
  ["stated", new RegExp(`^${OWNER}${VERB}`, "i")],
  ["beside", new RegExp(`^${CLOSING} *`)],
];
const OPTION =
  /\b(?:(?:mysql\w*|mariadb)\b[^\n]{0,100}? -p|(?:sshpass|login\b[^\n]{0,100}?) -p ?|redis-cli\b[^\n]{0,100}? -a |curl\b[^\n]{0,200}? (?:-u|--user) ?["']?[^\s:]{1,60}:)["']?([^\s"'`$<][^\s"'`]{2,})/dg;
const LEAD = /^[ \t>]*(?:[-*+•]|\d{1,2}[.)]|:)?[ \t]*/;
const MOST_LINES_UNDER = 200;

const moved = ({ start, end }: Range, by: number): Range => ({ start: start + by, end: end + by });

function lineFrom(text: string, at: number): string {
  return /^.*/.exec(text.slice(at, at + LONGEST_REST))![0];
}

/** The words of a line that look like secrets, wherever they stand in it. */
function oddWords(line: string, shortest?: number): Range[] {
  return Array.from(line.matchAll(/[^\s`"“”(]\S*/g)).flatMap(({ 0: written, index }) => {
    const word = firstWord(written);
    return looksSecret(word, shortest) && !word.includes("](") && /^[^*_[]/.test(word)
      ? { start: index, end: index + word.length }
      : [];
  });
}

/** The second half of `name / password`. */
function afterName(rest: string, isSure: boolean): Range | undefined {
  const name = /^`?[\w.@+-]{2,60}`?(?: ?\/ ?|:(?!\/))/.exec(rest)?.[0];
  const value = name && valueAt(rest.slice(name.length), "password", isSure ? "assigned" : "beside");
  return value ? moved(value, name.length) : undefined;
}

function onItsLine(rest: string, { kind, isPlural }: Label): Range[] {
  for (const [link, pattern] of LINKS) {
    const lead = pattern.exec(rest)?.[0];
    if (lead === undefined) continue;
    const after = rest
      .slice(lead.length)
      .replace(/^=$/.test(lead) && /^=[^"']/.test(rest) ? /\s.*/ : / \|.*|; [^;:]{1,40}: .*/, "");
    const isLoose = isPlural || (link === "assigned" && /^ \w|\|/.test(lead) && !/^ (?:for|of|to) /.test(lead));
    const paired =
      link !== "beside" &&
      (kind === "login" || kind === "password") &&
      afterName(after, kind === "login" && / \/ /.test(after));
    const value = paired || (kind !== "login" && valueAt(after, kind, isLoose ? "stated" : link));
    if (value && isPlural) return [value, ...oddWords(after)].map((each) => moved(each, lead.length));
    if (value) return [moved(value, lead.length)];
  }
  if (kind === "pin") {
    const digits = /^[^.\d]{1,50}? (?:is|to|now|as) (\d{4,8})(?![\w-])/d.exec(rest)?.indices?.[1];
    return digits ? [{ start: digits[0], end: digits[1] }] : [];
  }
  // Further on in the sentence, only what could be nothing else.
  const sentence = /^.{0,100}?(?:[.?] |$)/.exec(rest)?.[0] ?? "";
  const odd =
    kind === "password" || kind === "phrase" ? oddWords(sentence, 8) : kind === "key" ? oddWords(sentence, 20) : [];
  return odd.filter(
    ({ start, end }) => start > 0 && /^(?=.*\d)(?!.*\/.*\/)(?![a-z\d]+(?:-[a-z\d]+){2,}$)/.test(rest.slice(start, end)),
  );
}

/** A label that ends its line, or is a heading, is about the lines under it. */
function underIt(text: string, from: number, kind: LabelKind, isHeading: boolean): Range[] {
  const found: Range[] = [];
  let at = from;
  for (let count = 0, seen = 0; count < MOST_LINES_UNDER; count++) {
    at = text.indexOf("\n", at) + 1;
    const line = at > 0 ? lineFrom(text, at) : "# ";
    if (/^#+ /.test(line) || (line.trim() === "" && seen > 0 && !isHeading)) break;
    if (/^\s*(?:```\w*|[-=]{3,})?\s*$/.test(line)) continue;
    const lead = LEAD.exec(line)![0];
    const named = /^[^:=]{1,50}?(?::\**| [-–—=]|\t) +/.exec(line.slice(lead.length))?.[0] ?? "";
    const offset = lead.length + named.length;
    const rest = line.slice(offset).trimEnd();
    const isAlone = !rest.includes(" ") || (kind === "phrase" && /^[a-z ]+$/.test(rest));
    const isSure = isAlone && (named !== "" || seen === 0 || kind === "phrase");
    const isCode =
      kind === "key" &&
      /^(?=.*\d)[\da-z]{4,}(?:[ -][\da-z]{4,})*$/i.test(rest) &&
      rest.length >= 8 &&
      !/[a-z]{4} /.test(rest);
    const value = isCode
      ? { start: 0, end: rest.length }
      : (afterName(rest, false) ??
        valueAt(rest, kind, isSure && !isHeading ? "assigned" : isAlone ? "stated" : "beside"));
    const values = value ? [value] : named && kind === "password" ? oddWords(rest, 8) : [];
    if (values.length === 0 && !named && (!isHeading || seen > 3)) break;
    for (const each of values) found.push(moved(each, at + offset));
    seen++;
  }
  return found;
}

function kindOfColumn(name: string): LabelKind | undefined {
  const [label] = [...labelsIn(name)].filter(({ end }) => /^\W*(?:\(.*|\/.*)?$/.test(name.slice(end)));
  return label?.kind;
}

function inColumns(text: string): Range[] {
  const kinds = new Map<string[], (LabelKind | undefined)[]>();
  return parseBlocks(text).flatMap(({ columns, isHeader, textStart, textEnd }) => {
    if (!columns || isHeader) return [];
    const own = kinds.getOrInsertComputed(columns, () => columns.map(kindOfColumn));
    const row = text.slice(textStart, textEnd);
    const cells = row.matchAll(
      /^<tr/i.test(row) ? /<t[dh][^<>]*>\s*(.*?)\s*(?=<\/t)/dgi : /(?:^\|?|\|) *((?:\\\||[^|])*?) *(?=\||$)/dg,
    );
    return Array.from(cells).flatMap((cell, at) => {
      const [kind, written] = [own[at], cell[1]!];
      const value = kind && (kind === "login" ? afterName(written, false) : valueAt(written, kind, "assigned"));
      return value ? moved(value, textStart + cell.indices![1]![0]) : [];
    });
  });
}

export function findLabelled(text: string): Range[] {
  const found: Range[] = [];
  let hasColumn = false;
  for (const label of labelsIn(text)) {
    const before = /.*$/.exec(text.slice(Math.max(0, label.start - 80), label.start))![0];
    const rest = lineFrom(text, label.end);
    if (/[|>]/.test(before + rest)) {
      const isHeader = /^[\s|:-]*-[\s|:-]*$/.test(lineFrom(text, label.end + rest.length + 1)) || /<\/th/i.test(rest);
      hasColumn ||= isHeader;
      if (isHeader && (before + rest).includes("|")) continue;
    }
    const isHeading = /^(?:#+|\*+) /.test(before) && before.length + rest.length < 40 && !/[:=]./.test(rest);
    const opens = /^(?: [^:]{1,40})?[*_]*[:：][*_ ]*$/.test(rest) || (/^[*_ ]*$/.test(rest) && before.length < 30);
    const own = onItsLine(rest, label).map((each) => moved(each, label.end));
    found.push(...(own.length === 0 && (isHeading || opens) ? underIt(text, label.end, label.kind, isHeading) : own));
  }
  if (/mysql|mariadb|sshpass|login|redis-cli|curl/.test(text))
    for (const { indices } of text.matchAll(OPTION)) found.push({ start: indices![1]![0], end: indices![1]![1] });
  return hasColumn ? [...found, ...inColumns(text)] : found;
}
