/** The constants of ranking that are no fitted weights. `scripts/bench ablation` shows what each earns. */
export const WEIGHTS = {
  /** BM25: how slowly repeats stop counting, in a passage and in a note, and how much length counts against a text. */
  k1: 1.2,
  noteK1: 2,
  b: 0.75,
  /** A word in the title, the path or a heading, against one in the text. */
  head: 2,
  /** Two neighbouring words of the query that stand within so many characters of each other in the passage. */
  adjacent: 0.15,
  adjacentGap: 14,

  /** Against a plain word: one Chinese or Japanese character, and an identifier as a whole beside its parts. */
  character: 0.5,
  whole: 0.3,
  /** A word of the same root, a word that frames a question such as "explain" or "called", and a word of a date that some note has. */
  related: 0.3,
  framing: 0.6,
  dateWord: 0.3,

  /** The cosine of the passage at this place counts for nothing. */
  cosineDepth: 100,
  /** How far a long query's vector moves toward its best passages, and toward how many. */
  feedback: 0.7,
  feedbackPassages: 3,

  /** Added for a note of the time that the query names. */
  period: 0.3,
  /** Added for a collection whose description matches the query. */
  context: 0.15,
  /** With "latest", the notes that score this share of the best are put in order of date. */
  latest: 0.7,
  /** What is left of the score of a blank form, whose labels match many questions and answer none. */
  template: 0.5,
  /** The same for a passage of a few words, none of which match. */
  stub: 0.8,
  /** Without vectors: how far a note that shares the best hits' words moves toward the first, and how much more the very best count. */
  neighbourBoost: 0.4,
  neighbourFocus: 6,
  /** How far a note moves toward the score of a best hit that links to it or names it. */
  hop: 0.75,
  /** Only hits with this share of the best score are stepped from. */
  hopSource: 0.85,
  /** All model-written variants together, against the query itself. */
  variants: 0.3,
};
