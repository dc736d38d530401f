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
  numerals: {
    words: "0:〇|零 1:一 2:二|两|兩 3:三 4:四 5:五 6:六 7:七 8:八 9:九 10:十 100:百 1e3:千 1e4:万|萬 1e8:亿|億",
    dropsLastScale: true,
  },
  calendar: {
    marks: {
      year: "年",
      month: "月份?",
      day: "[日号號]",
      numerals: "〇零一二三四五六七八九十",
    },
    weekdays: `星期日|周日|週日|礼拜日|禮拜日|星期天|周天|週天|礼拜天|禮拜天,
      星期一|周一|週一|礼拜一|禮拜一, 星期二|周二|週二|礼拜二|禮拜二,
      星期三|周三|週三|礼拜三|禮拜三, 星期四|周四|週四|礼拜四|禮拜四,
      星期五|周五|週五|礼拜五|禮拜五, 星期六|周六|週六|礼拜六|禮拜六`,
    fields: ["日期", "创建时间", "创建日期", "建立時間", "建立日期"],
    mention: {
      anywhere: "截止|期限|到期|下次|预计|預計|推迟|延期",
      before: "[至到]",
      after: "[之以]?[前后後]|为止|為止|起",
    },
  },
};
