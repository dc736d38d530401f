/** Italian. */
import type { LanguageData } from "../language-data.ts";

export const it: LanguageData = {
  stemmer: "italian",
  stopWords: `a agli al alla anche che chi come con cosa da dal dei del della delle di dove e era gli ha hanno ho
    i il in la le lo ma mia mio nel nella non o per perche piu quale quali quando quanto questo si sono
    su sul un una`,
  questions: {
    figure: "quando|quant[oaie]|(?:che|quale) (?:anno|data|giorno|ora|eta|versione)",
    fact: "chi|dove|qual[ei]?|come si chiama(?:va)?",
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
  numerals: {
    words: `0:zero 1:un|uno|una 2:due 3:tre 4:quattro 5:cinque 6:sei 7:sette 8:otto 9:nove 10:dieci 11:undici
      12:dodici 13:tredici 14:quattordici 15:quindici 16:sedici 17:diciassette 18:diciotto 19:diciannove
      20:venti|vent- 30:trenta|trent- 40:quaranta|quarant- 50:cinquanta|cinquant- 60:sessanta|sessant-
      70:settanta|settant- 80:ottanta|ottant- 90:novanta|novant- 100:cento|cent- 1e3:mille|mila
      1e6:milione|milioni|mln 1e9:miliardo|miliardi|mld`,
    lookalikes: "sei venti cento",
  },
  calendar: {
    months: `gennaio, febbraio, marzo, aprile, maggio, giugno, luglio, agosto, settembre, ottobre, novembre,
      dicembre`,
    shortMonths: "gen, feb, mar, apr, mag, giu, lug, ago, set, ott, nov, dic",
    weekdays: "domenica, lunedi, martedi, mercoledi, giovedi, venerdi, sabato",
    shortWeekdays: "dom lun mar mer gio ven sab",
    of: "del",
    beside: "il",
    fields: ["data", "creato", "creato il"],
    mention: {
      anywhere: "scadenza|prossim[oa]|previst[oa]|rinviat[oa]",
      before: "(?:entro|dopo|per) il|fino al|prima del",
    },
  },
  periods: {
    units: "giorno|giorni, settimana|settimane, mese|mesi, anno|anni",
    quarter: "trimestre",
    weekend: "fine settimana|weekend",
    days: "oggi|stamattina, ieri, altro ieri|altroieri",
    recent: ["ultim[ie] {count} {unit}", "(?:nell|dell) ultim[oa] {unit}(?! d)"],
    ago: ["{count} {unit} fa"],
    previous: ["{span} (?:scors|passat)[oa]", "scors[oa] {span}"],
    current: ["quest[oa]? {span}"],
    quarters: ["t{number} {year}"],
    within: ["(?:ad?|in|nel|inizio|meta|fine|di) {month}", "{month} scorso", "(?:nel|durante il) {year}"],
    since: ["da(?:l|ll[ao]?)? {time}"],
    between: ["(?:[tf]ra(?: il)?|dal?) {from} (?:e(?: il)?|a[ld]?) {to}"],
    part: "(?:dell[ao]?|di|ad?)?",
    latest:
      "(?:l|gli|le|mi[oa]|nostr[oa]|[nd]ell|all) ultim[oaie](?: volta)?|piu recent[ei]|attual[ei]|attualmente|alla fine(?! d)",
    lastOfKind: "(?:l|mi[oa]|nostr[oa]|[nd]ell|all) ultim[oa] (?!volta\\b)([a-z]{4,})",
  },
  alphabet: "àèéìíòóùú",
  figures: {
    units: `euro:euro dollar:dollaro|dollari franc:franchi percent:per_cento kilogram:chilo|chili
      tonne:tonnellata|tonnellate`,
    words: `about:circa|quasi over:oltre|piu_di under:meno_di to:a|al half:mezzo|mezza|meta
      both:entrambi|entrambe dozen:dozzina`,
    per: "al|all['’]|alla|per|ogni",
    andAHalf: " e mezz[oa]",
    beforeUnit: "di ",
    clock: "(?<=\\b(?:alle|ore) )(?<hour>\\d\\d?)[:.](?<minutes>\\d\\d)",
  },
  statements: {
    negations: "non mai nessun nessuno nessuna niente nulla",
    denial: "senza",
    onTheNotes: "(?:note|appunti) (?:\\w+ ){0,3}non",
    advice: "dovresti|consiglio di",
    opinionHeading: "raccomandazion\\w|lacun[ae]|sintesi|collegamenti",
  },
};
