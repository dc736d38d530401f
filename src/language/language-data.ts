/**
 * What a file of `data/` may say of its language. Every part is optional, and a feature that lacks its part is off for
 * that language. Words are written as `fold` leaves them, unless a field says otherwise.
 */

/** Words, with white space between them. */
export type Words = string;
/** The source of a regular expression. */
export type Pattern = string;

/** Only queries are read with these, so they can grow without any index being analysed again. */
export type QuestionWords = {
  /** Pronouns, auxiliaries and question words, beyond the stop words. */
  small?: Words;
  /** These ask for a kind of answer, such as a name or a number, which a note gives without using them. */
  asking?: Words;
  /** Both of the above, in a language that is indexed as pairs of characters. */
  framing?: Pattern;
  /** These ask for a look over the notes. They count in a query of any language. */
  overview?: Words;
  /** These only phrase a request. They count in a query of any language. */
  request?: Words;
};

export type LanguageData = {
  /** A global pattern for one of its letters, unless they are Latin. */
  script?: RegExp;
  /** No space marks where a word ends. */
  unspaced?: true;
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
};
