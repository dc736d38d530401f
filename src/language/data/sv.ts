/** Swedish. */
import type { LanguageData } from "../language-data.ts";

export const sv: LanguageData = {
  stemmer: "swedish",
  writesCompounds: true,
  stopWords: `ar att av de den det du efter en ett fran for han har hon hur i inte jag kan med men nar och om pa
    sig som till vad var varfor vem vi vilken`,
  questions: {
    small: `alla andra blev blir da dar dem denna deras detta eller enligt ha hade hans hennes in kunde manga
      mellan mig min mina mitt mot mycket nagon nagot nu sa sin sina sitt ska skulle under upp ut vara
      varit vart vid vilka vilket`,
    asking: "antal exempel heter hette kallas lange namn namnet procent slags sorts typ ungefar",
  },
  calendar: {
    months: `januari, februari, mars, april, maj, juni, juli, augusti, september, oktober, november, december`,
    shortMonths: "jan, feb, mars, apr, maj, jun, jul, aug, sep, okt, nov, dec",
    weekdays: "sondag, mandag, tisdag, onsdag, torsdag, fredag, lordag",
    fields: ["datum", "skapad"],
  },
};
