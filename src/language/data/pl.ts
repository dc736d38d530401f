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
  calendar: {
    months: `styczen|stycznia|styczniu, luty|lutego|lutym, marzec|marca|marcu, kwiecien|kwietnia|kwietniu,
      maj|maja|maju, czerwiec|czerwca|czerwcu, lipiec|lipca|lipcu, sierpien|sierpnia|sierpniu,
      wrzesien|wrzesnia|wrzesniu, pazdziernik|pazdziernika|pazdzierniku, listopad|listopada|listopadzie,
      grudzien|grudnia|grudniu`,
    shortMonths: "sty, lut, mar, kwi, maj, cze, lip, sie, wrz, paz, lis, gru",
    weekdays: "niedziela, poniedzialek, wtorek, sroda, czwartek, piatek, sobota",
    fields: ["data", "utworzono"],
  },
};
