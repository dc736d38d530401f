/** Which language a text is in, for work that must not guess. The analyser takes whatever it does not know for English. */
import { DATA, type LanguageCode } from "./all.ts";
import { votesOf } from "./analyse.ts";
import { electLanguage, LATIN_CODES, languagesByScript, stopLanguages } from "./languages.ts";
import { tokenize } from "./tokenize.ts";

/** `unknown`: its letters are of a language that has no file. Undefined: it shows none, as a list of names does. */
export type Identity = LanguageCode | "unknown" | undefined;

const SAMPLE = 2000;
const LEAST_VOTES = 2;
/** Prose has twice this share of small words, and an unrelated language has a few of them by chance. */
const LEAST_SHARE = 0.1;
/** A character of a script without spaces says about as much as three letters. */
const UNSPACED_WEIGHT = 3;
/** A language whose script includes another's, as Japanese does Chinese, needs this much more of the text. */
const CLEAR_LEAD = 1.05;

/** Names are left out, since they come from any language. */
export function plainWords(text: string): string[] {
  const words =
    text
      .slice(0, SAMPLE)
      .normalize()
      .match(/[\p{L}\p{M}]{2,}/gu) ?? [];
  return words.filter((word, at) => at === 0 || /^\p{Ll}/u.test(word));
}

function strangers(words: string[], code: LanguageCode): number {
  const stranger = new RegExp(`[^a-z\\p{M}${DATA[code].alphabet ?? ""}]`, "u");
  return words.filter((word) => stranger.test(word.toLowerCase())).length;
}

function byScript(sample: string): Identity {
  const latin = sample.match(/\p{sc=Latin}/gu)?.length ?? 0;
  const [code, count] = languagesByScript(sample).reduce(
    (best, each) => (each[1] > CLEAR_LEAD * best[1] ? each : best),
    ["en", 0],
  );
  if (count * (DATA[code].unspaced ? UNSPACED_WEIGHT : 1) <= latin)
    return (sample.match(/\p{L}/gu)?.length ?? 0) - count > 2 * latin ? "unknown" : undefined;
  const words = plainWords(sample);
  return DATA[code].alphabet && strangers(words, code) > words.length / 50 ? "unknown" : code;
}

/** What terse English still has, without its small words. */
const ENGLISH_ENDING = /^[a-z]{2,}(?:ed|ing|ly|tion|[^aiouys]s)$/;
const TELLING_WORDS = 10;

/** For a text that shows no language: whether it has too many words, with too few signs of English, to be that. */
export function isNoEnglish(text: string): boolean {
  const words = plainWords(text).map((word) => word.toLowerCase());
  const english = words.filter((word) => stopLanguages(word).includes("en") || ENGLISH_ENDING.test(word)).length;
  const accented = strangers(words, "en");
  return accented > Math.max(1, english) || (words.length >= TELLING_WORDS && english < LEAST_SHARE * words.length);
}

export function identify(text: string): Identity {
  const sample = text.slice(0, SAMPLE).normalize();
  const scripted = /[\u0370-\u1dff\u3041-\ud7af]/.test(sample) ? byScript(sample) : undefined;
  if (scripted) return scripted;
  const words = plainWords(sample).filter((word) => word < "\u0370");
  const { language, votes } = electLanguage(
    words.map((word) => votesOf(word, tokenize(word))),
    LATIN_CODES,
  );
  const code = language as LanguageCode;
  const isShown = votes >= LEAST_VOTES && votes >= LEAST_SHARE * words.length;
  if (!isShown) return undefined;
  const isListed = code === "en" || DATA[code].alphabet;
  return isListed && strangers(words, code) > Math.max(1, votes / 2) ? "unknown" : code;
}

/** Fewer words than this may be a list of things, in any language. */
const PROSE_WORDS = 25;

/** Whether a text is sentences in a language that has no file, such as Czech or Indonesian. */
export function isForeignProse(text: string): boolean {
  const prose =
    text
      .slice(0, 2 * SAMPLE)
      .match(/(?<![\p{L}\p{M}])(?:[\p{L}\p{M}]+,?\s){4,}[\p{L}\p{M}]+[.?!]/gu)
      ?.join(" ") ?? "";
  const identity = identify(prose);
  if (identity !== undefined) return identity === "unknown";
  const words = plainWords(prose);
  return (words.length >= PROSE_WORDS || strangers(words, "en") > 2) && isNoEnglish(prose);
}
