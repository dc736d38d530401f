import { seeded } from "./random.ts";

const VOCABULARY = 50_000;

/** Makes up text of about a given length, whose words are as unevenly frequent as those of a real language. */
export function madeUpProse(seed: number) {
  const random = seeded(seed);
  const syllable = () => random.pick([..."bdfghklmnprstvz"]) + random.pick([..."aeiou"]);
  const words = Array.from({ length: VOCABULARY }, (_, rank) =>
    Array.from({ length: rank < 100 ? 2 : 3 + random.int(2) }, syllable).join(""),
  );
  return (length: number, paragraphEnd = "\n\n") => {
    const pieces: string[] = [];
    for (let size = 0; size < length; size += pieces.at(-1)!.length) {
      const gap = random.int(15) > 0 ? " " : random.int(5) > 0 ? ". " : `.${paragraphEnd}`;
      pieces.push(words[Math.floor(VOCABULARY ** random.next()) - 1] + gap);
    }
    return pieces.join("");
  };
}
