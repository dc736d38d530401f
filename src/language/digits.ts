/** The digits of other scripts, and numbers that are written in groups. */

/** In the scripts of India a zero's code ends in 6, and in the others in 0. */
const OTHER_DIGITS =
  /[\u0660-\u0669\u06f0-\u06f9\u0966-\u096f\u09e6-\u09ef\u0a66-\u0a6f\u0ae6-\u0aef\u0b66-\u0b6f\u0be6-\u0bef\u0c66-\u0c6f\u0ce6-\u0cef\u0d66-\u0d6f\u0e50-\u0e59\u0ed0-\u0ed9\u0f20-\u0f29\u1040-\u1049\u17e0-\u17e9\uff10-\uff19]/g;

/** Every character stays in its place. */
export function withAsciiDigits(text: string): string {
  return text.replace(OTHER_DIGITS, (digit) => {
    const code = digit.charCodeAt(0);
    return String((code & 0xf) - (code >= 0x900 && code < 0xe00 ? 6 : 0));
  });
}

/** `compact` is the term that the same number gives when it is written in one piece. */
export type GroupedNumber = { compact: string; start: number; end: number };

const SPACE = " \u00a0\u2009\u202f";
const IBAN = `\\b[A-Za-z]{2}\\d\\d(?:[${SPACE}](?:[A-Z\\d]{4}|[a-z]{4}(?=[${SPACE}]\\d{4}))){2,7}(?:[${SPACE}]\\d[A-Z\\d]{0,2})?\\b`;
/** Digits with single marks between them, or an area code's brackets. */
const CHAIN = `(?<!\\d)\\d+(?:(?:[${SPACE}]?\\(|\\)[${SPACE}-]?| ?/ ?|[${SPACE}.,'’_\u066b\u066c\u2011-])\\d+)+`;
const CANDIDATE = new RegExp(`(${IBAN})|${CHAIN}`, "g");
const THOUSANDS = new RegExp(
  `(?<![\\d.,])[1-9]\\d{0,2}(?:(?:,\\d\\d)+,\\d{3}|([${SPACE}.'’_\u066c])\\d{3}(?:\\1\\d{3})*)(?=$|[${SPACE}/-]|(?!\\1)[.,\u066b]\\d+$)`,
  "g",
);
/** Dates, spans of years, decimals and lists: their parts are numbers of their own. */
const NO_CODE =
  /^(?:(?:19|20)\d\d([-./_])\d\d?\1\d\d?|\d\d?([-./])\d\d?\2(?:19|20)\d\d)(?!\d)|^(?:(?:19|20)\d\d\D*)+$|^[^.]*\.[^.]*$|[,\u066b]/;
/** A telephone number, a card's or an account's. */
const [SHORTEST_CODE, LONGEST_CODE] = [7, 24];

const digitsOf = (text: string): string => text.replace(/\D/g, "");

function inChain(chain: string, start: number): GroupedNumber[] {
  const found = (/\D\d{3}(?!\d)/.test(chain) ? [...chain.matchAll(THOUSANDS)] : []).map(({ 0: written, index }) => ({
    compact: digitsOf(written),
    start: start + index,
    end: start + index + written.length,
  }));
  // Short groups between dots are a version or a network address.
  if (NO_CODE.test(chain) || /^\d{1,3}(?:\.\d{1,3}){2,3}$|^\d\d?\.\d\d?\.\d+$/.test(chain)) return found;
  const compact = digitsOf(chain);
  const isCode = compact.length >= SHORTEST_CODE && compact.length <= LONGEST_CODE;
  const isNew = isCode && !found.some((each) => each.compact === compact);
  return isNew ? [...found, { compact, start, end: start + chain.length }] : found;
}

/**
 * Amounts in thousands ("1 250 000", "1.250.000", "12,50,000") and long codes ("020 7946 0958", an IBAN). Commas between
 * thousands are not among them, since `tokenize` drops those.
 */
export function groupedNumbers(text: string): GroupedNumber[] {
  const found: GroupedNumber[] = [];
  const plain = withAsciiDigits(text);
  CANDIDATE.lastIndex = 0;
  for (let match = CANDIDATE.exec(plain); match; match = CANDIDATE.exec(plain)) {
    const { 0: written, 1: iban, index: start } = match;
    if (iban) found.push({ compact: iban.replace(/\s/g, "").toLowerCase(), start, end: start + iban.length });
    else if (/\d{3}|\d\d\D\d\d\D\d\d\D\d/.test(written)) found.push(...inChain(written, start));
  }
  return found;
}
