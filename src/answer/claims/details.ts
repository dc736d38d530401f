/** Numbers, dates and names that a claim has and its source has not. */
import { fold } from "../../text/fold.ts";
import { stopLanguages } from "../../text/languages.ts";
import { stem } from "../../text/stem.ts";
import { runs, tokenize } from "../../text/tokenize.ts";
import type { Reading } from "./support.ts";

const UNITS =
  `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen
  eighteen nineteen`.split(/\s+/);
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const ORDINALS = "zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth".split(" ");
const OTHERS: Record<string, number> = {
  twice: 2,
  double: 2,
  both: 2,
  pair: 2,
  couple: 2,
  dozen: 12,
  half: 50,
  decade: 10,
  hundred: 100,
  thousand: 1000,
};
const SCALES: Record<string, number> = {
  hundred: 100,
  k: 1e3,
  thousand: 1e3,
  m: 1e6,
  million: 1e6,
  bn: 1e9,
  billion: 1e9,
};
const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAYS = "sunday monday tuesday wednesday thursday friday saturday".split(" ");
const NUMBER = new RegExp(
  `(?:(?<![a-z\\d])(\\d+(?:[.,]\\d+)*)|\\b(${TENS.join("|")})(?:[ -](${UNITS.slice(1, 10).join("|")}))?\\b|\\b(${[...UNITS, ...ORDINALS, ...Object.keys(OTHERS)].join("|")})\\b)(?: ?(${Object.keys(SCALES).join("|")})\\b)?`,
  "g",
);

const SPACED_THOUSANDS = /\b\d{1,3}(?:[ \u00a0\u202f]\d{3}){1,4}\b/g;

/** `values` are its readings: `1,200` is 1200 in one country and 1.2 in another. */
type Figure = { written: string; values: string[]; loose: boolean; lastWord: string; nextWord: string };

function figuresOf(text: string): Figure[] {
  const folded = fold(text);
  return [...folded.matchAll(NUMBER)].map((found) => {
    const [written, digits, tens, unit, word, scale] = found;
    const end = found.index + written.length;
    const nextWord =
      /^(?: [a-z]+| ?%)/
        .exec(folded.slice(end, end + 30))?.[0]
        .trim()
        .replace("percent", "%") ?? "";
    const lastWord = /[a-z]+(?= $)/.exec(folded.slice(Math.max(0, found.index - 20), found.index))?.[0] ?? "";
    let numbers: number[];
    if (digits)
      numbers = [
        Number(digits.replaceAll(",", "")),
        ...(digits.includes(",") || /\.\d{3}\./.test(digits)
          ? [Number(digits.replaceAll(".", "").replace(",", "."))]
          : []),
      ];
    else if (tens) numbers = [20 + 10 * TENS.indexOf(tens) + Math.max(0, UNITS.indexOf(unit ?? ""))];
    else numbers = [OTHERS[word!] ?? Math.max(UNITS.indexOf(word!), ORDINALS.indexOf(word!))];
    const values = numbers
      .filter(Number.isFinite)
      .flatMap((value) => (scale ? [value, Math.round(value * SCALES[scale]!)] : value));
    // "One of them", "first" and "both" are more often turns of phrase than figures.
    const loose = word !== undefined && (word in OTHERS || ["one", "first", "second", "third"].includes(word));
    return { written, values: values.length > 0 ? values.map(String) : [digits!], loose, lastWord, nextWord };
  });
}

/** The names of the months and days that a text's dates in figures stand for. */
function datesInWords(text: string): string {
  return [...text.matchAll(/\b\d{4}-(\d\d)-\d\d\b/g)]
    .map(([date, month]) => `${MONTHS[Number(month) - 1]} ${WEEKDAYS[new Date(date).getUTCDay()]}`)
    .join(" ");
}

function everything({ source }: Reading): string {
  return `${source.title}\n${source.heading}\n${source.path}\n${source.date ?? ""}\n${source.text}`;
}

function squeezed(text: string): string {
  return fold(text).replace(/[^\p{L}\p{N}]/gu, "");
}

/** How many items each list and table has: a writer who counts them states a number that the text does not. */
function itemCounts(text: string): string[] {
  return [...text.matchAll(/(?:^(?:[-*+] |\d+[.)] |\|).*\n?)+/gm)].map(([list]) =>
    String(list.trimEnd().split("\n").length - (list.startsWith("|") ? 2 : 0)),
  );
}

export function missingNumber(claim: string, readings: Reading[]): string | undefined {
  const text = readings.map(everything).join("\n");
  // "1914–18" holds 1918.
  const years = [...text.matchAll(/\b(\d\d)\d\d[–-](\d\d)\b/g)].map(([, century, year]) => `${century}${year}`);
  const months = /\d{4}-\d\d/.test(claim)
    ? MONTHS.flatMap((name, at) => (fold(text).includes(name) ? String(at + 1) : []))
    : [];
  const figures = figuresOf(text);
  const grouped = (text.match(SPACED_THOUSANDS) ?? []).map((figure) => figure.replace(/\s/g, ""));
  const values = [...figures.flatMap((figure) => figure.values), ...grouped];
  // 76.3% may fairly be told as 76%, but version 1.4 is not version 1.
  const roundings = values.flatMap((value) => (Number(value) >= 10 ? String(Math.round(Number(value))) : []));
  const held = new Set([...values, ...roundings, ...years, ...months]);
  const letters = squeezed(text);
  const rest = claim
    .replace(/\b[A-Za-z]+-?\d\w*(?![.,]\d)/g, (code) => (letters.includes(squeezed(code)) ? "" : code))
    .replace(SPACED_THOUSANDS, (figure) => (held.has(figure.replace(/\s/g, "")) ? "" : figure));
  const counts = itemCounts(text);
  const isCount = ({ values, nextWord }: Figure): boolean =>
    /^[a-z]/.test(nextWord) && counts.includes(values[0]!) && !figures.some((figure) => figure.nextWord === nextWord);
  return figuresOf(rest).find(
    (figure) => !figure.loose && !figure.values.some((value) => held.has(value)) && !isCount(figure),
  )?.written;
}

/** A figure from another part of the source, in a place where the sentence that is retold has a different one. */
export function displacedNumber(claim: string, quotes: string[], { source }: Reading): string | undefined {
  const claimed = figuresOf(claim).filter(({ loose }) => !loose);
  if (claimed.length === 0 || quotes.length === 0) return undefined;
  const near = figuresOf([source.title, source.heading, source.path, source.date, ...quotes].join("\n"));
  const among = (figures: Figure[], { values }: Figure): boolean =>
    figures.some((each) => each.values.some((a) => values.some((b) => a === b || Math.round(+a) === Math.round(+b))));
  const same = (a: string, b: string): boolean => a === b && a !== "" && stopLanguages(a).length === 0;
  const rivals = figuresOf(quotes[0]!).filter((figure) => !figure.loose && !among(claimed, figure));
  return claimed.find(
    (figure) =>
      !among(near, figure) &&
      rivals.some(({ lastWord, nextWord }) => same(lastWord, figure.lastWord) || same(nextWord, figure.nextWord)),
  )?.written;
}

/** A first word has a capital anyway. It is taken for a name where the text has another doing the same deed. */
function nameAtStart(claim: string, text: string): string[] {
  const [, first, deed] =
    /^(\p{Lu}\p{Ll}+) (\p{Ll}+ed|said|wrote|made|took|owns|leads|led|paid|met|won|chose)\b/u.exec(claim) ?? [];
  const doers = deed ? [...text.matchAll(new RegExp(`(?<!\\p{L})(\\p{Lu}\\p{Ll}+) ${deed}\\b`, "gu"))] : [];
  return doers.some(([, doer]) => !stopLanguages(fold(doer!)).includes("en")) ? [first!] : [];
}

/** Words with a capital that does not come from starting a sentence. Brackets hold the writer's own glosses. */
function namesIn(claim: string): string[] {
  const bare = claim
    .replace(/\([^()]*\)/g, "")
    .replace(/^[^:—–]{1,40}(?::| [—–-])\s+/, "")
    .replace(/(?<=[:;.!?|]\s|[“"])\p{Lu}/gu, (letter) => letter.toLowerCase());
  return runs(bare).filter((run, at) => /^\p{Lu}/u.test(run) && (at > 0 || /^.\p{Lu}|['’]s$/u.test(run)));
}

/** `others` are names that may stand in an answer without being in a source: the owner's. */
export function missingName(claim: string, readings: Reading[], others: string): string | undefined {
  // German gives every noun a capital, so there it marks no name.
  if (readings.some(({ language }) => language === "de")) return undefined;
  const text = readings.map(everything).join("\n");
  const words = runs(`${text} ${datesInWords(text)} ${others}`).flatMap((run) => tokenize(run).words);
  const stems = new Set(words.map((word) => stem(word, "en")));
  const initials = words.flatMap((word) => (stopLanguages(word).includes("en") ? [] : word[0])).join("");
  return [...nameAtStart(claim, text), ...namesIn(claim)].find((name) => {
    const word = tokenize(name).words[0] ?? "";
    if (word.length < 3 || stopLanguages(word).includes("en") || stems.has(stem(word, "en"))) return false;
    if (MONTHS.includes(word) || WEEKDAYS.includes(word)) return !stems.has(word.slice(0, 3));
    const letters = word.replace(/\d.*|s$/, "");
    if (/^.\p{Lu}|\d/u.test(name)) return !words.join("").includes(letters) && !initials.includes(letters);
    // "Kenyan" is borne out by "Kenya".
    const root = word.slice(0, Math.max(5, word.length - 3));
    return !words.some((each) => each.startsWith(root));
  });
}
