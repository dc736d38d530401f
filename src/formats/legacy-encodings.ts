/** Guesses among the encodings from before Unicode. */
import { analyse } from "chardet";

const SAMPLE = 16 * 1024;
const MULTI_BYTE = /^(?:Shift_JIS|EUC-JP|EUC-KR|GB18030|Big5)$/;
const PUNCTUATION = "\u00a0‘’“”„–—…•€£§°«»¿¡©®·×µ²³ºª";

/**
 * The letters beyond ASCII that each language uses; of other scripts, the frequent ones. A detector that counts
 * letter triples needs a page of text, and a note is often one line. Ties go to the first.
 */
const ALPHABETS: [encoding: string, isLatin: boolean, letters: string][] = [
  ...["àâçéèêëîïôùûœ", "äöüß", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé", "áéíóúýðþæö"].map(
    (letters): [string, boolean, string] => ["windows-1252", true, letters],
  ),
  ["windows-1254", true, "çğıöşüâİ"],
  ["windows-1250", true, "ąćęłńóśźż"],
  ["windows-1250", true, "áčďéěíňóřšťúůýžľô"],
  ["windows-1250", true, "áéíóöőúüű"],
  ["windows-1250", true, "ăâîşţčćđšž"],
  ["iso-8859-2", true, "ąćęłńóśźż"],
  ["iso-8859-2", true, "áčďéěíňóřšťúůýžľô"],
  ["windows-1251", false, "оеаинтсрвлкмдпуяіы"],
  ["koi8-r", false, "оеаинтсрвлкмдпуяы"],
  ["windows-1253", false, "αοετνιηυρσςπκμλάέίόή"],
  ["windows-1255", false, "יוהלארתבמשנעםד"],
  ["windows-1256", false, "اليمونرتبةعدهف"],
];

export function decodeLegacy(bytes: Uint8Array, declared?: string): string {
  const named = declared && !/^utf/i.test(declared) ? decoderFor(declared) : undefined;
  return (named ?? new TextDecoder(guess(bytes) as Bun.Encoding)).decode(bytes);
}

function decoderFor(name: string): TextDecoder | undefined {
  try {
    return new TextDecoder(name as Bun.Encoding);
  } catch {
    return undefined;
  }
}

function guess(bytes: Uint8Array): string {
  const from = Math.max(0, bytes.findIndex((byte) => byte >= 0x80) - 1);
  const sample = bytes.subarray(from, from + SAMPLE);
  const scores = ALPHABETS.map(([encoding, isLatin, letters]) =>
    fit(decoderFor(encoding)!.decode(sample), isLatin, letters),
  );
  const best = Math.max(...scores);
  const wide = analyse(sample).find(({ name }) => MULTI_BYTE.test(name));
  return wide && wide.confidence > (best < 0.65 ? 0 : 100 * best) ? wide.name : ALPHABETS[scores.indexOf(best)]![0];
}

/** The share of the characters beyond ASCII that are where this language would have them. */
function fit(text: string, isLatin: boolean, letters: string): number {
  let [seen, good] = [0, 0];
  for (const { 0: character, index } of text.matchAll(/\P{ASCII}/gu)) {
    const neighbours = text.charAt(index - 1) + text.charAt(index + 1);
    // Accented letters stand among plain ones, and those of another script do not.
    const isAtHome = isLatin ? /\p{ASCII}|^.?$/u.test(neighbours) : !/[a-z]/i.test(neighbours);
    seen++;
    if (PUNCTUATION.includes(character))
      good += /^\p{L}{2}$/u.test(neighbours) && !"’\u00a0—–".includes(character) ? 0 : 1;
    else if (isAtHome && letters.includes(character)) good++;
    else if (isAtHome && letters.includes(character.toLowerCase())) good += isLatin ? 1 : 0.5;
  }
  return good / Math.max(1, seen);
}
