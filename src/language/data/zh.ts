/** Chinese, in simplified and traditional characters. */
import type { LanguageData } from "../language-data.ts";

export const zh: LanguageData = {
  script: /[\u3400-\u9fff]/g,
  unspaced: true,
  stopWords: `的 了 是 在 和 吗 呢 什 么 哪 谁 什么 哪个 哪些 多少 为什 怎么 如何 是什 是谁 哪里
    何时 嗎 麼 誰 什麼 哪個 為什 怎麼 是誰 哪裡 何時`,
  questions: {
    figure: "什[么麼][时時]候|何[时時]|多[少久长長大远遠高]|[几幾]|哪一?[年天月]",
    fact: "[谁誰]|哪|叫什[么麼]|是什[么麼]",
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
  periods: {
    units: "天|日, 周|週|星期|礼拜|禮拜|个星期|個星期|个礼拜|個禮拜, 个月|個月, 年",
    quarter: "季度",
    weekend: "周末|週末",
    days: "今天|今日|今早, 昨天|昨日|昨晚, 前天",
    weeks: "本周|本週, , 上上周|上上週",
    months: "本月|这月|這月, 上月, 上上个月|上上個月",
    years: "今年, 去年, 前年",
    recent: ["(?:最近|近|过去|過去|[这這](?!一))的?{count}{unit}"],
    ago: ["{count}{unit}[之以]?前"],
    previous: ["上一?[个個]?{span}(?<![天日年])"],
    current: ["[这這][个個]?{span}(?<![天日年])", "本{quarter}"],
    quarters: ["{year}第?{number}季度", "{year} ?q{number}"],
    within: ["{month}", "{year}(?![之以]?前|代)", "{weekday}"],
    since: ["{time}(?:以来|以來|至今)"],
    between: ["{from} ?[到至] ?{to}"],
    endings: "的",
    part: "的?",
    latest: "最新|最近一次|最[后後]一次|上一?次|目前|[现現]在|[当當]前|最[终終]",
    lastOfKind: "(?:上一?次|最近一次|最[后後]一次)的?([\\u3400-\\u9fff]{2})",
  },
  figures: {
    decade: " ?年代",
    units: `CNY:元|块|塊|人民币|人民幣 USD:美元|美金 euro:欧元|歐元 JPY:日元|日圓
      HKD:港元|港币|港幣 hour:个小时|個小時|小時 minute:分鐘 second:秒
      kilogram:公斤 meter:公尺 centimeter:公分 tonne:吨|噸`,
    words: "about:大约|大約|约|約|将近|將近|近 over:超过|超過 under:不到|不足 to:到|至|~",
    after: "about:左右 over:以上|多 under:以下|以内|以內",
    percentFirst: "百分之",
    andAHalf: "半",
    counters: "[个個人次位名本张張台件家条條只种種层層岁歲倍份项項篇辆輛间間场場]",
    clock:
      "(?:(?<pm>下午|晚上|傍晚)|(?<am>上午|早上|凌晨))?(?<hour>\\d\\d?|[一二两兩三四五六七八九十]{1,3})[点點](?:(?<minutes>\\d\\d?|[一二三四五六七八九十零]{2,3})分?|(?<half>半)|[钟鐘整])?(?<![^午上晚晨]一[点點]|^一[点點])",
  },
  statements: {
    denial: "[不没沒未无無](?![过過仅僅但少错錯论論线線]|同(?!意))|[并並]非",
    onTheNotes: "[笔筆][记記][中里裡]?[并並也]?(?:[没沒]有?|未)",
    ownAdvice: "我建[议議]",
    opinionHeading: "建[议議]|行[动動][计計][划劃]|盲[点點]",
  },
};
