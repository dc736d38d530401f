/** What a question asks to be done with the notes, as opposed to what it is about. */
import { ALL_DATA, wordsIn } from "../../language/all.ts";
import { fold } from "../../language/fold.ts";
import { stem } from "../../language/stem.ts";

const LATEST =
  /\b(?:latest|newest|most recent(?:ly)?|current(?:ly)?|these days|nowadays|end(?:ed|s)? up|last (?:time|status|state|word|news)|(?:the|our|my) last(?! (?:\d|few|day|week|month|quarter|year)))\b/;

const KINDS = ["request", "overview"] as const;
let lists: string[][] | undefined;

export function intentOf(folded: string): (typeof KINDS)[number] | undefined {
  lists ??= KINDS.map((kind) => wordsIn(ALL_DATA.map(({ questions }) => questions?.[kind] ?? "").join(" ")));
  const root = stem(folded, "en");
  // Stemming every listed word would slow each search, so only those that begin alike are.
  const start = root.slice(0, 2);
  return KINDS.find((_, at) => lists![at]!.some((word) => word.startsWith(start) && stem(word, "en") === root));
}

/** The words by which a question asks for the newest state of something; none when it does not. */
export function latestCue(text: string): string[] {
  return LATEST.exec(fold(text.slice(0, 300)))?.[0].split(" ") ?? [];
}
