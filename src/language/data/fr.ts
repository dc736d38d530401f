/** French. */
import type { LanguageData } from "../language-data.ts";

export const fr: LanguageData = {
  stemmer: "french",
  stopWords: `a au aux avec ce ces cette combien comment dans de des du elle en est et etait ete il ils je la le
    les leur mais mes mon ne nous ont ou par pas plus pour pourquoi quand que quel quelle quelles quels
    qui quoi sa se ses son sont sur un une vous`,
  questions: {
    figure: "quand|combien|quel(?:le)? (?:annee|date|jour|heure|age|version|montant|prix)",
    fact: "qui|ou (?:est|sont|se|a|ai)|quel(?:le)?s?|lequel|laquelle",
    small: `ai apres aussi autre autres avaient avais avait avant avez avoir avons ca cela celle celui cet ceux
      chez comme depuis doit dois donc dont elles entre es etaient etre eu faire faut fut laquelle lequel
      lesquelles lesquels leurs lors lui ma me meme moi nos notre on pendant peut peuvent peux puis sans
      selon sera si sous suis ta te ton tous tout toute toutes tres tu vers vos votre y`,
    asking: `annee appelait appele appelee appelle appellent environ exemple genre nom nombre pourcentage sorte
      temps terme type`,
    overview: "resume apercu",
    request: "explique montre decris",
  },
  abbreviations: "Mme",
  numerals: {
    words: `0:zero 1:un|une 2:deux 3:trois 4:quatre 5:cinq 6:six 7:sept 8:huit 9:neuf 10:dix 11:onze 12:douze
      13:treize 14:quatorze 15:quinze 16:seize 20:vingt|vingts 30:trente 40:quarante 50:cinquante
      60:soixante 70:septante 80:huitante 90:nonante 100:cent|cents 1e3:mille 1e6:million|millions
      1e9:milliard|milliards|md|mds 1e12:billion|billions`,
    joiner: "et",
    countsScores: true,
    lookalikes: "neuf cent cents",
  },
  calendar: {
    months: `janvier, fevrier, mars, avril, mai, juin, juillet, aout, septembre, octobre, novembre, decembre`,
    shortMonths: "janv, fevr|fev, mars, avr, mai, juin, juil, aout, sept, oct, nov, dec",
    weekdays: "dimanche, lundi, mardi, mercredi, jeudi, vendredi, samedi",
    shortWeekdays: "dim lun mar mer jeu ven sam",
    ordinal: "er",
    beside: "le",
    fields: ["créé", "créé le", "date de création"],
    mention: {
      anywhere: "échéance|date limite|prochaine?|prévue?|reportée?",
      before: "(?:avant|après|depuis|pour|d['’]ici) le|jusqu['’]au",
    },
  },
  periods: {
    units: "jour|jours, semaine|semaines, mois, an|ans|annee|annees",
    quarter: "trimestre",
    weekend: "weekend|week end",
    days: "aujourd hui|ce matin, hier, avant hier",
    recent: ["{count} derniere?s {unit}", "depuis {count} {unit}"],
    ago: ["il y a {count} {unit}"],
    previous: ["{span} (?:derniere?|passee?)"],
    current: ["(?:ce|cet|cette) {span}"],
    quarters: ["t{number} {year}", "{number}(?:er|e|eme) trimestre {year}"],
    within: ["(?:en|debut|mi|fin|de?) {month}", "{month} dernier", "(?:en|debut|fin) {year}"],
    since: ["depuis(?: l[ea]?)? {time}"],
    between: ["(?:entre(?: le)?|d[eu]?) {from} (?:et(?: le)?|au?) {to}"],
    part: "(?:de l|de la|en)?",
    latest:
      "(?:le|la|les|mon|ma|mes|notre|nos|au|du) derniere?s?|plus recente?s?|actuel(?:le)?s?|actuellement|en ce moment|finalement",
    lastOfKind: "(?:le|la|mon|ma|notre|au|du) derniere? (?!fois\\b)([a-z]{4,})",
  },
  alphabet: "àâæçéèêëîïôœùûüÿ",
  figures: {
    units: "euro:euro|euros dollar:dollar|dollars franc:francs kilogram:kilo|kilos tonne:tonne|tonnes",
    words: `about:environ|pres_de|presque|quelque over:plus_de under:moins_de to:a|au half:demi|demie|moitie
      dozen:douzaine`,
    per: "par",
    andAHalf: " et demie?",
    beforeUnit: "de |d['’]",
    clock: "(?<hour>\\d\\d?) ?h ?(?<minutes>\\d\\d)|(?<=\\b(?:a|vers|des) )(?<hour>\\d\\d?) ?h(?:eures?)?",
  },
  statements: {
    negations: "pas jamais aucun aucune rien",
    denial: "sans|ne|n(?=['’]\\w)\\W\\w+",
    onTheNotes: "notes? (?:\\w+ ){0,3}ne?",
    advice: "devriez|devrais|recommande",
    opinionHeading: "recommandations?|lacunes?|connexions|plan d action",
  },
};
