/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { lead: 0.426, logWords: 0.502, coverage: 2.365, phrases: 0.269, bias: -2.488 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": { lead: 0.202, logWords: 0.528, logit: 0.071, bias: -0.987 },
    "mmarco-mMiniLMv2-L12-H384-v1": { lead: 0.652, logWords: 0.293, logit: -0.023, bias: -0.226 },
  },
  read: { margin: 0.07, hasSpan: 0.454, quoteLogit: 0.057, bias: -0.361 },
};
