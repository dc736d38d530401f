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
  cues: {
    count:
      "(?<!les )combien(?! de temps| a coute| coute)(?: de fois)?|a quelle frequence|(?:nombre|nb) d[e]?|compter|^compte(?= mes| les)",
    list: "liste[rz]?|enumere[rz]?|rassemble[rz]?|inventaire|tout ce qu[ei]?|tou(?:te)?s(?: les| mes| nos)?|chaque",
    which: "quel(?:le)?s|lesquel(?:le)?s|qui",
    when: "(?:depuis |a )?quand|quel(?:le)? (?:date|jour|mois|annee)",
    first: [
      "(?:pour )?(?:la )?(?:toute )?premiere fois|(?:en |toute? )?premiere?|plus ancien(?:ne)?|initialement|a l origine",
      "depuis quand|commence|debute?|remonte",
    ].join("|"),
    last: "(?:pour )?(?:la )?derniere fois|(?:en )?derniere?s?|plus recente?|(?:ca fait|depuis) combien de temps",
    outcome: [
      "finalement|au final|en fin de compte|enfin|fini par|decidee?s?|decision|tranche|choisie?|retenue?|opte|mis d accord",
      "ou en (?:est|sont|suis|sommes)|devenue?s?|terminee?|resolue?|(?<=ete |est )reglee?|abouti|ca a donne|verdict",
      "(?:etat|statut) actuel|actuellement|maintenant|(?:tient )?toujours|encore",
    ].join("|"),
    history: [
      "evolu(?:ee?s?|tion)|historique|(?:toute l )?histoire|chronologi(?:e|que)|retrace[rz]?|deroulement|progress(?:e|ion)",
      "(?<=a |ont |il |elle )(?:change|avance)|au fil d(?:u temps|es (?:ans|annees|mois))|avec le temps|du debut a la fin",
      "etape par etape|etapes|dans l ordre|mois apres mois|en est arrives?|rebondissements|saga",
    ].join("|"),
    recap: [
      "s est (?:il )?passe|(?<=ai |ai je |on a |avons )(?:fait|bosse|travaille)|resume[rz]?|recap(?:itulatif|itule)?|bilan",
      "synthese|apercu|vue d ensemble|le point sur|faits marquants|temps forts|quoi de neuf|themes|preoccupe",
      "ces derniers temps|dernierement|recemment",
    ].join("|"),
    mention:
      "mention(?:s|nee?s?|nent)?|parl(?:e|ent|er)|evoquee?s?|abordee?s?|discut(?:e|er)|discussion|ecrit|apparue?|apparait|(?<=est )revenue?",
    records: "notes?|entrees?|reunions?|seances?|jours|fois|elements",
    smallTalk: [
      "merci(?: beaucoup| bien)?|bonjour|bonsoir|salut|coucou|au revoir|a (?:bientot|demain)|bonne (?:journee|soiree|nuit)",
      "d accord|ok|ca marche|parfait|super|genial|compris|laisse tomber|tant pis|ca va",
    ].join("|"),
    reformat: [
      "plus (?:court|bref|simple(?:ment)?|formel)|(?:sous forme de|en|dans un) (?:tableau|liste|puces)|en une phrase",
      "tradui[st]|reformule|raccourcis|fais en|mets (?:ca|le|les)|trie les|en (?:anglais|francais|allemand|espagnol)",
    ].join("|"),
    refers:
      "ca|cela|c etait|(?<!t )ils?(?! y a| faut)|elles?|lui|eux|leurs?|cel(?:ui|les?)|ceux|la bas|(?:l|d) autre|pareil",
    connects: "^(?:et (?:pour|si)|(?:et )?qu en est il d[eu]|et|mais|donc|alors|aussi|(?:non )?je parlais d[eu])",
    filler: "vue?s?|rencontree?s?",
    undone: "reste(?:nt)?|restante?s|a faire",
    done: "terminee?s|faite?s",
    listed: "lue?s?|vue?s?|visitee?s?",
    files: "documents?|fichiers?",
    folder: "dossier|repertoire",
    kept: "enregistree?s?|sauvegardee?s?",
    wishes: "envies?|veux|a (?:lire|voir)",
    unreal: "pas|annulee?|je (?:veux|dois|devrais|voudrais)|je vais|il faut|peut etre",
    choice: "decidee?s?|decision|convenu|choisie?|retenue?",
    settles: [
      "decidee?s?|decision|convenu|(?:valid|approuv|adopt|accept|refus|rejet|annul|confirm|sign|reserv)ee?s?",
      "choisie?|retenue?|finalement|au final|definiti(?:f|ve)|desormais",
    ].join("|"),
    completes: "(?:repar|termin)ee?s?|resolue?|c est (?:fait|regle)",
    reverses:
      "(?:abandonn|annul|retir|renonc)ee?s?|laissee? tomber|changee? d avis|marche arriere|finalement (?:non|pas)|a la place(?! d)",
    either: "ou|vs",
    leavesOpen: [
      "peut etre|eventuellement|proposition|propose|on pourrait|faut il|pas encore|a (?:voir|confirmer|decider|discuter)",
      "en (?:attente|suspens)|hesite|envisage|provisoire|reportee?|^idees?|options?",
    ].join("|"),
  },
  lists: {
    filler: [
      "qu'est-ce qu(?:e|i|'il)|quel(?:le)?s|que|quoi|combien|montre(?:-moi)?|liste|affiche|sont",
      "est|j'ai|ai-je|y a-t-il|mes|ma|nos|tou(?:te)?s|les|la|de|me|encore",
    ].join("|"),
    own: "mes|ma|nos|j'ai|ai-je|y a-t-il|montre(?:-moi)?|liste|affiche|tou(?:te)?s",
    tasks: "taches|to-?dos?",
    toDo: "reste(?:-t-il)? a faire",
    open: "non (?:terminees|faites)|ouvertes|en (?:cours|attente|suspens)|restantes|restent|a faire",
    done: "terminees?|faites|finies|accomplies",
    due: "a rendre|dues?|arrivent a echeance",
    overdue: "en retard",
    tomorrow: "(?:pour )?demain",
    during: "de|du|en|pour|la|le",
    topic: " (?:pour|sur|concernant) (.+)$",
    notes: "notes|fichiers|pages|documents",
    tags: "tags|etiquettes|mots-cles",
    used: "j'utilise|utilisee?s",
    tagged: [
      " (?:(?:avec|ont|portent) (?:le tag|l'etiquette)|(?:taguee?s|etiquetee?s)(?: avec)?|(?:avec|ont)(?= #)) (.+)$",
    ],
  },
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
    halves: "premier semestre, second semestre|deuxieme semestre",
    seasons: "printemps, ete, automne, hiver",
    days: "aujourd hui|ce matin, hier, avant hier",
    recent: ["{count} derniere?s {unit}", "depuis {count} {unit}"],
    ago: ["il y a {count} {unit}"],
    previous: ["{span} (?:derniere?|passee?)"],
    current: ["(?:ce|cet|cette) {span}"],
    quarters: ["t{number} {year}", "{number}(?:er|e|eme) trimestre {year}"],
    within: ["(?:en|debut|mi|fin|de?) {month}", "{month} dernier", "(?:en|debut|fin) {year}"],
    since: ["depuis(?: l[ea]?)? {time}"],
    bounds: { before: "avant(?: le)? {time}", after: "apres(?: le)? {time}", until: "jusqu (?:en|au?) {time}" },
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
