/** Written by `scripts/fit reading`. Do not edit. */

export const QUOTING = {
  words: { passage: 9.775, coverage: 5.592, figure: 1.619, opens: 0.194, length: 0.122 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": {
      passage: 4.149,
      coverage: 4.362,
      figure: 1.892,
      opens: 0.389,
      length: 0.202,
      closeness: 3.872,
      excerpt: 0.294,
    },
    "mmarco-mMiniLMv2-L12-H384-v1": {
      passage: 4.277,
      coverage: 2.845,
      figure: 1.463,
      opens: 0.718,
      length: 0.38,
      closeness: 5.288,
      excerpt: 0.542,
    },
  },
  read: {
    passage: 3.002,
    coverage: 2.836,
    figure: 1.651,
    opens: -0.041,
    length: -0.025,
    closeness: 3.316,
    excerpt: 0.247,
    margin: 0.048,
    hasSpan: 0.179,
    spanMargin: 0.089,
  },
};
