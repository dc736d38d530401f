/** Greek. */
import type { LanguageData } from "../language-data.ts";

export const el: LanguageData = {
  script: /[\u0370-\u03ff]/g,
  stopWords: "και το η ο τα οι του τησ των να σε με για απο ειναι τι ποιοσ ποτε που πωσ",
};
