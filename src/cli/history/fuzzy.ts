import { looselyFolded } from "../../language/fold.ts";

/** How many letters lie between those of the word where it fits the text most tightly; null when it is not there. */
function looseness(word: string, text: string): number | null {
  if (text.includes(word)) return 0;
  let least: number | null = null;
  for (let start = text.indexOf(word[0]!); start >= 0; start = text.indexOf(word[0]!, start + 1)) {
    let at = start;
    for (let letter = 1; letter < word.length && at >= 0; letter++) at = text.indexOf(word[letter]!, at + 1);
    if (at < 0) break;
    least = Math.min(least ?? Number.POSITIVE_INFINITY, at + 1 - start - word.length);
  }
  return least;
}

/** The items whose looselyFolded text contains each word's letters in order, the tightest first and otherwise as they were. */
export function fuzzyFilter<T>(items: T[], query: string, foldedText: (item: T) => string): T[] {
  const words = looselyFolded(query).split(/\s+/).filter(Boolean);
  return items
    .flatMap((item) => {
      const gaps = words.map((word) => looseness(word, foldedText(item)));
      return gaps.includes(null) ? [] : { item, cost: gaps.reduce((sum: number, gap) => sum + gap!, 0) };
    })
    .sort((a, b) => a.cost - b.cost)
    .map(({ item }) => item);
}
