import { isCutByDictionary } from "./unspaced.ts";

/**
 * About how many tokens a model makes of a text: four ASCII characters, two of another alphabet, or one of a script
 * without spaces. It needs no model, so that budgets do not depend on one.
 */
export function estimateTokens(text: string): number {
  if (Buffer.byteLength(text) === text.length) return Math.ceil(text.length / 4);
  let quarters = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    quarters += code < 0x80 ? 1 : code < 0x2e80 ? 2 : 4;
  }
  return Math.ceil(quarters / 4);
}

/**
 * In eighths of a token. On XQuAD's translations a Chinese character says as much as 3.5 English ones, and a Thai one as
 * much as one. Kana and Hangul spell syllables, and are put between the two.
 */
function eighthsOf(code: number): number {
  if (code < 0x80) return 2;
  if (code < 0x2e80) return isCutByDictionary(code) ? 2 : 4;
  if (code > 0x3040 && code <= 0x30ff) return 3;
  return code >= 0xac00 && code <= 0xd7af ? 5 : code <= 0x9fff ? 7 : 8;
}

/**
 * The length of a passage, in tokens of English that would say as much. `estimateTokens` errs on the high side, as a
 * budget must, and by it a Thai or Japanese passage would say about half of what an English one does.
 */
export function passageTokens(text: string): number {
  if (Buffer.byteLength(text) === text.length) return Math.ceil(text.length / 4);
  let eighths = 0;
  for (let at = 0; at < text.length; at++) eighths += eighthsOf(text.charCodeAt(at));
  return Math.ceil(eighths / 8);
}
