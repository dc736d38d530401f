/** Polish. */
import type { LanguageData } from "../language-data.ts";

export const pl: LanguageData = {
  stemmer: 6,
  stopWords: `a ale co czy dla do gdzie i jak jaki jest kiedy kto ktory na nie o od oraz po przez sa sie to w z za
    ze`,
  questions: {
    small: `ale aby bo byc byl byla byli bylo byly czego czemu czym dlaczego gdy go ich ile jaka jakie jakiego
      jakiej jakim jako jego jej kim kogo komu ktora ktore ktorego ktorej ktorym lub ma maja mam mi mnie
      moj moja moze mozna nad pod przed przy skad ta tak te tego tej ten tym u we zostal zostala`,
  },
};
