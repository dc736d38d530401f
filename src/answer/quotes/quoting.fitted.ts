/** Written by `scripts/fit reading`. Do not edit. */

export const QUOTING = {
  words: { passage: 9.619, coverage: 6.575, figure: 1.634, opens: 0.158, length: 0.027 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": {
      passage: 4.074,
      coverage: 4.413,
      figure: 1.87,
      opens: 0.38,
      length: 0.347,
      closeness: 4.235,
      excerpt: 0.228,
    },
    "mmarco-mMiniLMv2-L12-H384-v1": {
      passage: 4.219,
      coverage: 3.782,
      figure: 1.425,
      opens: 0.609,
      length: 0.403,
      closeness: 5.974,
      excerpt: 0.583,
    },
  },
  read: {
    passage: 3.027,
    coverage: 2.992,
    figure: 1.578,
    opens: 0.039,
    length: 0.18,
    closeness: 3.668,
    excerpt: 0.185,
    margin: 0.034,
    hasSpan: -0.091,
    spanMargin: 0.106,
  },
};
