/** Italian. */
import type { LanguageData } from "../language-data.ts";

export const it: LanguageData = {
  stemmer: "italian",
  stopWords: `a agli al alla anche che chi come con cosa da dal dei del della delle di dove e era gli ha hanno ho
    i il in la le lo ma mia mio nel nella non o per perche piu quale quali quando quanto questo si sono
    su sul un una`,
  questions: {
    small: `abbiamo ad ai alle allo altra altre altri altro aveva avere avevano ci cui dagli dai dalla dalle
      degli dello deve devo dopo durante ed erano essere fa fare fra fu furono io lei loro lui me mi mie
      miei molto ne negli nei nelle nello noi nostra nostro oltre posso possono puo qual quanta quante
      quanti quella quello questa queste questi se secondo senza sia siamo stata stato sua sue sui sulla
      suo suoi tra tutti tutto uno viene`,
    asking: `anno chiama chiamano chiamato chiamava circa esempio genere nome numero percentuale tempo termine
      tipo`,
    overview: "riassumi riassunto appunti",
    request: "dimmi mostrami spiegami",
  },
};
