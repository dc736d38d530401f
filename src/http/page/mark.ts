import { h } from "./dom.ts";

const LETTER = /[\p{L}\p{N}]/u;

/**
 * Wraps the place where `root` shows these words, and returns the wrappers. Only letters and digits are compared,
 * since the words come without the Markdown and citations that stand among them on the page.
 */
export function markWords(root: Element, words: string, attributes: Record<string, string> = {}): HTMLElement[] {
  const places: { node: Text; offset: number }[] = [];
  let letters = "";
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode() as Text | null; node; node = walker.nextNode() as Text | null) {
    if (node.parentElement?.closest(".cite")) continue;
    for (const [offset, letter] of node.data.split("").entries()) {
      if (!LETTER.test(letter)) continue;
      letters += letter;
      places.push({ node, offset });
    }
  }
  const wanted = words
    .split("")
    .filter((letter) => LETTER.test(letter))
    .join("");
  const start = wanted ? letters.indexOf(wanted) : -1;
  if (start < 0) return [];
  const found = places.slice(start, start + wanted.length);
  const [first, last] = [found[0]!, found.at(-1)!];
  return [...new Set(found.map(({ node }) => node))].map((node) => {
    const range = new Range();
    range.setStart(node, node === first.node ? first.offset : 0);
    range.setEnd(node, node === last.node ? last.offset + 1 : node.length);
    const mark = h("mark", attributes);
    range.surroundContents(mark);
    return mark;
  });
}
