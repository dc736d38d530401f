/** Cuts text into words the same way for notes and for queries, whatever the language. */
import { withAsciiDigits } from "./digits.ts";
import { fold, isAscii } from "./fold.ts";
import { IRREGULAR, withoutPrefixes } from "./stem.ts";
import { segments } from "./unspaced.ts";

/** A run of text with no space in it, such as `budget`, `parseHttpHeader`, `1.2.3` or a Chinese clause. */
export type Token = {
  /** Its folded words, in order. */
  words: string[];
  /** Other forms to find it by: an identifier as a whole, the single characters of a Chinese run, an emoji. */
  extras: string[];
};

const MAX_WORD_LENGTH = 64;
const UNSPACED = /([\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff]+|[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]+)/;
const ASCII_RUN =
  /(?:(?<![\w.])\.(?=[A-Za-z]))?[A-Za-z0-9]+(?:(?:['._/-]|,(?=\d{3}\b))[A-Za-z0-9]+)*(?:\+\+|#(?!\w))?/g;
const UNICODE_WORD = String.raw`(?:(?<![\p{L}\p{N}_.])\.(?=[A-Za-z]))?[\p{L}\p{N}][\p{L}\p{N}\p{M}]*(?:(?:['’._/\u00ad\u200c-]|,(?=\p{Nd}{3}(?![\p{Nd}\w])))[\p{L}\p{N}][\p{L}\p{N}\p{M}]*)*(?:\+\+|#(?!\w))?`;
/** The blocks of pictures. Arrows and signs such as © are punctuation, though they can be drawn as emoji. */
const PICTURE = String.raw`[\u231a\u231b\u23e9-\u23fa\u2600-\u2767\u2795-\u2797\u2b1b\u2b1c\u2b50\u2b55\u{1f300}-\u{1faff}\u{1f191}-\u{1f19a}][\ufe0f\u{1f3fb}-\u{1f3ff}]?`;
/** Joined pictures are one emoji, and so are the two letters of a flag. */
const EMOJI = String.raw`${PICTURE}(?:\u200d${PICTURE})*|[\u{1f1e6}-\u{1f1ff}]{2}`;
let unicodeRun: RegExp | undefined;
let emojiStart: RegExp | undefined;

/** A global pattern for the runs of this text. Where only punctuation is not ASCII, that spares compiling Unicode's tables. */
export function runPattern(text: string): RegExp {
  if (!/[\u00aa\u00ad\u00b2-\u00ba\u00bc-\u1fff\u2019\u2070-\uffff]/.test(text)) return ASCII_RUN;
  unicodeRun ??= new RegExp(`${UNICODE_WORD}|${EMOJI}`, "gu");
  return unicodeRun;
}

export function runs(text: string): string[] {
  return text.match(runPattern(text)) ?? [];
}

/** Most runs are one of these two, which `compound` would give the same words for, at ten times the cost. */
const PLAIN_WORD = /^[A-Z]?[a-z\d]{1,40}$/;
const HYPHENATED = /^[A-Z]?[a-z]{4,40}-[A-Z]?[a-z]{1,40}$/;

/** Whether a run, or a term, is an emoji. */
export function isEmoji(run: string): boolean {
  if (run < "\u231a" || (run >= "\u2c00" && run < "\ud83c")) return false;
  emojiStart ??= new RegExp(`^(?:${EMOJI})`, "u");
  return emojiStart.test(run);
}

export function tokenize(run: string): Token {
  if (PLAIN_WORD.test(run)) return { words: [run.toLowerCase()], extras: [] };
  if (HYPHENATED.test(run)) return { words: run.toLowerCase().split("-"), extras: [] };
  // As an extra, it neither lengthens a passage nor parts a phrase. A skin tone makes no other emoji.
  if (isEmoji(run)) return { words: [], extras: [run.replace(/(?!^)(?:\ufe0f|\ud83c[\udffb-\udfff])/g, "")] };
  const pieces = isAscii(run) ? [run] : withAsciiDigits(run).normalize("NFKC").replaceAll("\u00ad", "").split(UNSPACED);
  const token: Token = { words: [], extras: [] };
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at]!;
    if (at % 2) addUnspaced(token, piece);
    else if (piece !== "") for (const each of runs(piece)) add(token, compound(each));
  }
  return token;
}

function isUsable(word: string): boolean {
  return word !== "" && word.length <= MAX_WORD_LENGTH && !word.includes(" ");
}

function add(token: Token, { words, extras }: Token): void {
  for (const word of words) if (isUsable(word)) token.words.push(word);
  for (const extra of extras) if (isUsable(extra)) token.extras.push(extra);
}

/** Chinese, Japanese and Korean become overlapping pairs, which need no dictionary. Thai and similar scripts need one. */
function addUnspaced(token: Token, piece: string): void {
  if (piece.charCodeAt(0) < 0x3000) {
    const words = [...segments(piece)].filter((each) => each.isWordLike).map((each) => fold(each.segment));
    add(token, { words, extras: [] });
  } else if (piece.length === 1) token.words.push(piece);
  else {
    for (let at = 0; at < piece.length; at++) {
      if (at > 0) token.words.push(piece.slice(at - 1, at + 1));
      if (piece.charCodeAt(at) >= 0x3400) token.extras.push(piece[at]!);
    }
  }
}

function compound(run: string): Token {
  // ".NET" is also found as itself, apart from a net, and "LED" apart from the past of "lead".
  if (run[0] === ".") {
    const { words, extras } = compound(run.slice(1));
    return { words, extras: [...extras, `.${words[0]}`] };
  }
  const acronym = /^([A-Z]{3,4})s?$/.exec(run)?.[1]?.toLowerCase();
  if (acronym && IRREGULAR.has(acronym)) return { words: [acronym], extras: [`${acronym}#`] };
  const bare = !/['’,]/.test(run)
    ? run
    : run
        .replace(/^\w+n['’]t$/i, "not")
        .replace(/['’](?:s|d|m|re|ve|ll)$/i, "")
        .replace(/^(?:[cdjlmnst]|qu)['’](?=..)/i, "")
        .replace(/(?<=\d),(?=\d{3})/g, "");
  // A sign belongs to names as short as C++ and F#; after a longer word it is punctuation.
  const signed = /[+#]/.test(bare) ? bare.replace(/(?<=\w{3})(?:\+\+|#)$/, "") : bare;
  const words = signed.split(/['’._/,\u200c-]|(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})/).map(fold);
  const plainHyphens = /^[^\d._/'’]{4,}-[^\d._/]+$/.test(signed);
  const extras = isAscii(run) ? [] : words.flatMap(withoutPrefixes);
  if (words.length < 2 || plainHyphens) return { words, extras };
  const whole = words.reduce((left, right) => left + (/\d$/.test(left) && /^\d/.test(right) ? "." : "") + right);
  return { words, extras: [whole, ...extras] };
}
