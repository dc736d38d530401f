/**
 * What a file of `data/` may say of its language. Every part is optional, and a feature that lacks its part is off for
 * that language. Words are written as `fold` leaves them, unless a field says otherwise.
 */

/** Words, with white space between them. */
export type Words = string;
/** The source of a regular expression. */
export type Pattern = string;
/** Groups with commas between them, in a fixed order. A group is its forms with `|` between them, and is no pattern. */
export type Groups = string;

export type Numerals = {
  /** `value:form|form`. Powers of ten multiply what stands before them. A form that ends in `-` only begins a word. */
  words: Words;
  /** The "and" inside a number. */
  joiner?: string;
  /** Forms that are other words too, and so are numbers only before a unit. */
  lookalikes?: Words;
  /** Twenty multiplies: "quatre-vingts". */
  countsScores?: true;
  /** "三百五" is 350. */
  dropsLastScale?: true;
};

/** A change to it can date notes differently, and must then raise the pipeline's version. */
export type Calendar = {
  /** From January, in every case that a date or "in March" needs. */
  months?: Groups;
  /** Trusted only between a day and a year, since many are other words too. */
  shortMonths?: Groups;
  /** From Sunday. */
  weekdays: Groups;
  shortWeekdays?: Words;
  /** What may follow a day's number, besides a full stop. */
  ordinal?: Pattern;
  /** What may stand between day, month and year. */
  of?: Pattern;
  /** "March 5" is usual. */
  monthFirst?: true;
  /** Where a date is numbers, each followed by a sign. An era gives the year before its first. */
  marks?: { year: Pattern; month: Pattern; day: Pattern; numerals?: string; eras?: Record<string, number> };
  /** Small words that belong to a date or a time of day. */
  beside?: Words;
  /** As written, in lower case: the fields of front matter that date a note, the best first. */
  fields?: string[];
  /** As written, in lower case: what makes a heading's date a deadline or an attribute, by where it stands. */
  mention?: { anywhere?: Pattern; before?: Pattern; after?: Pattern };
};

/**
 * Patterns for a folded query, whose punctuation has become spaces. `{day}`, `{month}`, `{year}`, `{weekday}`, `{unit}`,
 * `{quarter}`, `{weekend}`, `{count}` and `{number}` stand for what they name, and `{span}` for any of unit, quarter, weekend
 * and weekday.
 */
export type Templates = Pattern[];

/** How a question names a time. Whole dates follow from the calendar. */
export type PeriodWords = {
  /** Day, week, month and year. */
  units: Groups;
  quarter: Groups;
  weekend: Groups;
  /** Of a year. */
  halves: Groups;
  /** From spring. They are taken to be those of the northern hemisphere. */
  seasons: Groups;
  /** Those with names of their own: the present one, the one before, and so on. */
  days: Groups;
  weeks?: Groups;
  months?: Groups;
  years?: Groups;
  /** These are words of other languages too, and count only in a query that shows this one. */
  lookalikes?: Words;
  /** Case endings and particles, which may follow any time. */
  endings?: Pattern;
  /** Up to today: "the last 10 days". Here and in `ago`, no count means one. */
  recent: Templates;
  ago: Templates;
  previous: Templates;
  current: Templates;
  /** "Q4 2025". */
  quarters: Templates;
  /** What makes a month, a year or a weekday a time by itself: "in March". */
  within: Templates;
  /** `{time}` is any other time. */
  since: Templates;
  /** One template each, with `{time}`. "Until" includes that time. */
  bounds: { before?: string; after?: string; until?: string };
  /** With `{from}` and `{to}`. */
  between: Templates;
  /** What stands between a year or a week and the month or day that narrows it: "marzo del año pasado". */
  part?: Pattern;
  /** Asks for the newest state of something. */
  latest: Pattern;
  /** "The last meeting". Its group is the noun, or how the noun begins. */
  lastOfKind: Pattern;
};

/**
 * With these, its numerals, its calendar and the units that `Intl` names, the claim check reads a language's figures.
 * A list is `english:form|form`, with `_` for a space.
 */
export type FigureWords = {
  /** Units and currencies. They count after a number only. */
  units: Words;
  /** Hedges, ranges and idioms. */
  words: Words;
  /** Hedges that follow the amount. */
  after?: Words;
  /** Case endings of a scale, a unit, a month or a weekday. */
  endings?: Pattern;
  /** The "de" of "3 millones de euros". */
  beforeUnit?: Pattern;
  per?: Pattern;
  /** The "s" of "1970s". */
  decade?: Pattern;
  percentFirst?: Pattern;
  /** After a number or its unit. */
  andAHalf?: Pattern;
  /** Where numerals are parts of many words, they count only before a unit or one of these. */
  counters?: Pattern;
  /** A time of day, with the groups `hour`, `minutes`, `half`, `am` and `pm`. */
  clock?: Pattern;
};

/** What tells the kinds of sentence in an answer apart. */
export type StatementWords = {
  /** Each denies the words after it. */
  negations?: Words;
  /** Any other sign of a denial, wherever it stands. */
  denial?: Pattern;
  /** "The notes do not say". */
  onTheNotes?: Pattern;
  /** "You should", and the writer's own "I recommend". */
  advice?: Pattern;
  ownAdvice?: Pattern;
  /** What stands under such a heading needs no citation. */
  opinionHeading?: Pattern;
};

/** Only queries are read with these, so they can grow without any index being analysed again. */
export type QuestionWords = {
  /** Pronouns, auxiliaries and question words, beyond the stop words. */
  small?: Words;
  /** These ask for a kind of answer, such as a name or a number, which a note gives without using them. */
  asking?: Words;
  /** Both of the above, in a language that is indexed as pairs of characters. */
  framing?: Pattern;
  /** In a folded query: it asks for a number or a time. */
  figure?: Pattern;
  /** The same for a name, a place or a thing. */
  fact?: Pattern;
  /** These ask for a look over the notes. They count in a query of any language. */
  overview?: Words;
  /** These only phrase a request. They count in a query of any language. */
  request?: Words;
  /** A noun in the plural, for a language that puts other nouns before it as words of their own: "garden tools". */
  plural?: Pattern;
};

/**
 * Phrases in a folded question, whose punctuation has become spaces. Each speaks for a kind of answer, and a fitted model
 * weighs them. What they match is no part of the question's subject, so none may match a word that could be.
 */
export type CueWords = {
  /** "How many", "how often". */
  count: Pattern;
  /** "List", "all the". */
  list: Pattern;
  /** "Which", "who": the answer may be several things. */
  which: Pattern;
  when: Pattern;
  /** "First", "for the first time". */
  first: Pattern;
  /** "Last time", "most recently". */
  last: Pattern;
  /** "In the end", "decide", "still". */
  outcome: Pattern;
  /** "The history of", "evolve", "over time". */
  history: Pattern;
  /** "What happened", "sum up", "highlights". */
  recap: Pattern;
  /** "Mention", "discuss", "come up". */
  mention: Pattern;
  /** Nouns for the notes themselves, and for occasions: "entries", "meetings", "days", "times". */
  records: Pattern;
  /** "Thanks", "hello", "never mind". */
  smallTalk: Pattern;
  /** "Shorter", "as a table". */
  reformat: Pattern;
  /** Pronouns that can point at an earlier turn. */
  refers: Pattern;
  /** At the start: "and what about". */
  connects: Pattern;
  /** Light words, which fit any subject: "get", "thing". For a language whose `small` words leave them out. */
  filler?: Pattern;
  /** These ask for a list's open tasks, and for its ticked ones. */
  undone: Pattern;
  done: Pattern;
  /** What a list is kept of, and need not say in its name: "read" for one of books. */
  listed?: Pattern;
  /** What any note may be called, where it lies, and what has been done to it. */
  files?: Pattern;
  folder?: Pattern;
  kept?: Pattern;
  /** In a heading or a question, of a list of what is yet to be done: "want to read". */
  wishes: Pattern;
  /** In a note, of something that did not happen, or has not yet: "skipped", "didn't", "need to". */
  unreal: Pattern;
  /** In a question that ends in a noun with nothing to say whose it is: "the cost", "any examples". */
  aspect?: Pattern;
  /** In a question that asks what was chosen, and not where a matter stands: "decide", "go with". */
  choice: Pattern;
  /** In a note, folded in the same way: "decided", "approved", "cancelled". */
  settles: Pattern;
  /** In a note, of work that is over: "done", "fixed". */
  completes: Pattern;
  /** In a note, of what was planned or decided before: "scrapped", "called off", "changed my mind". */
  reverses: Pattern;
  /** In a note, between two choices: "or". */
  either: Pattern;
  /** In a note: "maybe", "proposal", "should we", "not yet". */
  leavesOpen: Pattern;
};

/**
 * How a question asks for the notes' tasks or tags. It is folded, but keeps `#`, `-` and `'`, and must have no other words
 * than these. In a pattern a longer phrase stands before a shorter one that begins it.
 */
export type ListWords = {
  /** What any such request may have: "show", "what are", "the". */
  filler: Pattern;
  /** Those of them that ask for the things, and not for what the word means: "my", "list". */
  own: Pattern;
  tasks: Pattern;
  /** Asks for tasks without naming them: "need to do". */
  toDo: Pattern;
  open: Pattern;
  done: Pattern;
  due: Pattern;
  overdue: Pattern;
  tomorrow: Pattern;
  /** What joins a period to the rest: "from". */
  during: Pattern;
  /** "For Apollo". Its group is the subject. */
  topic: Pattern;
  notes: Pattern;
  tags: Pattern;
  /** Of tags: "use". */
  used: Pattern;
  /** "With the tag x". The group of each is the tags. */
  tagged: Pattern[];
};

export type LanguageData = {
  /** A global pattern for one of its letters, unless they are Latin. */
  script?: RegExp;
  /** No space marks where a word ends. */
  unspaced?: true;
  /** Its small letters beyond ASCII, as written. Others give away a related language that has no file. */
  alphabet?: string;
  /** Latin letters, as written, that no other language here has. */
  tellingLetters?: RegExp;
  /**
   * For Latin letters: a Snowball algorithm, or how many first letters to keep. Words are folded before they are stemmed,
   * so a fixed length does as well where Snowball's rules need the vowels that folding merges. Default: English rules.
   */
  stemmer?: string | number;
  /** Matches the small words, alone or in a row, that are written as the start of the next word. */
  prefixes?: RegExp;
  /** As German writes "Mietvertrag" for "rental contract". */
  writesCompounds?: true;
  /** So a capital marks no name. */
  capitalisesNouns?: true;
  /** Its commonest words. They are not searched for, and they tell the language of a text in Latin letters. */
  stopWords?: Words;
  /** `form:base`, for forms that no suffix rule reaches. */
  irregular?: Words;
  /** As written. A full stop after one ends no sentence, in a text of any language. */
  abbreviations?: Words;
  /** After one of these, a number with a full stop is an ordinal: "am 3. Mai". */
  beforeOrdinal?: Words;
  questions?: QuestionWords;
  cues?: CueWords;
  lists?: ListWords;
  numerals?: Numerals;
  calendar?: Calendar;
  /** It needs the calendar and the numerals. */
  periods?: PeriodWords;
  /** Without both, a claim in this language is `unchecked`. English figures are read by `answer/claims/` itself. */
  figures?: FigureWords;
  statements?: StatementWords;
};
