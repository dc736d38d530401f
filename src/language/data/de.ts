/** German. */
import type { LanguageData } from "../language-data.ts";

export const de: LanguageData = {
  stemmer: "german",
  writesCompounds: true,
  capitalisesNouns: true,
  stopWords: `aber als am an auch auf aus bei bis das dass dem den der des die diese dieser doch durch ein eine
    einem einen einer eines er es fur gab gibt habe haben hat hatte ich ihr ihre im in ist kann mein
    meine mit nach nicht noch oder sein seine sich sie sind uber um und vom von vor wann war waren warum
    was welche welchem welchen welcher welches wer werden wie wir wird wo wurde wurden zu zum zur`,
  questions: {
    small: `alle allem allen aller alles also andere anderem anderen anderer anderes ausser beide beiden beim
      bin bist da dabei dafur damit dann darf davon dazu dein deine denen denn deren dessen dich dies
      diesem diesen dieses dir dort du etwa etwas euch gegen geben gewesen hast hatten hier ihm ihn ihnen
      ihrem ihren ihrer ihres ins jede jedem jeden jeder jedes kein keine konnen konnte konnten man mehr
      meinem meinen meiner mich mir muss mussen musste nachdem neben nur ob ohne schon sehr sei seinem
      seinen seiner seines seit so soll sollen sollte sollten uns unser unsere unter viel viele vielen
      wahrend ware wegen weil wem wen wenn weshalb wessen wieder wieso wieviel wieviele will wodurch wofur
      woher wohin wollte womit wonach woran worauf woraus worden worin woruber worum wovon wozu zwischen`,
    asking: `art arten anzahl begriff beispiel bezeichnet bezeichnung genannt heissen heisst hiess hiessen jahr
      lang lange laut lauten lautet lautete name namen nennt oft prozent prozentsatz ungefahr`,
    overview: "zusammenfassen zusammenfassung notizen uberblick",
    request: "fasse zusammen bitte zeige erklare",
  },
  abbreviations: "z bzw ca vgl Nr",
  beforeOrdinal: "am im vom zum zur bis ab dem den der des die das",
};
