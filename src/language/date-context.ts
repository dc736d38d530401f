/** What stands around a date in a heading. */
import { ALL_DATA, anyWord, groupsIn, wordsIn } from "./all.ts";
import { fold, isAscii } from "./fold.ts";
import type { Calendar } from "./language-data.ts";
import { segments } from "./unspaced.ts";

const TIME_OF_DAY = /T?\d\d?:\d\d[\d:.+Z]*(?: ?[ap]\.?m\b)?/gi;
const LETTER = "[a-z\\u00c0-\\u024f\\u0400-\\u04ff\\d_]";

let ofDates: RegExp | undefined;

/** A folded text without its weekdays and the small words of a date. */
function withoutDateWords(folded: string): string {
  if (!ofDates) {
    const [anywhere, marked, unspaced]: string[][] = [[], [], []];
    for (const { calendar, script, unspaced: isUnspaced } of ALL_DATA) {
      const weekdays = groupsIn(calendar?.weekdays).flat();
      (isUnspaced ? unspaced : anywhere)!.push(
        ...weekdays.map((name) => name.replace(" ", "[ -]")),
        ...wordsIn(calendar?.beside),
      );
      // Another language's "sam" or "do" is an English word, unless a full stop or a comma marks it.
      (calendar?.monthFirst || script ? anywhere : marked)!.push(...wordsIn(calendar?.shortWeekdays));
    }
    const letter = `(?:${LETTER}|[\\u3041-\\ud7af])`;
    const spaced = `(?<!${letter})(?:(?:${anyWord(anywhere!)})(?!${letter})|(?:${anyWord(marked!)})(?=[.,)]))`;
    ofDates = new RegExp(`${anyWord(unspaced!)}|${spaced}`, "g");
  }
  return folded.replace(ofDates, " ");
}

/** The folded words beside a date, without the weekday and the time of day. */
export function wordsBeside(text: string): string {
  if (text === "") return "";
  const words = withoutDateWords(fold(text.replace(TIME_OF_DAY, " "))).match(/\p{L}+/gu) ?? [];
  return words.flatMap((run) => (isAscii(run) ? run : Array.from(segments(run), ({ segment }) => segment))).join(" ");
}

let mentions: { before: RegExp; after: RegExp } | undefined;

function inAnyLanguage(place: keyof NonNullable<Calendar["mention"]>): string {
  const patterns = ALL_DATA.flatMap(({ calendar, unspaced }) => {
    const pattern = calendar?.mention?.[place];
    if (!pattern) return [];
    return unspaced || place === "after" ? pattern : `(?<!${LETTER})(?:${pattern})(?!${LETTER})`;
  });
  return `(?:${patterns.join("|")})`;
}

/** Whether the words around a date make it a deadline or an attribute, as in "due …" and "for the … meeting". */
export function isMentioned(before: string, after: string): boolean {
  if (before === "" && after === "") return false;
  mentions ??= {
    before: new RegExp(`${inAnyLanguage("anywhere")}|${inAnyLanguage("before")}[^\\p{L}\\w]*$`, "u"),
    after: new RegExp(`^ ?${inAnyLanguage("after")}`, "u"),
  };
  const plain = (text: string): string => text.normalize().toLowerCase();
  return mentions.before.test(plain(before)) || mentions.after.test(plain(after));
}
