/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { scoreLead: 1.161, logWords: 0.498, coverage: 1.722, phrases: 0.397, bias: -2.622 },
  reranked: { scoreLead: 1.245, logWords: 0.614, logit: 0.057, bias: -1.648 },
  read: { margin: 0.07, hasSpan: 0.454, quoteLogit: 0.057, bias: -0.361 },
};
