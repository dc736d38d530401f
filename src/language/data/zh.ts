/** Chinese, in simplified and traditional characters. */
import type { LanguageData } from "../language-data.ts";

export const zh: LanguageData = {
  script: /[\u3400-\u9fff]/g,
  unspaced: true,
  stopWords: `的 了 是 在 和 吗 呢 什 么 哪 谁 什么 哪个 哪些 多少 为什 怎么 如何 是什 是谁 哪里
    何时 嗎 麼 誰 什麼 哪個 為什 怎麼 是誰 哪裡 何時`,
  questions: {
    framing:
      "叫?什[么麼](?:时候|時候|名字|类型|類型|样|樣)?|[为為]什[么麼]|[为為]何|怎[么麼][样樣]?|怎[样樣]|如何|何[时時处處种種]|有?多少|多[久长長大]|哪一?[年个個些里裡儿种種位家类類项項]?|[谁誰吗嗎呢]|[请請][问問]",
  },
};
