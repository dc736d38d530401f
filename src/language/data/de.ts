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
    figure:
      "wann|wie ?viele?|wie (?:lange?|alt|weit|gross|oft|hoch|teuer)|welche[mnrs]? (?:jahr|datum|tag|uhrzeit|version|betrag)",
    fact: "wer|we[mn]|wo|wohin|woher|welche[mnrs]?|wie (?:heisst|hiess)|was (?:ist|war)",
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
  cues: {
    count:
      "wie ?viele[n]?|wie ?viel mal|wie (?:oft|haufig)|anzahl|zahl(?:e|en)?(?= mal| mein| die)(?! .* auf)|(?<=du )zahlen",
    list: "liste|auflisten|auflistung|aufzahlen|zahle?(?= .* auf)|nenne?|samtliche[nr]?|alle[ns]?|jede[nrs]?",
    which: "welche[mnrs]?|wer|wen",
    when: "(?:seit )?wann|(?:an|in) welchem (?:tag|monat|jahr)|wie lange ist es her",
    first: [
      "(?:zum |das )?(?:aller)?erste[mnrs]?(?: mal)?|erstmal(?:s|ig)|zuerst|(?:alteste|fruheste)[mnrs]?|ursprunglich",
      "seit wann|angefangen|fing(?:en)?|begann(?:en)?|begonnen|losgegangen",
    ].join("|"),
    last: [
      "(?:zum |das |beim |als )?letzte[mnrs]?(?: mal)?|zuletzt|letztmal(?:s|ig)|(?:neue?ste|jungste|aktuellste)[mnrs]?",
      "wie lange ist es her",
    ].join("|"),
    outcome: [
      "am ende|letzt(?:end)?lich|schlussendlich|schliesslich|endgultig(?:e[nrs]?)?|entschieden|entscheidung|beschlossen",
      "beschluss|geeinigt|ausgegangen|geworden|geklappt|erledigt|gelost|(?:he)?raus(?:gekommen)?|ergebnis|bleibt es bei",
      "(?:aktuelle[nr]? |letzte[nr]? )?stand(?: der dinge)?|status|wo stehen wir|(?:immer )?noch|inzwischen|mittlerweile",
      "aktuell|derzeit|jetzt|jemals",
    ].join("|"),
    history: [
      "entwick(?:elt|elte|lung)|verlauf(?:en)?|verlief|chronologi(?:e|sch)|zeitleiste|(?:ganze |vor)?geschichte|werdegang",
      "(?:ver|ge)andert|gewandelt|im laufe? der (?:zeit|jahre|monate)|uber die (?:zeit|jahre|monate)|mit der zeit|voran",
      "nach und nach|der reihe nach|schritt fur schritt|von anfang bis ende|hin und her|wie kam es|nachzeichnen|etappen",
    ].join("|"),
    recap: [
      "passiert|geschehen|(?<=war .*)los|gemacht|getan|erlebt|gearbeitet|beschaftigte?|zusammenfass(?:ung|en)|fasse?",
      "zusammen|uberblick|(?:jahres|monats|wochen)?ruckblick|hohepunkte|highlights|themen|in kurze|was lief",
      "gibt(?:s| es) neues|bring mich auf den stand|in letzter zeit",
    ].join("|"),
    mention: [
      "erwahn(?:t|te|en|ung(?:en)?)|(?:be|ge|ange)sprochen|diskutiert|geredet|zur sprache|(?:auf)?geschrieben|notiert",
      "taucht|aufgetaucht|aufgekommen|aufkam|vorgekommen|ging es",
    ].join("|"),
    records: "notiz(?:en)?|(?:tagebuch)?eintrag(?:en?)?|sitzung(?:en)?|besprechung(?:en)?|meetings?|treffen|tagen?|mal",
    smallTalk: [
      "(?:vielen|besten) dank|danke(?: ?schon| dir)?|hallo|hi|moin|servus|guten? (?:morgen|tag|abend|nacht)|tschuss",
      "bis (?:spater|bald|dann)|alles klar|ok(?:ay)?|passt|super|prima|perfekt|verstanden|egal|vergiss es|wie geht ?s",
    ].join("|"),
    reformat: [
      "kurzer|knapper|einfacher|(?:als|in eine[rm]?) (?:tabelle|liste|fliesstext|satz)|als (?:e )?mail|stichpunkten?",
      "ubersetze?|(?:um)?formuliere?|sortiere?|(?:auf|ins) (?:englisch|deutsch|franzosisch|spanisch)e?",
    ].join("|"),
    refers: [
      "es|er|ihn|ihm|sie|ihnen|dort|damals|da(?:von|zu|mit|fur|bei|ruber|nach|vor|ran)|sonst",
      "d(?:as|ies)(?= ?$| noch| auch| so)",
    ].join("|"),
    connects: "^(?:(?:und )?was ist mit|(?:und )?wie ist es mit|und|aber|also|auch|dann|(?:nein )?ich meinte)",
    filler: "gesehen|getroffen",
    undone: "offen(?:e|en)?|ubrig|noch",
    done: "erledigt(?:e|en)?|geschafft",
    listed: "gelesen|gesehen|geschaut|besucht|gehort|gespielt",
    files: "dokumente?|datei(?:en)?",
    folder: "ordner|verzeichnis",
    kept: "gespeichert|abgelegt|gesammelt",
    wishes: "wunschliste|will|mochte|noch (?:zu )?(?:lesen|sehen)",
    unreal: "nicht|keine?n?|ausgefallen|abgesagt|verpasst|will|mochte|muss|sollte|vielleicht",
    choice: "entschieden|entscheidung|beschlossen|beschluss|geeinigt|vereinbart|gewahlt",
    settles: [
      "entschieden|beschlossen|beschluss|geeinigt|vereinbart|genehmigt|angenommen|abgelehnt|abgesagt|zugesagt|bestatigt",
      "gebucht|unterschrieben|gekundigt|endgultig|ab sofort",
    ].join("|"),
    completes: "erledigt|behoben|gelost|fertig|abgeschlossen",
    reverses:
      "verworfen|aufgegeben|abgesagt|abgeblasen|gestrichen|storniert|zuruckgezogen|zuruckgenommen|ruckgangig|aufgehoben|umentschieden|doch (?:nicht|kein\\w*)|stattdessen",
    either: "oder|vs",
    leavesOpen: [
      "vielleicht|eventuell|evtl|vorschlag|vorgeschlagen|sollten wir|soll ich|noch (?:nicht|offen|keine?)|unklar",
      "uberlege?n?|erwagen|vertagt|vorlaufig|^ideen?|option(?:en)?",
    ].join("|"),
  },
  lists: {
    filler: [
      "wie viele|was|welche|zeige?|liste|nenne?|auf|mir|uns|ich|wir|meinen?|meiner|unsere|alle",
      "die|der|sind|ist|steht|waren|habe?|haben|gibt|es|noch|bitte|aktuell",
    ].join("|"),
    own: "meinen?|meiner|unsere|ich|wir|zeige?|liste|alle|gibt",
    tasks: "aufgaben(?:liste)?|to-?dos?|to-?do-?liste|tasks",
    toDo: "zu (?:tun|erledigen)",
    open: "nicht erledigt|offen(?:en?)?|unerledigt(?:en?)?|ausstehend(?:en?)?|ubrig",
    done: "erledigt(?:en?)?|abgeschlossen(?:en?)?|abgehakt(?:en?)?",
    due: "fallig(?:en?)?",
    overdue: "uberfallig(?:en?)?",
    tomorrow: "(?:bis )?morgen",
    during: "von|vom|aus|im|in|am|bis|fur",
    topic: " (?:fur|zu[mr]?|uber) (.+?)(?= sind| habe| gibt|$)",
    notes: "notizen|dateien|seiten|dokumente",
    tags: "tags|schlagworter|schlagworte",
    used: "verwenden?|benutzen?|nutzen?",
    tagged: [
      " (?:mit|haben|tragen) (?:de[mn] |das )?(?:tag|schlagwort) (\\S+(?: #\\S+)*)",
      " mit (\\S+) (?:getaggt|verschlagwortet|markiert)",
      " (?:mit|haben) (#.+)$",
    ],
  },
  numerals: {
    words: `0:null 1:ein|eins|eine|einem|einen|einer|eines 2:zwei 3:drei 4:vier 5:funf 6:sechs 7:sieben 8:acht
      9:neun 10:zehn 11:elf 12:zwolf 13:dreizehn 14:vierzehn 15:funfzehn 16:sechzehn 17:siebzehn
      18:achtzehn 19:neunzehn 20:zwanzig 30:dreissig 40:vierzig 50:funfzig 60:sechzig 70:siebzig
      80:achtzig 90:neunzig 100:hundert 1e3:tausend|tsd 1e6:million|millionen|mio
      1e9:milliarde|milliarden|mrd 1e12:billion|billionen`,
    joiner: "und",
    lookalikes: "acht null",
  },
  calendar: {
    months: `januar|janner, februar, marz|maerz, april, mai, juni, juli, august, september, oktober, november,
      dezember`,
    shortMonths: "jan, feb, mar|mrz, apr, mai, jun, jul, aug, sep|sept, okt, nov, dez",
    weekdays: "sonntag, montag, dienstag, mittwoch, donnerstag, freitag, samstag|sonnabend",
    shortWeekdays: "so mo di mi do fr sa",
    beside: "am den um uhr",
    fields: ["datum", "erstellt", "erstellt am"],
    mention: {
      anywhere: "fällig|frist|nächste[nmrs]?|geplant|verschoben",
      before: "bis(?: zum)?|ab(?: dem)?|seit(?: dem)?|(?:vor|nach) dem|für den",
    },
  },
  periods: {
    units: "tag|tage|tagen, woche|wochen, monat|monate|monaten|monats, jahr|jahre|jahren|jahres",
    quarter: "quartal|quartals",
    weekend: "wochenende",
    halves: "ersten halbjahr|erstes halbjahr, zweiten halbjahr|zweites halbjahr",
    seasons: "fruhling|fruhjahr, sommer, herbst, winter",
    days: "heute, gestern, vorgestern",
    years: ", vorjahr",
    recent: ["(?:letzte|vergangene)n? {count} {unit}"],
    ago: ["vor {count} {unit}"],
    previous: ["(?:letzte|vorige|vergangene)[nmrs]? {span}", "am {weekend}"],
    current: ["diese[nmrs]? {span}"],
    quarters: ["{number} quartal {year}"],
    within: [
      "(?:im|in|anfang|mitte|ende|letzten|vom) {month}",
      "(?:im jahre?|in|anfang|mitte|ende) {year}",
      "(?<=\\b(?:ich|wir) ){year}",
      "am {weekday}",
    ],
    since: ["seit(?: de[mr])? {time}"],
    bounds: {
      before: "vor(?: de[mr])? {time}",
      after: "nach(?: de[mr])? {time}",
      until: "bis(?: zu[mr]?| ende)? {time}",
    },
    between: ["(?:zwischen(?: dem)?|vo[nm]) {from} (?:und|bis)(?: dem| zum)? {to}"],
    part: "(?:im|am)?",
    latest:
      "neu(?:e?ste)[nmrs]?|aktuell(?:st)?(?:e[nmrs]?)?|derzeit(?:ige[nmrs]?)?|momentan|inzwischen|mittlerweile|zuletzt|letzte[nr]? stand|letzte[ns]? mal|(?:das|die|de[nmr]|beim|im|unser|mein)\\w* letzte[nmrs]?",
    lastOfKind: "(?:das|die|de[nmr]|beim|im|unser|mein)\\w* letzte[nmrs]? (?!stand\\b)([a-z]{4,})",
  },
  alphabet: "äöüß",
  figures: {
    decade: "ern?",
    units: `euro:euro|euros dollar:dollar|us-dollar franc:franken hour:std minute:min kilogram:kilo
      tonne:tonne|tonnen meter:metern kilometer:kilometern liter:litern`,
    words: `about:etwa|rund|ca.|circa|ungefahr|knapp|fast|gut over:uber|mehr_als under:unter|weniger_als to:bis
      1.5:anderthalb|eineinhalb half:halbe|halben|halbes|halfte both:beide|beiden twice:zweimal
      dozen:dutzend`,
    per: "pro|je|im|am",
    clock: "(?<hour>\\d\\d?)(?:[:.](?<minutes>\\d\\d))? uhr",
  },
  statements: {
    negations: "nicht kein keine keinen keinem keiner nie niemals nichts niemand",
    denial: "ohne|weder",
    onTheNotes: "notizen (?:\\w+ ){0,3}(?:nicht|nichts|keine?)",
    advice: "solltest|sollten sie",
    ownAdvice: "empfehle",
    opinionHeading: "empfehlung\\w*|lucken|synthese|verbindungen|blinde flecken|aktionsplan|annahmen",
  },
};
