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
    plural: "[a-z]+[^su]s|people|children",
    request: "tell give show explain describe please remind say write main",
  },
  abbreviations:
    "mr mrs ms dr prof st vs fig approx inc ltd jr sr e.g i.e al cf Mr Mrs Ms Dr Prof St Fig Inc Ltd Jr Sr Rev Gen Mt",
  cues: {
    count:
      "how (?:many|often|frequently|regularly)|(?<=^|the |total )(?:number|no) of|count(?: up)?|tally|add up|^total|in total|altogether",
    list: [
      "(?:(?:full|complete|whole) )?list(?:ed)?|enumerate|itemi[sz]e|(?:name )?all(?: of)?(?: the| my| our)?",
      "every(?:thing|one|body)?|each of|names of|(?:pull|put) together|round up|gather",
    ].join("|"),
    which: "which|who|what are",
    when: "(?:since )?when|(?:what|which) (?:date|day|month|year)|how (?:long ago|far back|early)",
    first: [
      "(?:for the )?(?:very )?first(?: time| ever)?|1st|earliest|oldest|originally|initially|onset",
      "start(?:ed)?|beg[iau]n|beginning|kick(?:ed)? off|since when|how far back",
    ].join("|"),
    last: [
      "how long (?:has it been )?since|(?:very )?last(?: time| thing)?|most recent(?:ly)?(?: time| thing)?",
      "how recently|latest|newest|previous",
    ].join("|"),
    outcome: [
      "in the end|end(?:ed|s)? up|end result|after all|final(?:ly)?|eventually|ultimately|decid(?:e|ed|ing)|decisions?",
      "(?:go|goes|going|went|gone) (?:ahead|through)(?: with)?|(?:go|going|went|stick|stuck) with|opt(?:ed)? for",
      "settled?(?: on)?|land(?:ed)? on|agreed?|concluded?|cho(?:ose|osing|sen?)|pick(?:ed|ing)?|resolved|sorted|(?:get|got) fixed",
      "(?:turn|pan|work)(?:ed)? out|(?:be)?c[ao]me of|whatever happened|where (?:are we|am i)(?: at)?|(?:things )?stands?",
      "yes or no|or not|any news|wrapped up",
      "outcome|verdict|upshot|bottom line|state of play|status|current(?:ly)?|latest on|these days|still|ever|yet|now",
    ].join("|"),
    history: [
      "history|time ?line|chronolog(?:y|ical(?:ly)?)|evol(?:ved?|ving|ution)|develop(?:ed)?|progress(?:ed|ion)?",
      "over (?:time|the (?:years?|months|weeks|course of))|chang(?:ed|es?|ing)|shift(?:ed)?|unfold(?:ed)?|trend(?:ed|ing)?",
      "(?:walk|take) me through|(?:whole |full |back ?)story|story (?:of|behind|so far)|saga|(?:re)?trace|sequence of events",
      "(?:from )?(?:start|beginning) to (?:finish|end)|step by step|month by month|in order|along the way|back and forth",
      "(?<=^how (?:did|has|have) .{1,60})go(?:ne)? ?$",
      "ups and downs|(?:come|came|coming) along|(?:led|lead) up to|t(?:ake|ook) shape|play(?:ed)? out",
    ].join("|"),
    recap: [
      "happen(?:ed|ing)?|(?:going|went) on|t(?:ake|ook) place|summar(?:y|i[sz]e)|sum up|recap|overview|digest|rundown",
      "catch me up|fill me in|brief me|run me through|look back|in review|in a nutshell|big picture|st(?:and|ood) out",
      "highlights?|takeaways?|themes?|topics|on my mind|(?:been|was i|were we|get) up to|g[eo]t done|accomplish(?:ed)?",
      "(?<=did (?:i|we) )(?:do|work on)|(?<=(?:been|was i|were we) )(?:doing|working on)",
      "kept me busy|what ?s new|notable|lately|recently",
    ].join("|"),
    mention: [
      "mention(?:s|ed|ing)?|discuss(?:e[sd]|ing|ions?)?|(?:talk(?:s|ed|ing)?|sp(?:eaks?|oken?)|writ(?:es?|ten|ing)|wrote) about",
      "(?:com(?:es?|ing)|came|bring|brought|crop(?:ped)?|pop(?:ped)?|show(?:ed|s)?) up|appear(?:s|ed)?|noticed?",
      "raised|noted|logged|recorded|wrote|written",
    ].join("|"),
    records:
      "(?:diary |journal )?entr(?:y|ies)|notes?|meetings?|sessions?|occasions?|days|times|items|(?<=my )(?:diary|journal)",
    smallTalk: [
      "thank(?:s| you)(?: (?:so|very) much| a lot)?|thx|ty|cheers|(?:much )?appreciated|hello|hi|hey(?: there)?",
      "good (?:morning|afternoon|evening|night)|(?:good ?)?bye|see you|how are you|how s it going|never ?mind|no worries",
      "forget it|ok(?:ay)?|alright|got it|i see|understood|makes sense|that helps|that s all",
      "great|perfect|cool|nice|awesome|brilliant|sorry|yep|haha",
    ].join("|"),
    reformat: [
      "shorte[nr]|briefer|simpler|condense|too long|tl ?dr|re(?:phrase|word|write|format) (?:it|that|this|the above)",
      "(?:as|in|into|to) (?:an? )?(?:table|(?:numbered |bulleted |check)?list|paragraph|json|csv|markdown)|as an email",
      "bullet points?|bullets|in (?:one|a|two) (?:sentence|line)s?|in plain (?:words|english)|(?:more|less) (?:formal|wordy)",
      "translate|in(?:to)? (?:english|german|french|spanish|dutch|italian)|(?:make|say|put|turn|sort|repeat) (?:it|that|those)",
    ].join("|"),
    refers:
      "it|its|that|this|these|those|they|them|their|(?<!(?:is|are|was|were) )there|he|him|his|she|her|(?:the )?(?:other|same)(?: one)?|else",
    connects:
      "^(?:(?:ok |okay )?(?:and|but|so) (?:what|how) about|(?:what|how) about|what if|same for|(?:ok |okay )?and|but|so|also|then|(?:no )?i meant)",
    filler: [
      "g[eo]t(?:s|ting|ten)?|go(?:es|ing|ne)?|went|c[ao]mes?|coming|ma[dk]e|(?:any|some)?things?|stuff|ways?|situation|matter",
      "much|many|far|whole|various|different|separate|able|really|actually|exactly|ever|even|already|mostly|mainly|roughly",
      "ones|s(?:ee|aw|een)|me?et|right|whats|without|towards?|onto|upon|around|down|off|away|along|back",
    ].join("|"),
    undone: "left|remaining|outstanding|still|open|to do|unfinished|pending",
    done: "done|finished|completed|ticked|checked off",
    listed: "read|watch(?:ed)?|seen|visit(?:ed)?|listen(?:ed)?|play(?:ed)?|finish(?:ed)?|own|tried",
    files: "documents?|docs?|files?",
    folder: "folder|directory",
    kept: "saved|stored|kept|filed|indexed|added|collected",
    wishes: "want(?:ed)?|wish ?(?:list)?|to (?:read|watch|buy|see|visit|try)|someday|queued?|up next",
    unreal: [
      "(?:have|has|had|did|could|was|wo)n t|not?|skip(?:ped|ping)|miss(?:ed)?|cancell?ed|forgot to",
      "(?:needs?|wants?|hope|plan|planning|meant|like|ought) to|going to|will|resolutions?|goals?|to ?do|should|must|maybe|thinking (?:of|about)",
    ].join("|"),
    aspect: "(?<=^|(?:what|what s|are|is|was|were|there|about|and) )(?:the|any) \\w+(?= ?$)",
    choice:
      "decid(?:e|ed|ing)|decisions?|agreed?|cho(?:ose|sen?)|pick(?:ed)?|opt(?:ed)? for|(?:settled?|land(?:ed)?) on|(?:go|going|went) (?:with|for)",
    settles: [
      "decided|decision|agreed|approved|accepted|rejected|confirmed|cancell?ed|called off|chose|chosen|picked|settled",
      "(?:going|went) with|opted|signed|booked|hired|ordered|declined|resolved|closed|dropped|switched",
      "final(?:ly|i[sz]ed)?|in the end|ended up|from now on",
    ].join("|"),
    completes: "fixed|solved|done|finished|completed",
    reverses: [
      "scrap(?:ped|ping)|abandon(?:ed|ing)|cancell?(?:ed|ing)|call(?:ed|ing) (?:it )?off|dropp(?:ed|ing)|ditch(?:ed|ing)",
      "shelved|revert(?:ed|ing)|revers(?:ed|ing)|roll(?:ed|ing) back|withdr(?:ew|awn)|rescinded|overturned|superseded",
      "turned (?:\\w+ ){0,3}down|declined|(?:gave|given|giving) up|(?:backed|pulled) out|fell through|changed (?:my|our|his|her|their) minds?|decided against",
      "(?:went|going|switched|switching|moved|moving) back to|not (?:happening|going ahead)|no longer|after all|instead(?! of)",
    ].join("|"),
    either: "or|vs|versus",
    leavesOpen: [
      "maybe|perhaps|might|propos(?:al|ed|es?)|suggest(?:ed|s|ion)|should (?:we|i)|not (?:yet|sure|decided)|undecided",
      "consider(?:ing)?|thinking (?:about|of)|leaning|no decision|open question|tbd|pending|waiting (?:for|on)",
      "tentative(?:ly)?|postponed|deferred|revisit|options?|^ideas?",
    ].join("|"),
  },
  lists: {
    filler: [
      "(?:in|from|across) (?:all )?(?:my|the|our) (?:notes|vault)|how many|what'?s?|which|list",
      "show|give|tell|find|get|are|is|were|was|do|did|does|have|has|got|there|me|i|i've|we|us",
      "my|our|mine|the|all|of|on|any|every|that|still|current(?:ly)?|now|right|please|can|could",
      "you|a|full",
    ].join("|"),
    own: "my|our|i|we|list|show|all|any|there|to-?dos",
    tasks: "(?:to-?do|task) (?:list|items?)|to do list|to-?dos?|tasks?|action items?|check ?box(?:es)?",
    toDo: "(?:need|have|left) to do",
    open: "not (?:yet )?(?:done|finished|completed)(?: yet)?|open|pending|outstanding|remain(?:ing)?|left|unfinished|incomplete|uncompleted|unchecked|undone",
    done: "done|completed?|finish(?:ed)?|closed|(?:checked|ticked)(?: off)?",
    due: "due(?: by| on| before| until)?",
    overdue: "overdue",
    tomorrow: "tomorrow",
    during: "from|for|in|on|of",
    topic:
      " (?:for|about|on|in|from|under|regarding|related to|tagged) (?!(?:all )?(?:my|our|the) (?:notes|vault|to-?do|task))(.+)$",
    notes: "notes?|files?|pages?|documents?|docs|everything|anything",
    tags: "tags",
    used: "used?|using|am",
    tagged: [
      " (?:tagged(?: with| as)?(?: the tag)?|(?:with|under|have|has|use|carry) (?:the )?tags?|(?:with|under|have|has)(?= #)) (.+?)(?: tags?)?$",
      " (?:with|under|have|has|use|carry) (?:the|an?) (\\S+) tag$",
    ],
  },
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
    halves: "first half|h1, second half|h2",
    seasons: "spring, summer, autumn|fall, winter",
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
    bounds: {
      before: "(?<!(?:day|night|week|weekend|month|year) )(?:before|prior to) {time}",
      after: "(?<!(?:day|night|week|weekend|month|year) )after {time}",
      until: "(?:until|till|up to) {time}",
    },
    between: ["(?:between|from) {from} (?:and|to|until|through) {to}", "{from} through {to}"],
    latest:
      "latest|newest|most recent(?:ly)?|current(?:ly)?|these days|nowadays|end(?:ed|s)? up|last (?:time|status|state|word|news)|(?:the|our|my) last(?! (?:\\d|few|day|week|month|quarter|year))",
    lastOfKind: "(?:the|our|my) (?:last|most recent) (?!time\\b)([a-z]{4,})",
  },
  statements: {
    negations: "not no never none neither nor cannot nobody nothing",
  },
};
