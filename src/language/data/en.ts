/** English. */
import type { LanguageData } from "../language-data.ts";

export const en: LanguageData = {
  stopWords: `a about after again all also am an and any are as at be because been before being between both but
    by can could did do does doing during each for from had has have having he her here hers him his how
    i if in into is it its just me more most my no nor not of on once only or other our ours out over
    own same shall she should so some such than that the their theirs them then there these they this
    those through to too under until up us very was we were what when where which while who whom whose
    why will with would you your yours`,
  irregular: `ate:eat began:begin begun:begin bought:buy broke:break broken:break brought:bring built:build
    came:come caught:catch children:child chose:choose chosen:choose drank:drink drawn:draw drew:draw
    driven:drive drove:drive eaten:eat felt:feel flew:fly flown:fly forgot:forget forgotten:forget
    fought:fight gave:give given:give goes:go gone:go got:get grew:grow grown:grow heard:hear held:hold
    kept:keep knew:know known:know learnt:learn led:lead lost:lose made:make meant:mean men:man met:meet
    mice:mouse paid:pay ran:run rode:ride said:say sang:sing seen:see sent:send slept:sleep sold:sell
    spent:spend spoke:speak spoken:speak stole:steal stolen:steal swam:swim taken:take taught:teach
    thought:think threw:throw told:tell took:take went:go women:woman won:win wore:wear written:write
    wrote:write`,
  questions: {
    figure: "when|how (?:many|much|long|old|far|big|often)|(?:what|which) (?:year|date|day|time|version)",
    fact: "who|where|which|what(?: ?s| is| was)",
    asking: `name named names call called known term example percent percentage amount number approximately
      besides according refer referred happen happens happened`,
    overview: `summarise summarize summary overview recap digest catch theme topic takeaway highlight notes recent
      recently lately focus priority`,
    request: "tell give show explain describe please remind say write main",
  },
  abbreviations:
    "mr mrs ms dr prof st vs fig approx inc ltd jr sr e.g i.e al cf Mr Mrs Ms Dr Prof St Fig Inc Ltd Jr Sr Rev Gen Mt",
  numerals: {
    words: "1:one 2:two 3:three 4:four 5:five 6:six 7:seven 8:eight 9:nine 10:ten",
  },
  calendar: {
    months: `january, february, march, april, may, june, july, august, september|sept, october, november,
      december`,
    shortMonths: "jan, feb, mar, apr, may, jun, jul, aug, sep, oct, nov, dec",
    weekdays: "sunday, monday, tuesday, wednesday, thursday, friday, saturday",
    shortWeekdays: "sun mon tue tues wed thu thur thurs fri sat",
    ordinal: "st|nd|rd|th",
    of: "of",
    monthFirst: true,
    beside: "on at utc gmt",
    fields: ["date", "created", "date created", "created_at", "creation date", "published"],
    mention: {
      anywhere: "due|deadlines?|next|upcoming|expires?|planned|postponed|(?:re)?scheduled",
      before: "by|until|till|before|after|since|to|the|an?|our",
    },
  },
  periods: {
    units: "day|days, week|weeks, month|months, year|years",
    quarter: "quarter",
    weekend: "weekend|week end",
    days: "today|this morning, yesterday|last night, day before yesterday",
    recent: ["(?:last|past) {count} {unit}", "the (?:past|last) {unit}(?! of| before)", "my {unit}(?<!s)"],
    ago: ["{count} {unit} ago", "a {unit} ago"],
    previous: [
      "(?<!the )last {quarter}",
      "(?:last|past|previous|over the) {weekend}",
      "(?<!the )(?:last|past|previous) {unit}",
      "(?:last|past|previous) {weekday}",
    ],
    current: ["(?<!the )this {quarter}", "this {unit}"],
    quarters: ["q{number} {year}"],
    within: ["(?:in|during|last|early|mid|late|the|our|my|a) {month}", "(?:in|during) {year}", "on {weekday}"],
    since: ["since {time}"],
    between: ["(?:between|from) {from} (?:and|to|until) {to}"],
    latest:
      "latest|newest|most recent(?:ly)?|current(?:ly)?|these days|nowadays|end(?:ed|s)? up|last (?:time|status|state|word|news)|(?:the|our|my) last(?! (?:\\d|few|day|week|month|quarter|year))",
    lastOfKind: "(?:the|our|my) (?:last|most recent) (?!time\\b)([a-z]{4,})",
  },
  statements: {
    negations: "not no never none neither nor cannot nobody nothing",
  },
};
