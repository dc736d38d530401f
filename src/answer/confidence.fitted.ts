/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { lead: 0.276, logWords: 0.648, coverage: 2.96, phrases: 0.033, bias: -3.66 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": { lead: 0.137, logWords: 0.715, logit: 0.071, bias: -1.381 },
    "mmarco-mMiniLMv2-L12-H384-v1": { lead: 0.644, logWords: 0.437, logit: 0.042, bias: -0.412 },
  },
  read: { lead: 0.153, logWords: 0.867, logit: 0.035, margin: 0.075, hasSpan: 0.255, bias: -1.6 },
};
