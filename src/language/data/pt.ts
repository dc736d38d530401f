/** Portuguese. */
import type { LanguageData } from "../language-data.ts";

export const pt: LanguageData = {
  stemmer: "portuguese",
  stopWords: `a ao aos as com como da das de do dos e ela ele em era esta eu foi foram mais mas meu minha na nao
    nas no nos o onde os ou para pela pelo por qual quais quando quanto que quem sao se seu sua tem um
    uma`,
  questions: {
    small: `alem algum alguma antes apos ate cada depois desde deve devo durante elas eles entre eram essa esse
      estao estar estava este estou fazer fez ha havia isso isto ja lhe me meus minhas muito nem nossa
      nosso num numa outra outro pelas pelos pode podem porque posso quanta quantas quantos segundo sem
      ser seus sido sobre suas tambem temos tenho ter teve tinha voce`,
    asking: "ano chama chamado chamava exemplo nome numero percentagem porcentagem tempo termo tipo",
    overview: "resumo",
  },
};
