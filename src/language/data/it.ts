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
  cues: {
    count:
      "quante volte|quant[ie]|quanto spesso|con che frequenza|(?:il )?numero (?:totale )?di|conta(?:mi)?|in (?:tutto|totale)",
    list: "elenca(?:mi|re)?|elenco|lista|tutt[ie](?: (?:i|gli|le))?|tutto (?:quello|cio) che|tira(?:mi)? fuori",
    which: "quali|quale?|chi",
    when: "a quando risale|quand e(?: che)?|quando|in che (?:data|giorno|mese|anno)",
    first:
      "(?:per )?(?:la )?prima volta|prim[oa](?! d(?:i|el\\w*)\\b| che)|piu vecchi[oa]|da quando|(?:iniziat|cominciat)[oaie]|ho conosciuto",
    last: "(?:l )?ultima volta|(?:la )?volta scorsa|(?:per )?ultim[oa]|piu (?:di )?recente|da quanto(?: tempo)? non",
    outcome:
      "alla fine(?! d)|(?:com e|come e) (?:andata a finire|finita)|a che punto (?:e|sono|siamo)|(?:stato|situazione) attuale|decis[oaie]|decisione|scelt[oa]|optato|risolt[oaie]|approvat[oa]|ancora|tuttora|attualmente|e mai stat[oa]|definitiv[oa]",
    history:
      "(?:tutta )?la storia d(?:i|el\\w*)|cronistoria|(?:in )?ordine cronologico|evoluzione|evolut[oaie]|cambiat[oaie]|andamento|nel (?:corso del )?tempo|negli anni|ripercorri(?:mi)?(?: le tappe)?|ricostruisci(?:mi)?|come (?:siamo|sono) arrivat[oaie]|dall inizio(?: alla fine)?",
    recap:
      "(?:che cosa|cosa|che) (?:e successo|(?:ho|abbiamo) (?:fatto|combinato))|riassum(?:imi|i)|riassunto|riepilog[oa]|panoramica|aggiornami|mi sono pers[oa]|(?:cose|punti|momenti) salienti|com e andat[oa]|passa per la testa|temi ricorrenti|ultimamente",
    mention:
      "menzion\\w+|nomin(?:at[oaie]|o)|accenn(?:at)?o|parl(?:ato|are)|discusso|scritto|annotato|(?:saltat|venut|uscit)[oaie] fuori|emers[oaie]|compare",
    records: "not[ae](?! spese)|appunt[oi]|voc[ei]|diario|verbal[ei]|riunion[ei]|incontr[oi]|giorni|volte",
    smallTalk:
      "ciao|salve|buon(?:giorno|asera|anotte)|grazie(?: mille| tante)?|ti ringrazio|arrivederci|a (?:domani|dopo|presto)|ok|capito|perfetto|va bene|lascia (?:stare|perdere)|come (?:va|stai)(?= ?$)",
    reformat:
      "piu (?:cort[oa]|breve|semplic[ei]|formale)|in (?:una )?tabella|per punti|elenco puntato|in una (?:frase|riga)|(?:traduci|riscrivi|accorcia|riformula|semplifica)(?:l[oaie]|melo)?|ordinal[ie]|troppo lungo",
    refers:
      "quest[oa](?! (?:anno|mese|settimana))|quell[oaie](?! che)|cio|lui|lei|loro|ne|su[oa]|(?:il|sul|del) secondo|stessa cosa",
    connects: "^(?:e (?:invece|per quanto riguarda|poi|se)|che mi dici di|invece|quindi|allora|anche|ma|no|ed?)",
    filler: "vist[oa]|incontrat[oa]",
    undone: "restano|rimast[ei]|da fare",
    done: "fatt[ei]|completat[ei]",
    listed: "lett[oi]|vist[oi]|visitat[oi]",
    files: "document[oi]|file",
    folder: "cartella",
    kept: "salvat[oaie]",
    wishes: "voglio|da (?:leggere|vedere)",
    unreal: "non|annullat[oa]|voglio|vorrei|devo|dovrei|forse",
    choice: "decis[oa]|decisione|deliberat[oa]|concordato|scelto",
    settles:
      "decis[oa]|deliberat[oa]|approvat[oa]|confermat[oa]|concordato|scelto|annullat[oa]|cancellat[oa]|respint[oa]|firmat[oa]|alla fine",
    completes: "risolt[oa]|riparat[oa]|completat[oa]",
    reverses:
      "(?:scartat|abbandonat|annullat|cancellat|ritirat|revocat)[oa]|rinunciato|cambiato idea|marcia indietro|non se ne fa (?:niente|nulla)",
    either: "o|oppure|vs",
    leavesOpen:
      "forse|magari|propost[ae]|propone|ipotesi|dovremmo|potremmo|non ancora|da (?:decidere|valutare|confermare|definire)|in sospeso|vedremo",
  },
  lists: {
    filler:
      "quali|quante|che|cosa|mostra(?:mi)?|elenca(?:mi)?|sono|ci|e|ho|abbiamo|mi|mie|miei|nostre|tutt[ei]|le|i|ancora",
    own: "mie|miei|nostre|ho|abbiamo|ci|mostra(?:mi)?|elenca(?:mi)?|tutt[ei]",
    tasks: "attivita|compiti|cose da fare|task|to-?do",
    toDo: "(?:resta|rimane) da fare",
    open: "non completat[ei]|apert[ei]|in sospeso|da fare|rimast[ei]",
    done: "completat[eio]|fatt[eio]|finit[eio]",
    due: "in scadenza|scad(?:e|ono)",
    overdue: "scadut[ei]|in ritardo",
    tomorrow: "domani",
    during: "di|del|della|a|in|per|la|il",
    topic: " (?:per|su|riguardo a) (.+)$",
    notes: "note|appunti|file|pagine|documenti",
    tags: "tag|etichette",
    used: "uso|usiamo",
    tagged: [" (?:(?:con|hanno) (?:il tag|l'etichetta)|taggat[ei](?: con)?|(?:con|hanno)(?= #)) (.+)$"],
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
    halves: "primo semestre, secondo semestre",
    seasons: "primavera, estate, autunno, inverno",
    days: "oggi|stamattina, ieri, altro ieri|altroieri",
    recent: ["ultim[ie] {count} {unit}", "(?:nell|dell) ultim[oa] {unit}(?! d)"],
    ago: ["{count} {unit} fa"],
    previous: ["{span} (?:scors|passat)[oa]", "scors[oa] {span}"],
    current: ["quest[oa]? {span}"],
    quarters: ["t{number} {year}"],
    within: ["(?:ad?|in|nel|inizio|meta|fine|di) {month}", "{month} scorso", "(?:nel|durante il) {year}"],
    since: ["da(?:l|ll[ao]?)? {time}"],
    bounds: { before: "prima d(?:i|el) {time}", after: "dopo(?: il)? {time}", until: "fino a[dl]? {time}" },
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
