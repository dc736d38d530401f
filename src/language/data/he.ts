/** Hebrew. */
import type { LanguageData } from "../language-data.ts";

export const he: LanguageData = {
  script: /[\u05d0-\u05ea]/g,
  // "And"; "that" or "when"; a preposition; "the".
  prefixes: /^ו?(?:כ?ש)?(?:מ?ה|[בכלמ])?$/,
  stopWords: "של את על עם זה זו הוא היא הם אני אנחנו לא כי גם או אם יש היה מה מי מתי איפה איך למה כמה האם",
};
