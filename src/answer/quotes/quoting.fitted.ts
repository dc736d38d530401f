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
      passage: 4.254,
      coverage: 2.538,
      figure: 1.486,
      opens: 0.718,
      length: 0.472,
      closeness: 5.435,
      excerpt: 0.551,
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
