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
    days: "hoy|esta manana, ayer|anoche, anteayer|antes de ayer|antier",
    recent: ["ultim[oa]s {count} {unit}", "(?:el|la) ultim[oa] {unit}(?! de)"],
    ago: ["hace {count} {unit}"],
    previous: ["{span} pasad[oa]", "pasad[oa] {span}"],
    current: ["est[ae] {span}"],
    quarters: ["t{number} (?:de )?{year}"],
    within: ["(?:en|durante|de) {month}", "(?:en|durante)(?: el(?: ano)?)? {year}", "el {weekday}"],
    since: ["desde(?: el| la)? {time}"],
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
