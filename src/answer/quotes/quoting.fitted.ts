/** Written by `scripts/fit reading`. Do not edit. */

export const QUOTING = {
  words: { passage: 9.62, coverage: 6.575, figure: 1.634, opens: 0.158, length: 0.027 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": {
      passage: 4.165,
      coverage: 4.513,
      figure: 1.989,
      opens: 0.434,
      length: 0.314,
      closeness: 4.145,
      excerpt: 0.209,
    },
    "mmarco-mMiniLMv2-L12-H384-v1": {
      passage: 4.292,
      coverage: 4.07,
      figure: 1.569,
      opens: 0.579,
      length: 0.384,
      closeness: 5.848,
      excerpt: 0.547,
    },
  },
  read: {
    passage: 3.096,
    coverage: 3.098,
    figure: 1.725,
    opens: 0.101,
    length: 0.131,
    closeness: 3.53,
    excerpt: 0.162,
    margin: 0.036,
    hasSpan: 0.005,
    spanMargin: 0.097,
  },
};
