/** Persian. */
import type { LanguageData } from "../language-data.ts";

export const fa: LanguageData = {
  script: /[\u0600-\u06ff]/g,
  stopWords: "از در به را با كه اين است براي چه چرا كجا چگونه",
};
