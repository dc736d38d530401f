/** The line that opens a message in WhatsApp's export. The phone's system and language decide how it looks. */

import { withAsciiDigits } from "../../language/digits.ts";

export type Opening = {
  /** Its three numbers, as they are written. */
  date: string;
  clock: { hour: number; minute: string; period: string };
  /** Alike for all messages of one export. */
  layout: string;
  /** It is stamped as the app stamps what is copied out of it, and so may have been pasted into a message. */
  isCopied: boolean;
  speaker?: string;
  text: string;
  /** An iPhone sets a mark of direction before the words that are the app's own, and before the line of an attachment. */
  isAppText: boolean;
  isAttachment: boolean;
};

const DIRECTION_MARKS = /[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/g;
const DATE = String.raw`(?<date>\d{1,4}(?<separator>[-/.]) ?\d\d?\k<separator> ?\d{1,4})\.?`;
/** Around the time stand such words as "klo", "à", "p. m." and "下午". */
const WORDS = String.raw`[\p{L}\p{M}.,' ]{0,24}?`;
const TIME = String.raw`(?<before>${WORDS})(?<hour>\d\d?)(?:[:.]| h )(?<minute>\d\d)(?<seconds>[:.]\d\d| min \d\d s)?(?<after>${WORDS})`;
const LAYOUTS = [
  String.raw`^\[${DATE}[,،]? ${TIME}\] `,
  `^${DATE}[,،]? ${TIME} [-–] `,
  String.raw`^\[${TIME}[,،]? ${DATE}\] `,
  `^${TIME}[,،]? ${DATE} [-–] `,
  `^${DATE},? ${TIME}: `,
].map((source) => new RegExp(source, "u"));
const LONGEST_STAMP = 80;
/** A notice may have a colon too, in a quotation: `Bo changed the subject to "Plan: B"`. */
const SPEAKER = /^((?:[^:"“„«]|["“„«][^:"“”«»]{1,30}["”“»]|:(?=\S)){1,60}):(?:\s|$)/;

export function withoutDirectionMarks(text: string): string {
  return text.replace(DIRECTION_MARKS, "");
}

export function openingOf(line: string): Opening | undefined {
  const seen = withoutDirectionMarks(line);
  const head = withAsciiDigits(seen.slice(0, LONGEST_STAMP)).replace(/\s/g, " ");
  for (const [at, pattern] of LAYOUTS.entries()) {
    const found = pattern.exec(head);
    if (!found) continue;
    const { date, separator, before, hour, minute, seconds, after } = found.groups!;
    if (Number(hour) > 24 || Number(minute) > 59) return undefined;
    const rest = seen.slice(found[0].length);
    const [label = "", speaker] = SPEAKER.exec(rest) ?? [];
    return {
      date: date!,
      clock: { hour: Number(hour), minute: minute!, period: (after!.trim() || before!).trim() },
      layout: `${at}${separator}${seconds ? "s" : ""}`,
      isCopied: head[0] === "[" && !seconds,
      speaker: speaker?.replace(/^~\s/, "").replace(/\s/g, " ").trim(),
      text: rest.slice(label.length),
      isAppText: /^.{0,160}?: [\u200e\u200f]/.test(line),
      isAttachment: /^[\u200e\u200f]/.test(line),
    };
  }
  return undefined;
}

const LOG_LEVEL = /\b(?:trace|debug|info|notice|warn(?:ing)?|err(?:or)?|fatal|critical|severe)\b/i;
const NAME = /^(?:\+?[\d ()\u2011-]{7,}|[^\s\d[<{/=_][^\s/=_]*(?: \S+){0,4})$/;
/** What stands for a picture in any language, as `<Media omitted>`, and the names that WhatsApp gives to files. */
const MEDIA = /^<\p{L}[\p{L}\p{M} ]* [\p{L}\p{M}]+>$|^<[^\p{ASCII}]+>$|^[A-Z]{3}-\d{8}-WA\d{4}\b/u;
const ENCRYPTION_NOTICE = /end-to-end encrypt|\bWhatsApp\b.*\.\s.*\.$/i;

/**
 * Logs and diaries have stamps and labels too. So a text must show a trace of the app, or else be a dialogue under dates
 * that programs seldom write.
 */
export function opensAsWhatsApp(opening: string): boolean {
  const first = openingOf(/.*/.exec(opening)![0]);
  if (!first) return false;
  const messages = opening
    .split(/[\r\n]+/)
    .flatMap((line) => openingOf(line) ?? [])
    .filter(({ layout }) => layout === first.layout);
  const spoken = messages.filter(({ speaker }) => speaker);
  const hasNotice = !first.speaker && ENCRYPTION_NOTICE.test(first.text);
  const hasTrace = hasNotice || spoken.some(({ text, isAppText }) => isAppText || MEDIA.test(text));
  const speakers = [...new Set(spoken.map(({ speaker }) => speaker!))];
  if (hasTrace) return hasNotice ? spoken.length > 0 || /encrypt/.test(first.text) : !speakers.some(isLogLevel);
  // Android writes no seconds, and an iPhone always does.
  const isUsual = /^(?:[04].s|[123].)$/.test(first.layout) && !/^\[?\d{4}-\d\d-\d\d /.test(opening);
  return (
    isUsual &&
    spoken.length >= 0.6 * messages.length &&
    speakers.length >= 2 &&
    speakers.length <= Math.max(3, 0.7 * spoken.length) &&
    speakers.every((name) => NAME.test(name) && !isLogLevel(name)) &&
    !speakers.every((name) => /^(?:[a-z\d.-]+|[A-Z]{3,})$/.test(name))
  );
}

function isLogLevel(name: string): boolean {
  return LOG_LEVEL.test(name) && !/\p{Ll} \p{L}|\p{L} \p{Lu}\p{Ll}/u.test(name);
}
