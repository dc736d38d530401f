/** Spanish. */
import type { LanguageData } from "../language-data.ts";

export const es: LanguageData = {
  stemmer: "spanish",
  stopWords: `a al como con cual cuales cuando cuantas cuanto cuantos de del donde el ella en entre era es esta
    este fue fueron ha han hay la las le lo los mas mi mis no o para pero por que quien quienes se ser
    sin sobre son su sus tiene un una y yo`,
  questions: {
    figure: "cuando|cuant[oa]s?|(?:que|cual) (?:ano|fecha|dia|hora|edad|version)",
    fact: "quien(?:es)?|donde|adonde|cual(?:es)?|como se llama(?:ba)?",
    small: `ademas adonde algo algun alguna algunas algunos ante antes aparte aqui asi cada contra cuanta cuya
      cuyo debe deben desde despues durante e ellas ellos eran esa esas ese eso esos estaba estaban estan
      estar estas esto estos estoy haber habia habian hace hacer hacia hasta he hemos hizo les me mucha
      muchas mucho muchos muy ni nos nuestra nuestro otra otras otro otros podia podria porque puede
      pueden puedo sea segun seria si sido tambien tan te tenemos tener tengo tenia tenian tienen toda
      todas todo todos tras tu tuvo unas uno unos ya`,
    asking: `ano aproximadamente cantidad clase conoce denomina ejemplo llama llamaba llaman llamo nombre numero
      porcentaje termino tiempo tipo tipos`,
    overview: "resumen notas",
    request: "dime muestrame explicame",
  },
  abbreviations: "Sr Sra",
  cues: {
    count: "cuant[oa]s|con que frecuencia|(?:numero|cantidad|recuento) de|contar|^cuenta(?= mis| l[oa]s)",
    list: "lista(?:do|me|r)?|enumera(?:me|r)?|recopila(?:me|r)?|todo lo que|tod[oa]s(?: l[oa]s| mis)?|cada",
    which: "cual(?:es)?|quien(?:es)?|que(?= [a-z]{3,}s )",
    when: "(?:desde |a )?cuando|(?:en )?que (?:fecha|dia|mes|ano)|cuanto hace",
    first: [
      "(?:por |la )?primera vez|primer[oa]?|mas antigu[oa]|inicialmente|originalmente|desde cuando|se remonta|surgio",
      "(?:empez|comenz)(?:o|aron|amos)|empece|comence",
    ].join("|"),
    last: "(?:por |la )?ultima vez|ultim[oa]|mas (?:reciente|nuev[oa])|cuanto hace que no|cuanto (?:tiempo )?llev(?:o|amos) sin",
    outcome: [
      "al final|final(?:mente)?|por fin|decid(?:i|io|imos|ido|ieron)|decision|acord(?:o|amos|ado)|en que qued(?:o|amos)",
      "(?:me|nos) (?:quede|quedamos|decante|decantamos)|eleg(?:i|imos)|optamos|(?:acab|termin)(?:o|e|amos)|que fue de",
      "se (?:llego a|resolvio|soluciono)|resultado|estado actual|actual(?:mente)?|sigue en pie|sig(?:o|ue|uen)|seguimos",
      "todavia|aun|ahora|ya",
    ].join("|"),
    history: [
      "evolucion(?:o|ado|ando)?|(?:toda la )?historia|historial|cronologia|(?:en )?orden cronologico|linea de tiempo",
      "cambia(?:do|ndo)|(?<=como )cambio|se (?:desarrollo|ha desarrollado)|avanza(?:do|ndo)|progresado|trayectoria|ha ido",
      "a lo largo del?(?: tiempo)?|con (?:el tiempo|los anos)|paso a paso|de principio a fin|idas y venidas|reconstruyes?|fases",
    ].join("|"),
    recap: [
      "(?<=que )(?:paso|hubo|hice|hicimos|tal fue)|ha (?:pasado|ocurrido)|ocurrio|sucedio|he (?:hecho|trabajado)",
      "resum(?:e|en|eme|ir)|balance de|repaso|vision general|ponme al dia|(?:lo )?mas destacado|novedades|temas",
      "rondando la cabeza|en pocas palabras|en que ando|ultimamente",
    ].join("|"),
    mention:
      "mencion(?:es|e|o|an?|amos|ado)?|habl(?:e|o|ar|amos|ado)|coment(?:e|amos)|escribi|apunte|anote|aparec(?:en?|io)|salio",
    records: "notas?|entradas?|apuntes|reunion(?:es)?|juntas?|sesion(?:es)?|dias|veces|ocasiones",
    smallTalk: [
      "(?:muchas |mil )?gracias|hola|buen[oa]s(?: dias| tardes| noches)?|adios|chao|hasta (?:luego|pronto|manana)|vale|ok",
      "de acuerdo|perfecto|genial|entendido|da igual|dejalo|olvidalo|que tal estas|como estas",
    ].join("|"),
    reformat: [
      "mas (?:corto|breve|sencillo|simple|formal)|(?:en|como) (?:una? )?(?:tabla|lista|frase|parrafo)|como un correo|vinetas",
      "traduce(?:lo|me)?|(?:pon|di|haz|redacta|resume|acorta|ordena|reescribe)l[oa]s?|(?:en|al) (?:ingles|espanol|frances|aleman)",
    ].join("|"),
    refers: "eso|esto|es[ae]|es[oa]s|aquello|ell[oa]s?|alli|ahi|entonces|sus?|lo mismo|(?:el|la) otr[oa]",
    connects: "^ ?(?:y que (?:hay de|pasa con)|que hay de|y|pero|entonces|tambien|(?:no )?me referia a?l?)",
    filler: "vi|visto|quede",
    undone: "pendientes?|quedan?|faltan?",
    done: "hech[oa]s|terminad[oa]s|completad[oa]s",
    listed: "leid[oa]s?|lei|vist[oa]s?|vi|visitado|visite",
    files: "documentos?|archivos?|ficheros?",
    folder: "carpeta|directorio",
    kept: "guardad[oa]s?",
    wishes: "quiero|pendientes|por (?:leer|ver)",
    unreal: "no|cancelad[oa]|quiero|tengo que|deberia|quizas?",
    choice: "decid(?:i|io|imos|ido|ieron)|decision|acord(?:o|amos|ado)|eleg(?:i|imos)|optamos",
    settles: [
      "decid(?:i|imos|ido|io)|acord(?:amos|ado|o)|aprobad[oa]|aprueba|aceptad[oa]|rechazad[oa]|cancelad[oa]|confirmad[oa]",
      "firmad[oa]|reservad[oa]|elegimos|al final|definitiv[oa]",
    ].join("|"),
    completes: "resuelt[oa]|arreglad[oa]|solucionad[oa]|terminad[oa]|hecho",
    reverses:
      "descart(?:ad[oa]|amos|e)|abandon(?:ad[oa]|amos|e)|cancel(?:ad[oa]|amos|e)|anulad[oa]|retirad[oa]|revertid[oa]|cambi(?:e|ado|amos) de (?:idea|opinion)|marcha atras|al final no|ya no|en su lugar",
    either: "o|u|vs",
    leavesOpen: [
      "quizas?|tal vez|a lo mejor|propuesta|propone|deberiamos|(?:todavia|aun) no|pendiente|sin decidir|por decidir",
      "pensando en|valorando|provisional|aplazad[oa]|^ideas?|opcion(?:es)?",
    ].join("|"),
  },
  lists: {
    filler:
      "que|cuales|cuantas|muestra(?:me)?|lista(?:me)?|dame|dime|son|estan?|hay|tengo|tenemos|he|me|nos|mis?|nuestras|todas|las?|de|aun|todavia|por favor",
    own: "mis?|nuestras|tengo|tenemos|hay|muestra(?:me)?|lista(?:me)?|todas",
    tasks: "tareas",
    toDo: "(?:queda|falta) por hacer",
    open: "pendientes|abiertas|sin (?:hacer|terminar|completar)|por hacer|quedan|faltan",
    done: "hech(?:as|o)|terminad(?:as|o)|completad(?:as|o)|termine|complete",
    due: "vencen?",
    overdue: "vencidas|atrasadas",
    tomorrow: "manana",
    during: "de|del|en|para|la|el",
    topic: " (?:para|sobre) (.+)$",
    notes: "notas|archivos|paginas|documentos",
    tags: "etiquetas",
    used: "uso|usamos|utilizo",
    tagged: [" (?:(?:con|tienen|llevan) la etiqueta|etiquetad[ao]s(?: con| como)?|(?:con|tienen)(?= #)) (.+)$"],
  },
  numerals: {
    words: `0:cero 1:un|uno|una 2:dos 3:tres 4:cuatro 5:cinco 6:seis 7:siete 8:ocho 9:nueve 10:diez|dieci-
      11:once 12:doce 13:trece 14:catorce 15:quince 20:veinte|veinti- 30:treinta 40:cuarenta 50:cincuenta
      60:sesenta 70:setenta 80:ochenta 90:noventa 100:cien|ciento|cientos|cientas
      500:quinientos|quinientas 700:setecientos|setecientas 900:novecientos|novecientas 1e3:mil
      1e6:millon|millones 1e12:billon|billones`,
    joiner: "y",
    lookalikes: "ciento cientos",
  },
  calendar: {
    months: `enero, febrero, marzo, abril, mayo, junio, julio, agosto, septiembre|setiembre, octubre, noviembre,
      diciembre`,
    shortMonths: "ene, feb, mar, abr, may, jun, jul, ago, sep|sept, oct, nov, dic",
    weekdays: "domingo, lunes, martes, miercoles, jueves, viernes, sabado",
    shortWeekdays: "dom lun mar mie jue vie sab",
    of: "del?",
    beside: "el",
    fields: ["fecha", "creado", "fecha de creación"],
    mention: {
      anywhere: "vence|plazo|fecha límite|próxim[oa]|previst[oa]|aplazad[oa]",
      before: "(?:hasta|desde|para) el|(?:antes|después) del",
    },
  },
  periods: {
    units: "dia|dias, semana|semanas, mes|meses, ano|anos",
    quarter: "trimestre",
    weekend: "fin de semana",
    halves: "primer semestre|primera mitad, segundo semestre|segunda mitad",
    seasons: "primavera, verano, otono, invierno",
    days: "hoy|esta manana, ayer|anoche, anteayer|antes de ayer|antier",
    recent: ["ultim[oa]s {count} {unit}", "(?:el|la) ultim[oa] {unit}(?! de)"],
    ago: ["hace {count} {unit}"],
    previous: ["{span} pasad[oa]", "pasad[oa] {span}"],
    current: ["est[ae] {span}"],
    quarters: ["t{number} (?:de )?{year}"],
    within: ["(?:en|durante|de) {month}", "(?:en|durante)(?: el(?: ano)?)? {year}", "el {weekday}"],
    since: ["desde(?: el| la)? {time}"],
    bounds: { before: "antes del? {time}", after: "despues del? {time}", until: "hasta(?: el)? {time}" },
    between: ["(?:entre(?: el)?|desde(?: el)?|del?) {from} (?:y|hasta|al?)(?: el)? {to}"],
    part: "(?:del?|de la|en|el)?",
    latest:
      "(?:el|la|lo|los|las|mi|mis|nuestr[oa]|por|del) ultim[oa]s?(?: vez)?|mas recientes?|actual(?:es|mente)?|al final(?! de)|a dia de hoy",
    lastOfKind: "(?:el|la|mi|nuestr[oa]|del) ultim[oa] ([a-z]{4,})",
  },
  alphabet: "áéíñóúü",
  figures: {
    units: `euro:euro|euros dollar:dolar|dolares peso:peso|pesos GBP:libras_esterlinas kilogram:kilo|kilos
      tonne:tonelada|toneladas`,
    words: `about:unos|unas|aproximadamente|cerca_de|alrededor_de|casi over:mas_de under:menos_de to:a|al
      half:medio|media|mitad both:ambos|ambas dozen:docena`,
    per: "por|al|a la|cada",
    andAHalf: " y medi[oa]",
    beforeUnit: "de ",
    clock:
      "(?<=\\blas? )(?<hour>\\d\\d?)(?:[:.](?<minutes>\\d\\d))?(?: de la (?:(?<pm>tarde|noche)|(?<am>manana))| horas)",
  },
  statements: {
    negations: "no nunca jamas ningun ninguna ninguno nada nadie tampoco",
    denial: "sin|ni",
    onTheNotes: "notas (?:\\w+ ){0,3}no",
    advice: "deberias|recomiendo",
    opinionHeading: "recomenda\\w*|lagunas|sintesis|conexion\\w*|plan de accion",
  },
};
