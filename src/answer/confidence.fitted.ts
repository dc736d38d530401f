/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { scoreLead: 1.087, logWords: 0.441, coverage: 1.816, phrases: 0.374, bias: -2.597 },
  reranked: { scoreLead: 1.245, logWords: 0.614, logit: 0.057, bias: -1.648 },
  read: { margin: 0.07, hasSpan: 0.454, quoteLogit: 0.057, bias: -0.361 },
};
