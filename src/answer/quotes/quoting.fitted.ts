/** Written by `scripts/fit reading`. Do not edit. */

export const QUOTING = {
  shortlist: { passage: 2.54, note: 0.976, period: 2.19, words: 3.928, above: 0.509, length: 0.127, figure: 1.565 },
  words: { passage: 3.377, note: 3.609, period: 2.706, words: 4.135, above: 1.859, length: -0.048, figure: 1.307 },
  reranked: {
    passage: 1.109,
    note: 0.553,
    period: 2.312,
    words: 1.33,
    above: -0.098,
    length: -0.208,
    figure: 1.233,
    logit: 0.476,
  },
  read: {
    passage: 1.131,
    note: 0.469,
    period: 1.896,
    words: 1.364,
    above: 0.543,
    length: -0.131,
    figure: 1.014,
    logit: 0.31,
    margin: 0.054,
    hasSpan: 0.781,
    spanMargin: 0.091,
  },
};
