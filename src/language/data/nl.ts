/** Dutch. */
import type { LanguageData } from "../language-data.ts";

export const nl: LanguageData = {
  stemmer: "dutch",
  writesCompounds: true,
  stopWords: `aan als bij dat de deze die dit door een en er hebben heeft het hij hoe ik in is maar met mijn naar
    niet of om ook op te tot uit van voor waar waarom wanneer was wat we welke werd wie wordt ze zijn`,
  questions: {
    small: `al andere ben daar dan doen geen had hadden haar heb hem hier hoeveel hun je jij kan kunnen me meer
      mij moet moeten na nog onder ons onze over tijdens tussen u veel volgens waarmee waarvan waarvoor
      waren wel welk werden wij worden zal zich zij zo zou`,
    asking: "aantal genoemd heet heette jaar lang naam ongeveer percentage soort term type voorbeeld",
    overview: "samenvatting samenvatten overzicht notities",
    request: "vertel alsjeblieft",
  },
};
