/** A file name for a new note, in the style of the names around it. */

import { plainText } from "../document/inline.ts";
import { parseBlocks } from "../document/markdown.ts";
import { conceal } from "../document/secrets/redact.ts";
import { stopLanguages } from "../language/languages.ts";
import { sentencesOf } from "../language/sentences.ts";

const DATED = /^(\d{4}-\d\d-\d\d|\d{8}(?:\d{4})?(?:\d\d)?)(?:( - |[ _-])(?=.)|$)/;
const LONGEST_BYTES = 120;
const OPENING_WORDS = 8;

function mostCommon<T>(values: T[]): T | undefined {
  return [...Map.groupBy(values, (value) => value)].sort((a, b) => b[1].length - a[1].length)[0]?.[0];
}

function mostly<T>(values: T[], holds: (value: T) => boolean, share = 0.5): boolean {
  return values.filter(holds).length > share * values.length;
}

function isSmallWord(word: string): boolean {
  return stopLanguages(word.toLowerCase()).includes("en");
}

/** A note's path goes wherever the note is cited, and is never redacted. */
function withoutSecrets(text: string): string {
  return conceal(text).replace(/ ?REDACTED(?:_[a-z]{6})?/g, "");
}

/** For a text without a title. */
export function openingWords(body: string): string {
  const opening = withoutSecrets(body.slice(0, 2000));
  const [first] = parseBlocks(opening);
  const words = plainText(sentencesOf(opening.slice(first?.textStart))[0]?.text ?? "").split(" ", OPENING_WORDS);
  while (words.length > 1 && isSmallWord(words.at(-1)!)) words.pop();
  return words.join(" ").replace(/[.,;:!?。]+$/, "");
}

/** Without what a file system or a wikilink cannot take, and never hidden. */
function harmless(title: string): string {
  const characters = [
    ...title
      .normalize()
      .toWellFormed()
      .replace(/[/\\:*?"<>|#^[\]\p{Cc}\u202a-\u202e\s]+/gu, " ")
      .slice(0, 200)
      .toWellFormed(),
  ];
  while (Buffer.byteLength(characters.join("")) > LONGEST_BYTES) characters.pop();
  return characters.join("").replace(/^[.~\s]+|[.\s]+$/g, "");
}

function inStyle(title: string, names: string[]): string {
  const separator =
    mostCommon(names.flatMap((name) => (name.includes(" ") ? " " : (/[_-]/.exec(name)?.[0] ?? [])))) ?? " ";
  const cased = names.filter((name) => name.toLowerCase() !== name.toUpperCase());
  const isSlug = !title.includes(" ") && title === title.toLowerCase();
  const words =
    separator === " "
      ? title.split(isSlug ? /[_-]+/ : " ")
      : (title.replace(/['’]/g, "").match(/[\p{L}\p{N}\p{M}+]+/gu) ?? [title]);
  if (mostly(cased, (name) => name === name.toLowerCase(), 0.7)) return words.join(separator).toLowerCase();
  const laterWords = cased
    .flatMap((name) => name.split(separator).slice(1))
    .filter((word) => /^\p{L}/u.test(word) && !isSmallWord(word));
  const isTitleCase = mostly(laterWords, (word) => /^\p{Lu}/u.test(word), 0.8);
  const raised = (word: string, at: number): string =>
    word === word.toLowerCase() && (at === 0 || (isTitleCase && !isSmallWord(word)))
      ? word.replace(/^./u, (first) => first.toUpperCase())
      : word;
  return words.map(raised).join(separator);
}

/** `names` are without extensions. `moment` is `YYYY-MM-DD HH:MM:SS`. Yields the best name, then others for when it is taken. */
export function* namesFor(given: string, names: string[], moment: string): Generator<string, never> {
  const title = withoutSecrets(given);
  const dates = names.map((name) => DATED.exec(name)).filter((found) => found !== null);
  const ownDate = DATED.exec(harmless(title));
  const rest = names.map((name) => name.replace(DATED, "")).filter(Boolean);
  const words = inStyle(harmless(harmless(title).replace(DATED, "")), rest);
  const separator = mostCommon(dates.flatMap((date) => date[2] ?? [])) ?? /[_-]/.exec(inStyle("a b", rest))?.[0] ?? " ";
  const sample = dates.length > names.length / 2 ? mostCommon(dates.map((date) => date[1]!.length)) : undefined;
  const stamp = ownDate?.[1] ?? (sample === 10 ? moment.slice(0, 10) : moment.replace(/\D/g, "").slice(0, sample ?? 0));
  // A folder of daily notes.
  if (stamp && rest.length < names.length / 2) yield stamp;
  const name = [stamp, words].filter(Boolean).join(separator) || "Untitled";
  // Windows, which may share the folder, keeps these names for its devices.
  if (!/^(?:con|prn|aux|nul|com\d|lpt\d)$/i.test(name)) yield name;
  for (let copy = 2; ; copy++) yield `${name}${separator}${copy}`;
}
