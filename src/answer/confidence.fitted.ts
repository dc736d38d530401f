/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { lead: 0.395, logWords: 0.651, coverage: 2.936, phrases: 0.09, bias: -3.611 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": { lead: 0.265, logWords: 0.727, logit: 0.07, bias: -1.454 },
    "mmarco-mMiniLMv2-L12-H384-v1": { lead: 0.59, logWords: 0.388, logit: 0.052, bias: -0.296 },
  },
  read: { lead: 0.338, logWords: 0.935, logit: 0.024, margin: 0.078, hasSpan: 0.285, bias: -1.902 },
};
