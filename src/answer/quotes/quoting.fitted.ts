/** Written by `scripts/fit reading`. Do not edit. */

export const QUOTING = {
  words: { passage: 9.622, coverage: 6.575, figure: 1.623, opens: 0.158, length: 0.024 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": {
      passage: 4.081,
      coverage: 4.4,
      figure: 1.874,
      opens: 0.388,
      length: 0.342,
      closeness: 4.225,
      excerpt: 0.235,
    },
    "mmarco-mMiniLMv2-L12-H384-v1": {
      passage: 4.235,
      coverage: 3.844,
      figure: 1.423,
      opens: 0.625,
      length: 0.375,
      closeness: 5.917,
      excerpt: 0.584,
    },
  },
  read: {
    passage: 3.026,
    coverage: 2.99,
    figure: 1.574,
    opens: 0.039,
    length: 0.176,
    closeness: 3.662,
    excerpt: 0.184,
    margin: 0.034,
    hasSpan: -0.099,
    spanMargin: 0.107,
  },
};
