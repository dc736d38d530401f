/** Finnish. */
import type { LanguageData } from "../language-data.ts";

export const fi: LanguageData = {
  stemmer: 6,
  writesCompounds: true,
  stopWords: `ei etta han ja joka jos kanssa kuin kuka kun mika miksi milloin missa mita miten mutta myos oli olla
    on ovat se tai tama`,
  questions: {
    small: `he kenen kuinka me milla millainen mina minka minun mista mitka mihin monta ne olen olivat ollut
      paljonko sen sita`,
  },
  calendar: {
    months: `tammikuu|tammikuuta, helmikuu|helmikuuta, maaliskuu|maaliskuuta, huhtikuu|huhtikuuta,
      toukokuu|toukokuuta, kesakuu|kesakuuta, heinakuu|heinakuuta, elokuu|elokuuta, syyskuu|syyskuuta,
      lokakuu|lokakuuta, marraskuu|marraskuuta, joulukuu|joulukuuta`,
    weekdays: "sunnuntai, maanantai, tiistai, keskiviikko, torstai, perjantai, lauantai",
    fields: ["päivämäärä", "luotu"],
  },
};
