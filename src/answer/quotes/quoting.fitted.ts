/** Written by `scripts/fit reading`. Do not edit. */

export const QUOTING = {
  words: { passage: 9.802, coverage: 5.758, figure: 1.638, opens: 0.219, length: 0.221 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": {
      passage: 4.251,
      coverage: 4.078,
      figure: 1.951,
      opens: 0.378,
      length: 0.261,
      closeness: 3.756,
      excerpt: 0.3,
    },
    "mmarco-mMiniLMv2-L12-H384-v1": {
      passage: 4.25,
      coverage: 3.044,
      figure: 1.484,
      opens: 0.719,
      length: 0.487,
      closeness: 6.177,
      excerpt: 0.516,
    },
  },
  read: {
    passage: 3.027,
    coverage: 2.754,
    figure: 1.701,
    opens: 0.008,
    length: 0.083,
    closeness: 3.094,
    excerpt: 0.23,
    margin: 0.054,
    hasSpan: 0.305,
    spanMargin: 0.081,
  },
};
