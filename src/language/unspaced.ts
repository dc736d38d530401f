/** Where words begin in the scripts that put no space between them. */

/** Thai, Lao, Burmese and Khmer. */
export function isCutByDictionary(code: number): boolean {
  return (code >= 0xe00 && code <= 0xeff) || (code >= 0x1000 && code <= 0x109f) || (code >= 0x1780 && code <= 0x17ff);
}

export function isHanOrKana(code: number): boolean {
  return code > 0x3040 && code <= 0x9fff;
}

let segmenter: Intl.Segmenter | undefined;

/** The dictionary is chosen by the script, whatever the locale. */
export function segments(text: string): Intl.Segments {
  segmenter ??= new Intl.Segmenter("th", { granularity: "word" });
  return segmenter.segment(text);
}

const CONTEXT = 16;

/** Whether a word of such a script begins here. */
export function startsUnspacedWord(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  if (!isHanOrKana(code) && !isCutByDictionary(code)) return false;
  const from = Math.max(0, at - CONTEXT);
  return segments(text.slice(from, at + CONTEXT)).containing(at - from)?.index === at - from;
}
