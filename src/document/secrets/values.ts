/** Whether the words after a label are a secret, or only talk of one. */
import { stopLanguages } from "../../language/languages.ts";
import type { Range } from "../ranges.ts";
import type { LabelKind } from "./labels.ts";

/** What stands in for a value, or is a value of another kind: a variable, a mask, an address, a date, a version, a link. */
const NO_SECRET =
  /^(?:\$[A-Z_{(][A-Z_\d{}()]*$|\$[{(]|<.*>$|\{\{|%\w+%$|\[\[|\[\^|#\d{1,6}$|[*•x.…_-]+$|.*REDACTED|.*\]\(|\/\/|.*:\/\/|www\.|~?\.{0,2}\/\w.*\/|~\/|[\w.+-]+@[\w-]+(?:\.[a-z]{2,})+$|\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4}$|v?\d+(?:\.\d+)+$|[\w./-]+\.(?:[a-z]{2,4})$|[\w.]+\(.*|(?:your|my)[-_]|\d+-?[a-z]+$(?<=^\d{1,4}-?[a-z]+)|(?:sha|aes|rsa|md|wpa|oauth|base|utf|argon|pbkdf|ed|fido|iso|rfc|x)-?\d+\w{0,2}$)/i;
/** What people write where the value would stand, when they do not give it. */
const REMARK =
  /^(?:see|ask|same|none|null|nil|n\/a|tb[acd]|todo|unknown|yes|true|false|required|optional|empty|blank|default|string|text|hidden|stored|saved|kept|sent|changed?|reset|expired|forgot(?:ten)?|use|enter|choose|must|minimum|printed|written|siehe|voir|bitwarden|lastpass|keepass\w*|keychain|vault|dashlane)$/i;
const QUOTED =
  /^(?:`+([^`]+)`|"([^"]+)"|'([^']+)'(?!\w)|[“„«‘「] ?([^”“»’」]+?) ?[”“»’」]|\*\*(\S.*?)\*\*(?!\S*\w)|==(\S.*?)==)/d;
const DIGITS = /^[#*]?\d(?:[ -]?\d){2,11}[#*A-D]?(?![\w/%:]|[.,-]\d)/;
const GROUPS = /^(?=\S*\d|.{0,12}\d|[A-Z]{4})[A-Za-z\d]{4,6}(?:[ -][A-Za-z\d]{4,6}){2,}(?!\w)/;

const isStopWord = (word: string): boolean => stopLanguages(word.toLowerCase()).includes("en");

/** Unlike any word: letters with digits, a sign inside it, or many words strung together. */
export function looksSecret(word: string, shortest = 6): boolean {
  if (word.length < shortest || NO_SECRET.test(word) || !/[a-zа-я]/i.test(word)) return false;
  return /\d|.[!#$%&*+=?@^~]./.test(word) || /[a-z][A-Z].*[a-z][A-Z].*[a-z][A-Z]/.test(word);
}

/** The word at the start, without the punctuation of its sentence. A `!` may be the password's own. */
export function firstWord(text: string): string {
  const word = /^[^\s，。、；）（]*/.exec(text)![0].replace(/(?:<\/\w+>.*|&\w+=.*|\*\*)$/, "");
  const bare = word.replace(/[.,;:]+$/, "");
  return /[([{"'`]/.test(bare) ? bare : bare.replace(/[)\]}"'`>.,;]+$/, "");
}

/** How surely the words stand where a value would: after `:` or `=`, after "is", or merely after the label. */
export type Link = "assigned" | "stated" | "beside";

/** The secret that `rest` begins with. `rest` ends where its line or cell does. */
export function valueAt(rest: string, kind: LabelKind, link: Link): Range | undefined {
  const quoted = QUOTED.exec(rest)?.indices?.slice(1).find(Boolean);
  const inner = quoted ? rest.slice(...quoted) : rest;
  const length = lengthOf(inner, kind, link, quoted !== undefined);
  const start = quoted?.[0] ?? 0;
  return length > 0 ? { start, end: start + (quoted ? inner.length : length) } : undefined;
}

function lengthOf(text: string, kind: LabelKind, link: Link, isQuoted: boolean): number {
  const word = firstWord(text);
  const digits = DIGITS.exec(text)?.[0] ?? "";
  const isCount = /^ ?(?:digits|char|bits?\b|days|times|years|users)/i.test(text.slice(digits.length));
  const number = isCount || NO_SECRET.test(word.replace(/^#/, "")) ? 0 : digits.length;
  if (kind === "code") return number;
  if (kind === "pin")
    return (
      (link === "assigned" || number > 3 ? number : 0) || (link !== "beside" && looksSecret(word) ? word.length : 0)
    );
  const groups = GROUPS.exec(text)?.[0] ?? "";
  const grouped = link !== "beside" && /\d|^[A-Z -]+$/.test(groups) && !/[a-z]{4} /.test(groups) ? groups.length : 0;
  if (kind === "key" || kind === "login") {
    const isName = /^[A-Z]+(?:_[A-Z\d]+)+$|^[a-z]+(?:[-_./][a-z]+\d?)+$|^[A-Z]{2,6}-\d+$|=./.test(word);
    return Math.max(
      grouped,
      looksSecret(word, link === "beside" ? 12 : 8) && !isName && (/\d/.test(word) || link === "assigned")
        ? word.length
        : 0,
    );
  }
  if (looksSecret(word, link === "assigned" ? 4 : 6) || grouped) return Math.max(grouped, word.length);
  if (number > (link === "beside" ? 4 : 3)) return number;
  if (word === "" || NO_SECRET.test(word) || REMARK.test(word) || !/[\p{L}\d]/u.test(word)) return 0;
  if (isQuoted) return link === "beside" && text.includes(" ") && kind !== "phrase" ? 0 : text.length;
  const clause = /^.*?(?=$|[.,;](?: |$)| \(| [-–—|/] )/.exec(text)![0];
  const words = clause.split(/ +/);
  if (link === "beside") return 0;
  if (/^\w+(?:[-_.]\w+){2,}$/.test(word) && !word.split(/[-_.]/).some(isStopWord)) return word.length;
  // "The password is weak" and "the password is marmalade" have one shape. A remark mostly has the ending of one.
  if (link === "stated" && words.length === 1)
    return word.length >= 6 &&
      !/(?:ed|ing|[ai]ble|ive|al|ent|ant|ous|ary|ory|less|ly|ect|ure|ong|lid|ate|ique|here|one)$|[^ -~]/.test(word) &&
      !isStopWord(word)
      ? word.length
      : 0;
  if (words.length === 1) return isStopWord(word) || word.length < 3 ? 0 : word.length;
  const isWordList = words.length >= (link === "stated" ? 4 : 2) && words.length <= 24 && !words.some(isStopWord);
  return isWordList || (kind === "phrase" && link === "assigned" && words.length >= 4 && !isStopWord(word))
    ? clause.length
    : 0;
}
