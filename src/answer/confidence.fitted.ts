/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { lead: 0.29, logWords: 0.647, coverage: 2.941, phrases: 0.01, bias: -3.699 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": { lead: 0.083, logWords: 0.934, logit: 0.09, bias: -1.746 },
    "mmarco-mMiniLMv2-L12-H384-v1": { lead: 0.645, logWords: 0.31, logit: 0.022, bias: -0.148 },
  },
  read: { lead: 0.151, logWords: 1.087, logit: 0.041, margin: 0.082, hasSpan: 0.296, bias: -1.981 },
};
