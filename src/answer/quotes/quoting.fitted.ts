/** Written by `scripts/fit reading`. Do not edit. */

export const QUOTING = {
  words: { passage: 9.566, coverage: 5.567, figure: 1.622, opens: 0.184, length: 0.122 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": {
      passage: 4.167,
      coverage: 4.35,
      figure: 1.823,
      opens: 0.363,
      length: 0.171,
      closeness: 3.864,
      excerpt: 0.292,
    },
    "mmarco-mMiniLMv2-L12-H384-v1": {
      passage: 4.298,
      coverage: 2.882,
      figure: 1.476,
      opens: 0.754,
      length: 0.425,
      closeness: 5.283,
      excerpt: 0.542,
    },
  },
  read: {
    passage: 3,
    coverage: 2.765,
    figure: 1.595,
    opens: -0.056,
    length: -0.054,
    closeness: 3.279,
    excerpt: 0.242,
    margin: 0.051,
    hasSpan: 0.254,
    spanMargin: 0.086,
  },
};
