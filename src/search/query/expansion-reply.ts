/** Reads an expander's `lex:`, `vec:` and `hyde:` lines, and drops those that could only make a search worse. */
import { votesOf } from "../../language/analyse.ts";
import { fold } from "../../language/fold.ts";
import { electLanguage, type Language, stopLanguages } from "../../language/languages.ts";
import { runs, tokenize } from "../../language/tokenize.ts";

/** `lex`: other keywords. `vec`: the question in other words. `hyde`: a made-up passage that would answer it. */
export type Variants = { lex: string[]; vec: string[]; hyde: string[] };
type Kind = keyof Variants;

const MOST: Record<Kind, number> = { lex: 3, vec: 3, hyde: 1 };
const LONGEST: Record<Kind, number> = { lex: 150, vec: 300, hyde: 1200 };
const LINE = /^[\s>*`\d.)-]*(lex|vec|hyde)\d?[*`]*\s*[:：][*`]*(.*)$/i;
const NO_ANSWER = /^(i('m| am) sorry|i (cannot|can't|don't)|as an ai|n\/a$|none$)/i;
const SCRIPTS = [
  /\p{sc=Cyrillic}/gu,
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/gu,
  /\p{sc=Hangul}/gu,
  /\p{sc=Arabic}/gu,
  /\p{sc=Hebrew}/gu,
  /\p{sc=Greek}/gu,
  /\p{sc=Thai}/gu,
  /\p{sc=Devanagari}/gu,
];

export function readVariants(query: string, reply: string): Variants {
  const variants: Variants = { lex: [], vec: [], hyde: [] };
  for (const line of reply.split("\n")) {
    const [, label, rest = ""] = LINE.exec(line.slice(0, 4000)) ?? [];
    if (!label) continue;
    const kind = label.toLowerCase() as Kind;
    const text = clean(kind, rest);
    const isNew = ![query, ...variants[kind]].some((other) => words(other).join() === words(text).join());
    if (isNew && variants[kind].length < MOST[kind] && !isJunk(kind, text) && sharesLanguage(query, text)) {
      variants[kind].push(text);
    }
  }
  return variants;
}

function words(text: string): string[] {
  return runs(text).flatMap((run) => tokenize(run).words);
}

/** Keywords are cut down to plain words, so that a model's quotes or minus features are never taken for query syntax. */
function clean(kind: Kind, text: string): string {
  if (kind === "lex") return /^\s*<.*>\s*$/.test(text) ? "" : runs(text.replace(/\b(AND|OR|NOT)\b/g, "")).join(" ");
  const spaced = text.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return spaced
    .slice(0, LONGEST.hyde)
    .toWellFormed()
    .replace(/^["“](.*)["”]$/, "$1");
}

function isJunk(kind: Kind, text: string): boolean {
  const all = words(text);
  const telling = all.filter((word) => stopLanguages(word).length === 0 && /\p{L}/u.test(word));
  const loops = all.length >= 4 && new Set(all).size < all.length / 3;
  return telling.length === 0 || loops || text.length > LONGEST[kind] || /^<.*>$/.test(text) || NO_ANSWER.test(text);
}

/** Small expanders answer in English whatever they are asked, and such variants pull in unrelated English notes. */
function sharesLanguage(query: string, text: string): boolean {
  const script = scriptOf(query);
  if (script !== scriptOf(text)) return false;
  const [asked, answered] = [languageVotes(query), languageVotes(text)];
  const elected = electLanguage(asked);
  if (script !== undefined || elected.votes === 0) return true;
  // Languages share small words, so all that tie for the query may be its own.
  const possible = [...new Set(asked.flat())].filter((each) => electLanguage(asked, [each]).votes === elected.votes);
  return electLanguage(answered).votes <= electLanguage(answered, possible).votes + (possible.includes("en") ? 1 : 0);
}

/** Undefined for Latin, whose names and terms stand in texts of every script. */
function scriptOf(text: string): RegExp | undefined {
  const letters = fold(text).match(/\p{L}/gu)?.length ?? 0;
  return SCRIPTS.find((script) => (text.match(script)?.length ?? 0) > letters / 8);
}

function languageVotes(text: string): Language[][] {
  return runs(text).map((run) => votesOf(run, tokenize(run)));
}
