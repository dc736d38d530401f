/** Hindi. */
import type { LanguageData } from "../language-data.ts";

export const hi: LanguageData = {
  script: /[\u0900-\u097f]/g,
  stopWords: "का के की में है हैं था थी थे को से और पर ने क्या कौन कब किस कितने",
};
