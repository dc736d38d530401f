/** Written by `scripts/fit reading`. Do not edit. */

export const QUOTING = {
  words: { passage: 9.762, coverage: 5.659, figure: 1.617, opens: 0.212, length: 0.205 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": {
      passage: 4.205,
      coverage: 4.051,
      figure: 1.941,
      opens: 0.31,
      length: 0.283,
      closeness: 3.753,
      excerpt: 0.306,
    },
    "mmarco-mMiniLMv2-L12-H384-v1": {
      passage: 4.234,
      coverage: 2.518,
      figure: 1.479,
      opens: 0.73,
      length: 0.458,
      closeness: 5.457,
      excerpt: 0.552,
    },
  },
  read: {
    passage: 3.033,
    coverage: 2.54,
    figure: 1.679,
    opens: -0.103,
    length: 0.063,
    closeness: 3.122,
    excerpt: 0.271,
    margin: 0.045,
    hasSpan: 0.288,
    spanMargin: 0.089,
  },
};
