/** Spanish. */
import type { LanguageData } from "../language-data.ts";

export const es: LanguageData = {
  stemmer: "spanish",
  stopWords: `a al como con cual cuales cuando cuantas cuanto cuantos de del donde el ella en entre era es esta
    este fue fueron ha han hay la las le lo los mas mi mis no o para pero por que quien quienes se ser
    sin sobre son su sus tiene un una y yo`,
  questions: {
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
};
