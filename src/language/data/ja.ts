/** Japanese. */
import type { LanguageData } from "../language-data.ts";

export const ja: LanguageData = {
  script: /[\u3040-\u30ff\u3400-\u9fff]/g,
  unspaced: true,
  stopWords: "です ます した から こと",
  questions: {
    figure: "いつ(?!も)|いくら|いくつ|どれ[くぐ]らい|どの[くぐ]らい|何[年月日時人回円件名個分]",
    fact: "誰|だれ|どこ|どれ|どの|どちら",
    framing: "(?:です|ます|ました|でした)か|いつ|どこ|どうして|なぜ|どんな|どの(?:ように)?",
  },
  numerals: {
    words: "0:〇|零 1:一 2:二 3:三 4:四 5:五 6:六 7:七 8:八 9:九 10:十 100:百 1e3:千 1e4:万 1e8:億 1e12:兆",
  },
  calendar: {
    marks: {
      year: "年",
      month: "月",
      day: "日",
      numerals: "〇一二三四五六七八九十",
      eras: {
        令和: 2018,
        平成: 1988,
        昭和: 1925,
      },
    },
    weekdays: `日曜日|日曜, 月曜日|月曜, 火曜日|火曜, 水曜日|水曜, 木曜日|木曜, 金曜日|金曜,
      土曜日|土曜`,
    shortWeekdays: "日 月 火 水 木 金 土",
    fields: ["日付", "作成日", "作成日時"],
    mention: {
      anywhere: "締め?切|期限|期日|次回|延期",
      after: "まで|以[降前]|から|予定",
    },
  },
  periods: {
    units: "日|日間, 週|週間, ヶ月|か月|カ月|ヵ月|ケ月|箇月, 年|年間",
    quarter: "四半期",
    weekend: "週末",
    days: "今日|本日|今朝|きょう, 昨日|昨夜|きのう, 一昨日|おととい",
    weeks: "今週, 先週, 先々週",
    months: "今月, 先月, 先々月",
    years: "今年, 去年|昨年, 一昨年|おととし",
    recent: ["(?:過去|直近|最近|ここ|この)の?{count}{unit}間?"],
    ago: ["{count}{unit}前"],
    previous: ["(?:先|先週の|この前の){weekend}", "この前の{weekday}", "前の?{quarter}"],
    current: ["今{quarter}"],
    quarters: ["{year}第{number}四半期", "{year} ?q{number}"],
    within: ["{month}", "{year}(?![前代度間])", "{weekday}"],
    since: ["{time}(?:以降|以来|から)"],
    between: ["{from}から ?{to}(?:まで)?"],
    endings: "[にで]?[のは]|に",
    part: "の?",
    latest: "最新|直近|前回|最後に|現在|現時点|今の|結局|最終的",
    lastOfKind: "(?:前回|直近|最後)の([\\u30a1-\\u30fc]{2,}|[\\u3400-\\u9fff]{2,})",
  },
  figures: {
    decade: "年代",
    units: "JPY:円 dollar:ドル|米ドル euro:ユーロ CNY:元 tonne:トン centimeter:センチ",
    words: "about:約|およそ|ほぼ to:から|〜|~",
    after: "about:ほど|くらい|ぐらい|程度|前後 over:以上|超|余り under:以下|未満|弱",
    andAHalf: "半",
    counters: "[つ個人回名本枚台件社階歳倍冊点部]",
    clock:
      "(?:(?<pm>午後)|(?<am>午前))?(?<hour>\\d\\d?|[一二两兩三四五六七八九十]{1,3})時(?![間的])(?:(?<minutes>\\d\\d?|[一二三四五六七八九十]{1,3})分|(?<half>半))?",
  },
  statements: {
    denial: "な[いく]|なかっ|ません|せず|[不未]",
    onTheNotes: "(?:ノート|メモ)に.{0,60}(?:ありません|いません|ない)",
    ownAdvice: "お(?:勧|すす)めします",
    opinionHeading: "推奨|提案|次のステップ",
  },
};
