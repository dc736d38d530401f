/** Arabic. */
import type { LanguageData } from "../language-data.ts";

export const ar: LanguageData = {
  script: /[\u0600-\u06ff]/g,
  stopWords: "في من على الى عن ما ماذا متى اين كيف هل هو هي التي الذي كان كم",
};
