/** What a question asks to be done with the notes, as opposed to what it is about. */
import { ALL_DATA, wordsIn } from "../../language/all.ts";
import { findCue } from "../../language/cues.ts";
import type { Language } from "../../language/languages.ts";
import { stem } from "../../language/stem.ts";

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
export function latestCue(text: string, language: Language): string[] {
  return findCue("latest", text, language)?.words.split(" ") ?? [];
}
