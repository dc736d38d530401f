/** Written by `scripts/fit reading`. Do not edit. */

export const QUOTING = {
  words: {
    passage: 4.129,
    note: 3.263,
    period: 3.789,
    coverage: 3.875,
    ownWords: 1.101,
    length: 0.073,
    figure: 2.094,
    question: 0.137,
    repeated: -2.388,
  },
  reranked: {
    "ms-marco-MiniLM-L6-v2": {
      passage: 3.691,
      period: 2.479,
      closeness: 2.949,
      coverage: 2.338,
      excerpt: 0.448,
      unread: -1.193,
      length: 0.297,
      figure: 1.972,
      question: -0.943,
      repeated: -1.937,
    },
  },
  read: { passage: 3.3, excerpt: 0.36, unread: -1, closeness: 4.3, coverage: 1.7, length: 0.46, figure: 1.6 },
};
