/** The constants of ranking, one setting for all kinds of notes. `docs/quality.md` says how they are measured. */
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
  /** The share of a passage's keyword score that comes from its note. */
  note: 0.5,

  /** Against a plain word: one Chinese or Japanese character, and an identifier as a whole beside its parts. */
  character: 0.5,
  whole: 0.3,
  /** A word of the same root, a general word such as "explain" or "called", and a word of a date that some note has. */
  related: 0.3,
  general: 0.6,
  dateWord: 0.3,

  /** The cosine of the passage at this place counts for nothing. */
  cosineDepth: 100,
  /** How far the query's vector moves toward its best passages, and toward how many. */
  feedback: 0.7,
  feedbackPassages: 3,

  /** Added for a note of the time that the query names. */
  period: 0.3,
  /** Added for a note whose title the query names, and for one whose title is all that the query names. */
  named: 0.15,
  sought: 0.3,
  /** Added for a collection whose description matches the query. */
  context: 0.15,
  /** What is left of the score of a blank form, whose labels match many questions and answer none. */
  template: 0.5,
  /** How far a note that shares the best hits' words moves toward the first, and how much more the very best count. */
  neighbourBoost: 0.35,
  neighbourFocus: 6,
  /** How far a note moves toward the score of a best hit that links to it or names it. */
  hop: 0.55,
  /** Only hits with this share of the best score are stepped from. */
  hopSource: 0.75,
  /** All model-written variants together, against the query itself. */
  variants: 0.3,
  /** The reranker's share of the final score. */
  rerank: 0.3,
  /** A passage this many logits under the best one gets nothing from the reranker. */
  rerankRange: 4,
};
