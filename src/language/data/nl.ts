/** Dutch. */
import type { LanguageData } from "../language-data.ts";

export const nl: LanguageData = {
  stemmer: "dutch",
  writesCompounds: true,
  stopWords: `aan als bij dat de deze die dit door een en er hebben heeft het hij hoe ik in is maar met mijn naar
    niet of om ook op te tot uit van voor waar waarom wanneer was wat we welke werd wie wordt ze zijn`,
  questions: {
    figure: "wanneer|hoeveel|hoe (?:lang|oud|ver|groot|vaak|laat|duur)|welke? (?:jaar|datum|dag|versie)",
    fact: "wie|waar|welke?|hoe heet(?:te)?|wat (?:is|was)",
    small: `al andere ben daar dan doen geen had hadden haar heb hem hier hoeveel hun je jij kan kunnen me meer
      mij moet moeten na nog onder ons onze over tijdens tussen u veel volgens waarmee waarvan waarvoor
      waren wel welk werden wij worden zal zich zij zo zou`,
    asking: "aantal genoemd heet heette jaar lang naam ongeveer percentage soort term type voorbeeld",
    overview: "samenvatting samenvatten overzicht notities",
    request: "vertel alsjeblieft",
  },
  cues: {
    count: "hoe ?veel(?: keer)?|hoe vaak|aantal|tellen|^tel",
    list: "lijst(?:je)?|noem|opsomming|op een rij(?:tje)?(?: zetten)?|allemaal|alles?|al (?:mijn|onze|de)|elke?",
    which: "welke?|wie",
    when: "(?:sinds )?wanneer|welke (?:dag|datum|maand)|hoe lang geleden",
    first:
      "voor het eerst|(?:aller)?eerste(?: keer)?|oudste|vroegste|oorspronkelijk|sinds wanneer|begon(?:nen)?|gestart",
    last: "(?:voor )?het laatst|laatste(?! tijd)(?: keer)?|meest recente?|recentste|nieuwste|hoe lang geleden",
    outcome: [
      "uiteindelijk|besl(?:oten|uit|ist|issing)|gekozen|afgesproken|geworden|(?<=is (?:het|dat) )afgelopen|opgelost|gelukt",
      "terechtgekomen|uitkomst|stand van zaken|status|hoe staat het|nog (?:steeds|altijd|door)|inmiddels|huidige?|ooit|nu",
    ].join("|"),
    history: [
      "ontwikkel(?:d|de|ing)|verloop|(?<=is .*)verlopen|tijdlijn|geschiedenis|chronologi(?:e|sch)|hele verhaal|veranderd",
      "verschoven|in de loop (?:van de|der) (?:tijd|jaren)|door de jaren heen|gaandeweg|stap voor stap|van begin tot eind",
    ].join("|"),
    recap: [
      "gebeurde?|speelde|gedaan|gewerkt|meegemaakt|samenvatt(?:ing|en)|vat|samen$|overzicht|terugblik|hoogtepunten",
      "praat me bij|houdt me|bezig|de laatste tijd|thema s",
    ].join("|"),
    mention: "(?:ge)?noemd|vermeld(?:ing)?|besproken|ter sprake|gepraat|schreef|(?:op)?geschreven|genoteerd|gaan over",
    records: "notities?|aantekening(?:en)?|vergadering(?:en)?|overleg(?:gen)?|dagen|keer|keren",
    smallTalk: [
      "dank ?(?:je|u)(?: ?wel)?|bedankt|hoi|hallo|goede(?:morgen|middag|navond)|doei|tot (?:ziens|later)|oke?|top|prima",
      "duidelijk|laat maar",
    ].join("|"),
    reformat: [
      "korter|simpeler|eenvoudiger|(?:in|als) (?:een )?(?:tabel|lijst(?:je)?|zin)|bullets|puntsgewijs|vertaal|herschrijf",
      "(?:in|naar) het (?:engels|nederlands|duits|frans)",
    ].join("|"),
    refers: "dat|die|dit|hij|hem|ze|zij|haar|hun|toen|(?:daar|er)(?:over|van|mee|na|voor|bij)|daar|het(?= ?$)",
    connects: "^(?:(?:en )?hoe zit het met|en|maar|dus|ook|(?:nee )?ik bedoelde?)",
    filler: "gezien|ontmoet",
    undone: "open|over|nog",
    done: "gedaan|afgerond",
    listed: "gelezen|gezien|bezocht",
    files: "document(?:en)?|bestand(?:en)?",
    folder: "map",
    kept: "opgeslagen|bewaard",
    wishes: "wil|verlanglijst|te (?:lezen|zien)",
    unreal: "niet|geen|afgezegd|wil|moet|misschien",
    choice: "besloten|besluit|beslissing|afgesproken|gekozen",
    settles: [
      "besloten|besluit|afgesproken|gekozen|goedgekeurd|aangenomen|afgewezen|geannuleerd|afgeblazen|bevestigd|geboekt",
      "getekend|definitief|uiteindelijk",
    ].join("|"),
    completes: "opgelost|afgerond|klaar",
    reverses:
      "geschrapt|afgeblazen|geannuleerd|opgegeven|ingetrokken|teruggedraaid|van gedachten veranderd|toch (?:niet|geen)|gaat niet door|in plaats daarvan",
    either: "of|vs",
    leavesOpen:
      "misschien|wellicht|eventueel|voorstel|zullen we|nog (?:niet|geen|open)|twijfel|overwe(?:eg|gen)|voorlopig|uitgesteld|^idee|opties?",
  },
  lists: {
    filler:
      "wat|welke|hoeveel|toon|geef|laat|zien|zijn|is|staan|staat|op|er|heb|hebben|ik|we|me|mijn|onze|alle|al|de|nog",
    own: "mijn|onze|ik|we|er|toon|geef|laat|alle",
    tasks: "taken(?:lijst)?|to-?do'?s?|actiepunten",
    toDo: "moet ik (?:nog )?doen|te doen",
    open: "niet (?:af|gedaan)|open(?:staande?)?|onafgeronde?",
    done: "afgeronde?|gedaan|voltooide?|afgevinkte?",
    due: "vervalt|vervallen|moet(?:en)? af",
    overdue: "achterstallige?|te laat|verlopen",
    tomorrow: "morgen",
    during: "van|in|op|voor",
    topic: " (?:voor|over) (.+)$",
    notes: "notities|bestanden|pagina's|documenten",
    tags: "tags|labels",
    used: "gebruik(?:en)?",
    tagged: [" (?:(?:met|hebben) (?:de tag|het label)|getagd(?: met| als)?|(?:met|hebben)(?= #)) (.+)$"],
  },
  numerals: {
    words: `0:nul 1:een 2:twee 3:drie 4:vier 5:vijf 6:zes 7:zeven 8:acht 9:negen 10:tien 11:elf 12:twaalf
      13:dertien 14:veertien 15:vijftien 16:zestien 17:zeventien 18:achttien 19:negentien 20:twintig
      30:dertig 40:veertig 50:vijftig 60:zestig 70:zeventig 80:tachtig 90:negentig 100:honderd 1e3:duizend
      1e6:miljoen|mln 1e9:miljard|mld 1e12:biljoen`,
    joiner: "en",
    lookalikes: "acht",
  },
  calendar: {
    months: `januari, februari, maart, april, mei, juni, juli, augustus, september, oktober, november, december`,
    shortMonths: "jan, feb, mrt, apr, mei, jun, jul, aug, sep, okt, nov, dec",
    weekdays: "zondag, maandag, dinsdag, woensdag, donderdag, vrijdag, zaterdag",
    shortWeekdays: "zo ma di wo do vr za",
    beside: "uur",
    fields: ["datum", "aangemaakt"],
    mention: {
      anywhere: "uiterlijk|volgende|gepland|uitgesteld",
      before: "tot|vanaf|sinds|v[oó][oó]r",
    },
  },
  periods: {
    units: "dag|dagen, week|weken, maand|maanden, jaar|jaren",
    quarter: "kwartaal",
    weekend: "weekend",
    halves: "eerste helft, tweede helft",
    seasons: "lente|voorjaar, zomer, herfst|najaar, winter",
    days: "vandaag|vanochtend, gisteren|gisteravond, eergisteren",
    recent: ["(?:afgelopen|laatste) {count} {unit}", "de afgelopen {unit}"],
    ago: ["{count} {unit} geleden"],
    previous: ["(?:vorige?|afgelopen) {span}"],
    current: ["(?:deze|dit) {span}"],
    quarters: ["{number}e kwartaal (?:van )?{year}"],
    within: ["(?:in|begin|half|eind|afgelopen) {month}", "(?:in|begin|eind) {year}", "op {weekday}"],
    since: ["(?:sinds|vanaf) {time}"],
    bounds: { after: "na {time}", until: "tot(?: en met)? {time}" },
    between: ["(?:tussen|van) {from} (?:en|tot(?: en met)?|t m) {to}"],
    part: "(?:van|in|op)?",
    latest:
      "nieuwste|meest recente?|huidige?|momenteel|inmiddels|uiteindelijk|voor het laatst|laatste (?:stand|keer)|(?:de|het|mijn|onze|ons) laatste",
    lastOfKind: "(?:de|het|mijn|onze|ons) laatste (?!keer\\b|stand\\b)([a-z]{4,})",
  },
  alphabet: "áéèëíïóöúü",
  figures: {
    units: "euro:euro dollar:dollar hour:uren kilogram:kilo tonne:ton",
    words: `about:ongeveer|circa|ca.|rond|bijna over:ruim|meer_dan under:minder_dan to:tot
      1.5:anderhalf|anderhalve half:half|halve|helft both:beide`,
    per: "per",
    clock: "(?<hour>\\d\\d?)[:.](?<minutes>\\d\\d) uur|(?<=\\bom )(?<hour>\\d\\d?) uur",
  },
  statements: {
    negations: "niet geen nooit niets niemand",
    denial: "zonder",
    onTheNotes: "notities (?:\\w+ ){0,3}(?:niet|niets|geen)",
    ownAdvice: "ik (?:raad|adviseer)",
    opinionHeading: "aanbeveling\\w*|actieplan|aannames",
  },
};
