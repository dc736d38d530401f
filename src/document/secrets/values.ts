/** Whether the words after a label are a secret, or only talk of one. */
import { stopLanguages } from "../../language/languages.ts";
import type { Range } from "../ranges.ts";
import type { LabelKind } from "./labels.ts";

/** What stands in for a value: a variable, a mask, a link or an address. */
const STAND_IN =
  /^(?:\$[A-Z_]+$|\$\d$|\$[{(]|<.*>$|>@|\{\{|%\w+%$|\[\[|\[\^|[*•xX.…_-]+$|.*REDACTED|.*\]\(|(?:\w+:)?\/\/\w|www\.|~\/|(?:process|os)\.|[Yy]our[-_]|YOUR[-_]|[=:|>][+-]?$|=["$])/;
/** Values of other kinds: a path, a mail address, a date, a version, a file, a call, a measure, a ticket, a standard. */
const OTHER_VALUE =
  /^(?:[\w/-]*#\d{1,6}$(?<![A-Z].*)|0x[\dA-Fa-f]{1,8}$|ssh-\w+$|.*[\u2e80-\ud7af]|\.{0,2}\/[a-z.]+\/|[\w.+-]+@[\w-]+(?:\.[a-z]{2,})+$|\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4}$|v?\d+(?:\.\d+)+$|[\w./-]+\.[a-z]{2,4}$|[A-Za-z_.]+\(|\d{1,4}-?[a-z]+$|[A-Z]{2,6}-\d+$|\w+="|.*:\/\/|(?i:(?:sha|aes|rsa|md|wpa|oauth|base|utf|argon|pbkdf|ed|fido|iso|rfc|x)-?\d+\w{0,2}|1password\S*)$)/;
/** What people write where the value would stand, when they do not give it. */
const REMARK =
  /^(?:see|ask|same|none|null|nil|n\/a|tb[acd]|todo|unknown|yes|true|false|required|optional|empty|blank|default|string|text|hidden|stored|saved|kept|sent|changed?|reset|expired|forgot(?:ten)?|use|enter|choose|must|minimum|printed|written|siehe|voir|1password|bitwarden|lastpass|keepass\w*|keychain|vault|dashlane)$/i;
const REMARK_ENDING =
  /(?:ed|ing|[ai]ble|ive|al|ent|ant|ous|ary|ory|less|ly|ect|ure|ong|lid|ate|ique|here|one|oire|ori[oa]|[ai]d[oa]|lich|sch)$|^(?:[a-z]{2,3})?ge[a-z]{3,}(?:en|t)$|[^ -~]/;
const QUOTED =
  /^(?:`+([^`]+)`|"((?:\\.|[^"\\])+)"|'((?:''|[^'])+)'(?!\w)|[“„«‘「] ?([^”“»’」]+?) ?[”“»’」]|\*\*(\S.*?)\*\*(?!\S*\w)|==(\S.*?)==)/d;
const DIGITS = /^[#*]?\d(?:[ -]?\d){2,11}[#*A-D]?(?![\w/%:]|[.,-]\d)/;
const GROUPS = /^[A-Za-z\d]{4,6}(?:[ -][A-Za-z\d]{4,6}){2,}(?!\w)/;

const isStopWord = (word: string): boolean => stopLanguages(word.toLowerCase()).includes("en");

/** Unlike any word: letters with digits, a sign inside it, or many words strung together. */
export function looksSecret(word: string, shortest = 6): boolean {
  if (word.length < shortest || STAND_IN.test(word) || OTHER_VALUE.test(word) || !/[a-zа-я]/i.test(word)) return false;
  return /\d|.[!#$%&*+=?@^~]./.test(word) || /[a-z][A-Z].*[a-z][A-Z].*[a-z][A-Z]/.test(word);
}

/** The word at the start, without the punctuation of its sentence. A `!` may be the password's own. */
export function firstWord(text: string): string {
  const word = /^[^\s，。、；）（]*/.exec(text)![0].replace(/(?:<\/\w+>.*|\*\*[.,;:]?)$/, "");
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

/** Such as a licence key, or the secret of an authenticator. */
function groupsIn(text: string): number {
  const groups = GROUPS.exec(text)?.[0] ?? "";
  const isEven = /^(?:\w{4} ){3,}\w{4}$/.test(groups);
  return /\d|^[A-Z -]+$/.test(groups) && (isEven || !/[a-z]{4} /.test(groups)) ? groups.length : 0;
}

/** The password that a service makes for an app: four times four letters. */
function appPasswordIn(text: string): number {
  const groups = /^[a-z]{4}(?: [a-z]{4}){3}(?!\w)/.exec(text)?.[0] ?? "";
  return groups.split(" ").some(isStopWord) ? 0 : groups.length;
}

function keyIn(text: string, word: string, link: Link): number {
  const isName = /^[A-Z]+(?:_[A-Z\d]+)+$|^[a-z]+(?:[-_./:](?:\d?[a-z]+\d?|\d{1,4}))+$|^\w+=[^=]/.test(word);
  const isKey = looksSecret(word, link === "beside" ? 10 : 8) && !isName && (/\d/.test(word) || link === "assigned");
  const isLongerThanWords = link !== "beside" && /^(?:[a-z]{24,}|[A-Z]{24,}|\d{16,})$/.test(word);
  return Math.max(link === "beside" ? 0 : groupsIn(text), isKey || isLongerThanWords ? word.length : 0);
}

/** A password that is made of ordinary words. */
function wordsIn(text: string, word: string, kind: LabelKind, link: Link): number {
  if (/^\w+(?:[-_.]\w+){2,}$/.test(word) && !word.split(/[-_.]/).some(isStopWord)) return word.length;
  const clause = /^.*?(?=$|[.,;](?: |$)| \(| [-–—|/#] )/.exec(text)![0];
  const words = clause.split(/ +/);
  // "The password is mandatory" and "the password is marmalade" have one shape. A remark mostly has the ending of one.
  const isRemark = isStopWord(word) || (REMARK_ENDING.test(word) && !(link === "stated" && /^[A-Z][a-z]+$/.test(word)));
  if (words.length === 1 && link === "stated") return word.length >= 6 && !isRemark ? word.length : 0;
  if (words.length === 1) return isStopWord(word) || word.length < 3 ? 0 : word.length;
  const isWordList = words.length >= (link === "stated" ? 4 : 2) && words.length <= 24 && !words.some(isStopWord);
  // A phrase, or a password with a few words about it.
  const isShort = words.length <= 5 && word.length >= 6 && /^[a-z]/.test(word) && !isRemark;
  const isPhrase = kind === "phrase" && words.length >= 4 && !isStopWord(word);
  return isWordList || (link === "assigned" && (isShort || isPhrase)) ? clause.length : 0;
}

function lengthOf(text: string, kind: LabelKind, link: Link, isQuoted: boolean): number {
  const word = firstWord(text);
  if (word === "" || STAND_IN.test(word) || REMARK.test(word)) return 0;
  const digits = DIGITS.exec(text)?.[0] ?? "";
  const isCount = /^ ?(?:digits|char|bits?\b|days|times|years|users)/i.test(text.slice(digits.length));
  const number = isCount || OTHER_VALUE.test(word.replace(/^#/, "")) ? 0 : digits.length;
  if (kind === "code" || kind === "pin") {
    const isMixed = link !== "beside" && /^(?=(?:\D*\d){3})[\dA-Za-z#*]{4,10}$/.test(word) && !OTHER_VALUE.test(word);
    return isMixed ? Math.max(number, word.length) : kind === "code" || link === "assigned" || number > 3 ? number : 0;
  }
  if (kind === "key" || kind === "login" || kind === "network") return keyIn(text, word, link);
  const grouped = link === "beside" ? appPasswordIn(text) : groupsIn(text);
  // After `password:` even what looks like a date or a file's name is one.
  const isOdd =
    link === "assigned"
      ? /\d|.[^\p{L}\s-]./u.test(word) && /\p{L}|\d\D\d+\D\d/u.test(word) && !/^[A-Za-z_.]+\(/.test(word)
      : looksSecret(word);
  if (isOdd || grouped) return Math.max(grouped, word.length);
  if (number > (link === "beside" ? 4 : 3)) return number;
  if (OTHER_VALUE.test(word) || !/[\p{L}\d]/u.test(word)) return 0;
  if (isQuoted) return link === "beside" && text.includes(" ") && kind !== "phrase" ? 0 : text.length;
  return link === "beside" ? 0 : wordsIn(text, word, kind, link);
}
