/** Which paragraphs of a text a note already contains, word for word. */

import { blocksIn } from "../document/blocks.ts";
import { parseBlocks } from "../document/markdown.ts";
import type { Range } from "../document/ranges.ts";
import { linesOf } from "../document/ranges.ts";
import { sentencesOf } from "../language/sentences.ts";

/** Layout is no difference. Every sign is, since `-5` is not `5` and `[x]` is not `[ ]`. */
export function wording(text: string): string {
  return text
    .normalize()
    .replace(/^[ \t]*(?:#{1,6}|[-*+>])[ \t]+/gm, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** Split at blank lines, but never inside a block of code. */
export function paragraphsOf(text: string): string[] {
  const code = parseBlocks(text).filter(({ kind }) => kind === "code");
  const paragraphs: Range[] = [];
  let isOpen = false;
  for (const { start, end, text: line } of linesOf(text)) {
    const isGap = line.trim() === "" && blocksIn(code, { start, end: end + 1 }).length === 0;
    if (!isGap && isOpen) paragraphs.at(-1)!.end = end;
    else if (!isGap) paragraphs.push({ start, end });
    isOpen = !isGap;
  }
  return paragraphs.map(({ start, end }) => text.slice(start, end));
}

/** Only whole sentences count: "we ship on Friday" is not held by "I doubt that we ship on Friday". */
export function holder(note: string): (paragraph: string) => boolean {
  const flat = (text: string): string =>
    sentencesOf(text)
      .map((sentence) => `\n${wording(sentence.text)}`)
      .join("");
  const paragraphs = new Set(paragraphsOf(note).map(wording));
  const sentences = `${flat(note)}\n`;
  const single = new Set(sentences.split("\n"));
  return (paragraph) => {
    const words = wording(paragraph);
    if (paragraphs.has(words)) return true;
    const own = flat(paragraph);
    // `sentencesOf` passes over a line of signs alone, which must not be lost on that account.
    const isWhole = own !== "" && wording(own) === words;
    return isWhole && own.split("\n").every((each) => single.has(each)) && sentences.includes(`${own}\n`);
  };
}

/** The share of `part`, by length, that `whole` contains. */
export function shareHeld(part: string, whole: string): number {
  const paragraphs = paragraphsOf(part);
  return paragraphs.filter(holder(whole)).join("").length / (paragraphs.join("").length || 1);
}
