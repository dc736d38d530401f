/** Korean. */
import type { LanguageData } from "../language-data.ts";

export const ko: LanguageData = {
  script: /[\uac00-\ud7af]/g,
  unspaced: true,
  questions: {
    framing: "무엇[을이인]?|언제|어디[에서]*|누구|누가|어떻게|어떤|얼마나?|(?:입니|습니|합니)까|인가요|나요",
  },
};
