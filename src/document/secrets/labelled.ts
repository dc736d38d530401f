/** Secrets that are known by what stands near them: a label, a column's name, a heading or a command's option. */
import { parseBlocks } from "../markdown.ts";
import type { Range } from "../ranges.ts";
import { type Label, type LabelKind, labelsIn } from "./labels.ts";
import { firstWord, type Link, looksSecret, valueAt } from "./values.ts";

const LONGEST_REST = 400;
const CLOSING = String.raw`[*_"'\x60\]]{0,3}`;
const SIGN = String.raw`(?:::?|：|:?=>?|-+>|→|\t|\.{3,}|(?<=["'] )value=|>(?=\S*<\/)|\|| [-–—](?= ))[*_]{0,2}(?<![^\s:][*_])\s*`;
const VERB = `(?:['’]s | (?:is|was|are|ist|lautet|est|es|é|è|är|(?:changed|set|reset|updated) to|to|er|jest|это|on)(?: (?:now|still|just|currently|jetzt))?:? | ?(?:是|为|は|는|은)[:：]? ?)`;
/** What the secret is of, as in "password for the NAS" or "PIN (Visa)". */
const OWNER = String.raw`(?: ?\([^()]{1,40}\)| (?:[^:=|,;.[\]]|\.(?=\w)){1,80}?|[_-]\w{1,12}(?= ?=))`;
/** Without one of these, the words after a label may be a subject of their own, as in "password policy". */
const OF = /^ (?:for|of|to|on|at|für|de[rsl]?|du|d[ao]|van|voor|till|от|для) /;
const ONLY_VERB = new RegExp(`^${VERB}$`, "i");
const LINKS: [Link, RegExp][] = [
  ["assigned", new RegExp(`^${CLOSING} ?${SIGN}`)],
  ["stated", new RegExp(`^${CLOSING}${VERB}`, "i")],
  ["assigned", new RegExp(`^${OWNER}${CLOSING} ?${SIGN}`, "i")],
  ["stated", new RegExp(`^${OWNER}${VERB}`, "i")],
  ["beside", new RegExp(`^${CLOSING} *`)],
];
const OPTION =
  /\b(?:(?:mysql\w*|mariadb)\b[^\n]{0,100}? -p|(?:sshpass|login\b[^\n]{0,100}?) -p ?|login \S+\s+password +(?=\S+$)|redis-cli\b[^\n]{0,100}? -a |(?:un)?zip\b[^\n]{0,100}? -P ?|(?:7za?|(?:un)?rar|mongo\w*)\b[^\n]{0,100}? -p ?|WIFI:\S{0,100}?\bP:|sqlplus \w+\/|IDENTIFIED BY (?=\w+;|\w+$)|smb\w+\b[^\n]{0,100}? -U ?\w{1,60}%|htpasswd -\w*b\w* \S+ \S+ |echo ["']?\w{1,60}:(?=\S{1,100} ?\| ?(?:sudo )?chpasswd)|curl\b[^\n]{0,200}? (?:-u|--user) ?["']?[^\s:]{1,60}:)["']?([^\s"'`$<](?:(?!;;|;[A-Z]:|@\w+$)[^\s"'`]){2,})/dgm;
/** Every match of `OPTION` contains one of these, or `RAR`, whose letters are in many words. */
const COMMANDS = "sql|mariadb|sshpass|login|redis-cli|curl|zip|7z|mongo|WIFI:|smb|passwd|IDENTIFIED".split("|");
const RAR = /rar\b/;
const LEAD = /^[ \t>]*(?:[-*+•]|\d{1,2}[.)]|:)?[ \t]*/;
/** What stands between an old value and the one that has replaced it. */
const REPLACED = /[`"'*~]* ?(?:(?<=~~)|-+>|=>|→|[(,] ?(?:now|new|was|old):?) /y;
/** A name that needs no label to be one, and what joins a password to it. */
const NAME = /(?:@[\w-]+(?:\.[a-z]{2,})+ \/ |\bu(?:ser)?: ?\S{1,60}[\s,/]{1,4}p: ?)(?=\S)/gi;
/** After this many lines under a heading, one that names nothing ends the list. */
const LEADING_LINES = 4;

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
  const name = /^`?[\w.@+-]{2,60}(?:(?: [\w-]+){0,2}`? \/ |`?\/|`?:(?!\/))/.exec(rest)?.[0];
  // "Google / GitHub" are two ways to sign in.
  const isLone = isSure && /^[^A-Z]\S*(?: \(.*)?$/.test(rest.slice(name?.length));
  const value = name && valueAt(rest.slice(name.length), "password", isLone ? "assigned" : "beside");
  return value ? moved(value, name.length) : undefined;
}

function replacement(line: string, { end }: Range, kind: LabelKind): Range[] {
  REPLACED.lastIndex = end;
  const value = REPLACED.test(line) && valueAt(line.slice(REPLACED.lastIndex), kind, "stated");
  return value ? [moved(value, REPLACED.lastIndex)] : [];
}

/** The value that a sign, a verb or a space joins to its label. `before` is the line up to the label. */
function linked(before: string, rest: string, { kind, isPlural, start, end: labelEnd }: Label): Range[] {
  const isShort = labelEnd - start <= 4;
  for (const [link, pattern] of LINKS) {
    const lead = pattern.exec(rest)?.[0];
    if (lead === undefined) continue;
    // A command's option and a variable that is being set need no sign.
    const isSet = link === "beside" && /(?:^|\s)--[a-z-]*$|^ENV \w*$/.test(before) && /^ \w\S*(?: -|$)/.test(rest);
    const end =
      !isSet && !/^=[^"' ]/.test(rest)
        ? / \|.*|; [^;:]{1,40}: .*/
        : /[?&]\w*$/.test(before)
          ? /[\s&].*/
          : /\s.*|;[\w ]+=.*/;
    const after = rest.slice(lead.length).replace(end, "");
    const isSubject = /^ \p{L}/u.test(lead) && !OF.test(lead) && /\S \S|:/.test(lead.replace(ONLY_VERB, ""));
    const isLoose = isPlural || (link === "assigned" && lead.includes("|"));
    const isPair = kind === "login" || kind === "network" || (kind === "password" && /^\S+ \/ /.test(after));
    const paired = link !== "beside" && isPair && afterName(after, after.includes(" / "));
    // A label and one word that are a line of their own need no sign between them.
    const isLine = link === "beside" && LEAD.exec(before)![0] === before && /^ +[a-z]+$/.test(rest) && isShort;
    const asKind = isSet
      ? "assigned"
      : isSubject && kind === "password"
        ? "beside"
        : isLoose || isLine
          ? "stated"
          : link;
    const value = paired || (kind !== "login" && valueAt(after, kind, asKind));
    if (!value) continue;
    const others = isPlural ? oddWords(after) : replacement(after, value, kind);
    return [value, ...others].map((each) => moved(each, lead.length));
  }
  return [];
}

/** In a sentence with a label, only what could be nothing else. */
function inSentence(sentence: string, kind: LabelKind): Range[] {
  if (kind === "pin" || kind === "code") {
    const numbers = sentence.matchAll(/(?<![\w#$€£./:-])(?!(?:19|20)\d\d\b)\d{4,8}(?![\w/%:-]|[.,]\d)/g);
    return Array.from(numbers, ({ 0: digits, index }) => ({ start: index, end: index + digits.length }));
  }
  return oddWords(sentence, kind === "key" ? 20 : 8).filter(({ start, end }) => {
    const word = sentence.slice(start, end);
    if (!/\d/.test(word) || /\/.*\/|^[a-z\d]+(?:-[a-z\d]+){2,}$|^[-/@]/.test(word)) return false;
    if (/^[\da-f]+$/.test(word) && /commit|sha|hash/i.test(sentence)) return false;
    // The first word after "user" is the name.
    return (
      (kind !== "login" && kind !== "network") ||
      (/\w\W* $/.test(sentence.slice(0, start)) &&
        /[a-z]/.test(word) &&
        /[A-Z].*[!#$%&*?]|[!#$%&*?].*\d|^[A-Z][a-z]+\d+$/.test(word) &&
        !/[=:]/.test(word))
    );
  });
}

/** With offsets from the label's end. */
function onItsLine(before: string, rest: string, label: Label, written: string): Range[] {
  const own = linked(before, rest, label);
  if (own.length > 0 || /^.{0,60}REDACTED/.test(rest)) return own;
  // To pin is a verb too.
  if (label.kind === "pin" && /^[Pp]ins?$/.test(written) && !/\b(?:is|now)\b/.test(rest)) return [];
  const after = /^.{0,100}?(?:[.?] |$)/.exec(rest)?.[0] ?? "";
  const later = inSentence(label.kind === "code" ? after.slice(0, 30) : after, label.kind);
  if (later.length > 0 || (label.kind !== "password" && label.kind !== "pin")) return later;
  const opening = /(?<=^|\s)(?:(?![.?;] |\|(?! sudo| chp)).){0,50}$/.exec(before)?.[0] ?? "";
  return inSentence(opening, label.kind)
    .slice(-1)
    .map((each) => moved(each, -opening.length - written.length));
}

/** What follows a mention of a password, in the next sentences or as a reply. */
function inReply(text: string, from: number, kind: LabelKind): Range[] {
  const near = /^.{0,150}(?:\n\s*.{0,80}$)?/m.exec(text.slice(from, from + LONGEST_REST))![0];
  if (near.includes("REDACTED")) return [];
  const isAsked = /^.*[?？]/.test(near);
  return inSentence(near, kind).flatMap((each) => {
    // Unasked, it takes more than a digit at the end of a word.
    const isOdd = /\d{2}\W?$(?<=[a-z]{4}.*)|\d[a-z]{2}|[!#$%&*@]/.test(near.slice(each.start, each.end));
    return isAsked || isOdd ? moved(each, from) : [];
  });
}

/** A label that ends its line, or is a heading, is about the lines under it. `read` keeps a list of labels from being read once for each. */
function underIt(text: string, { end, kind }: Label, isHeading: boolean, read: Set<string>): Range[] {
  const found: Range[] = [];
  for (let at = end, seen = 0; ; ) {
    at = text.indexOf("\n", at) + 1;
    const state = `${at} ${kind} ${isHeading} ${Math.min(seen, isHeading ? LEADING_LINES : 1)}`;
    if (read.has(state)) break;
    read.add(state);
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
    if (values.length === 0 && !named && (!isHeading || seen >= LEADING_LINES)) break;
    for (const each of values) found.push(moved(each, at + offset));
    seen++;
  }
  return found;
}

function kindOfColumn(name: string, _: number, all: string[]): LabelKind | undefined {
  const [label] = labelsIn(name).filter(({ end }) => /^\W*(?:\(.*|\/.*)?$/.test(name.slice(end)));
  return /^\W*pass\W*$/i.test(name) && !all.some((each) => /fail/i.test(each)) ? "password" : label?.kind;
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

/** `ann@example.org / …`, as in a list of accounts. */
function afterNames(text: string): Range[] {
  return Array.from(text.matchAll(NAME)).flatMap(({ 0: name, index }) => {
    const word = firstWord(lineFrom(text, index + name.length));
    return looksSecret(word) && !word.startsWith("@") ? moved({ start: 0, end: word.length }, index + name.length) : [];
  });
}

function afterOptions(text: string): Range[] {
  return Array.from(text.matchAll(OPTION), ({ indices }) => ({ start: indices![1]![0], end: indices![1]![1] }));
}

function nearLabels(text: string, labels: Label[]): { found: Range[]; hasColumn: boolean } {
  const found: Range[][] = [];
  const read = new Set<string>();
  let hasColumn = false;
  for (const label of labels) {
    const near = text.slice(Math.max(0, label.start - 80), label.start);
    const before = near.slice(near.lastIndexOf("\n") + 1);
    const rest = lineFrom(text, label.end);
    // A word of a path or an address labels nothing, unless it names a parameter.
    if (/^[\w-]*\/\S|^-\w/.test(rest) && /:\/\/\S*-$|[?&]$/.test(before)) continue;
    if (/[|>]/.test(before + rest)) {
      const lineEnd = label.end + rest.length;
      const next = lineFrom(text, lineEnd + (text[lineEnd] === "\r" ? 2 : 1));
      const isHeader = (/^[\s|:+-]+$/.test(next) && next.includes("-")) || /<\/th/i.test(rest);
      hasColumn ||= isHeader;
      if (isHeader && (before + rest).includes("|") && !/^: \S/.test(rest)) continue;
    }
    const isHeading = /^(?:#+|\*+) /.test(before) && before.length + rest.length < 40 && !/[:=]./.test(rest);
    const opens =
      /^(?: [^:]{1,40})?[*_]*[:：][*_ ]*(?:[>|][+-]?)?$/.test(rest) || (/^[*_ ]*$/.test(rest) && before.length < 30);
    const own = onItsLine(before, rest, label, text.slice(label.start, label.end)).map((each) =>
      moved(each, label.end),
    );
    if (own.length > 0) found.push(own);
    else if (isHeading || opens) found.push(underIt(text, label, isHeading, read));
    else if (label.kind === "password" || (label.kind === "pin" && /[?？]\W*$/.test(rest)))
      found.push(inReply(text, label.end, label.kind));
  }
  return { found: found.flat(), hasColumn };
}

/** `hasColumn`: some table has a label in its header. */
export function findLabelled(text: string): { found: Range[]; hasColumn: boolean } {
  const labels = labelsIn(text);
  const near = labels.length > 0 ? nearLabels(text, labels) : undefined;
  const found = (/ \/ |p:/i.test(text) ? afterNames(text) : []).concat(
    near?.found ?? [],
    COMMANDS.some((command) => text.includes(command)) || RAR.test(text) ? afterOptions(text) : [],
    near?.hasColumn ? inColumns(text) : [],
  );
  return { found, hasColumn: near?.hasColumn ?? false };
}
