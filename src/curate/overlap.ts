/** Which paragraphs of a text a note already holds, word for word. */
import { sentencesOf } from "../language/sentences.ts";

/** Layout is no difference. Every sign is, since `-5` is not `5` and `[x]` is not `[ ]`. */
export function wording(text: string): string {
  return text
    .normalize()
    .replace(/^[ \t]*(?:#{1,6}|[-*+>])[ \t]+/gm, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** Split at blank lines, but never inside a fenced block. */
export function paragraphsOf(text: string): string[] {
  const paragraphs: string[][] = [[]];
  let fence: string | undefined;
  for (const line of text.split("\n")) {
    const mark = /^\s*(`{3,}|~{3,})/.exec(line)?.[1];
    if (mark) fence = fence === undefined ? mark : mark.startsWith(fence) ? undefined : fence;
    if (line.trim() === "" && fence === undefined) paragraphs.push([]);
    else paragraphs.at(-1)!.push(line);
  }
  return paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.join("\n"));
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

/** The share of `part`, by length, that `whole` holds. */
export function shareHeld(part: string, whole: string): number {
  const paragraphs = paragraphsOf(part);
  return paragraphs.filter(holder(whole)).join("").length / (paragraphs.join("").length || 1);
}
