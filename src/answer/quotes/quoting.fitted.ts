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
    "mmarco-mMiniLMv2-L12-H384-v1": {
      passage: 3.867,
      period: 2.88,
      closeness: 5.657,
      coverage: 1.47,
      excerpt: 0.651,
      unread: -1.06,
      length: 0.53,
      figure: 1.749,
      question: -0.255,
      repeated: -1.177,
    },
  },
  read: { passage: 3.3, excerpt: 0.36, unread: -1, closeness: 4.3, coverage: 1.7, length: 0.46, figure: 1.6 },
};
