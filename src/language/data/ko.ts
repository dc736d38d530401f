/** Korean. */
import type { LanguageData } from "../language-data.ts";

export const ko: LanguageData = {
  script: /[\uac00-\ud7af]/g,
  unspaced: true,
  questions: {
    figure: "언제|몇|얼마|며칠",
    fact: "누구|누가|어디|어느|어떤|이름",
    framing: "무엇[을이인]?|언제|어디[에서]*|누구|누가|어떻게|어떤|얼마나?|(?:입니|습니|합니)까|인가요|나요",
  },
  numerals: {
    words: `1:일|한 2:이|두 3:삼|세 4:사|네 5:오|다섯 6:육|여섯 7:칠|일곱 8:팔|여덟
      9:구|아홉 10:십|열 20:스물|스무 30:서른 40:마흔 50:쉰 100:백 1e3:천
      1e4:만 1e8:억 1e12:조`,
    lookalikes: "일 이 삼 사 오 육 칠 팔 구 조",
  },
  calendar: {
    marks: {
      year: "년",
      month: "월",
      day: "일",
    },
    weekdays: "일요일, 월요일, 화요일, 수요일, 목요일, 금요일, 토요일",
    shortWeekdays: "일 월 화 수 목 금 토",
    fields: ["날짜", "작성일", "생성일"],
    mention: {
      anywhere: "마감|기한|다음|연기",
      after: "까지|부터|이[전후]|예정",
    },
  },
  periods: {
    units: "일, 주|주일, 달|개월, 해|년",
    quarter: "분기",
    weekend: "주말",
    days: "오늘, 어제|어젯밤, 그저께|그제|이틀 전, 사흘 전",
    years: "올해|금년, 작년, 재작년",
    endings: "에[는서도]?|의|[은는이가을를도]|동안|간",
    recent: ["(?:최근|지난) ?{count} ?{unit}"],
    ago: ["{count} ?{unit} ?전"],
    previous: ["(?:지난|저번) ?{span}(?<![^요주]일)"],
    current: ["이번 ?{span}(?<![^요주]일)"],
    quarters: ["{year} ?{number} ?분기"],
    within: ["{month}", "{year}(?! ?전)", "{weekday}"],
    since: ["{time} ?(?:부터|이후|이래)"],
    between: ["{from} ?(?:부터|에서) ?{to} ?(?:까지|사이)"],
    part: "의?",
    latest: "최신|가장 최근|마지막|현재|지금|결국|지난번",
    lastOfKind: "(?:지난번?|마지막|저번) ([\\uac00-\\ud7af]{2})",
  },
  figures: {
    decade: "년대",
    units: "KRW:원 dollar:달러 euro:유로 JPY:엔 CNY:위안 percent:퍼센트|프로 tonne:톤",
    words: "about:약|대략|거의 to:~|에서",
    after: "about:정도|가량|쯤 over:이상|넘게 under:이하|미만",
    andAHalf: " ?반",
    counters: "[개명번대권장건살층배곳]|마리",
    clock:
      "(?:(?:(?<pm>오후|저녁|밤)|(?<am>오전|아침)) ?)?(?<hour>\\d\\d?) ?시(?!간)(?: ?(?:(?<minutes>\\d\\d?) ?분|(?<half>반)))?",
  },
  statements: {
    denial: "않|없|못|아니|아닙|(?<![\\uac00-\\ud7af])안 ",
    onTheNotes: "(?:노트|메모)에.{0,60}(?:없|않)",
    ownAdvice: "(?:권장|추천)합니다",
    opinionHeading: "권장|제안|다음 단계",
  },
};
