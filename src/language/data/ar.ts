/** Arabic. */
import type { LanguageData } from "../language-data.ts";

export const ar: LanguageData = {
  script: /[\u0600-\u06ff]/g,
  stopWords: "في من الي عن ما ماذا متي اين كيف هل هو هي التي الذي كان كم",
};
