/** Japanese. */
import type { LanguageData } from "../language-data.ts";

export const ja: LanguageData = {
  script: /[\u3040-\u30ff\u3400-\u9fff]/g,
  unspaced: true,
  stopWords: "です ます した から こと",
  questions: {
    framing: "(?:です|ます|ました|でした)か|いつ|どこ|どうして|なぜ|どんな|どの(?:ように)?",
  },
};
