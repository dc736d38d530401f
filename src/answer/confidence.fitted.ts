/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { lead: 0.29, logWords: 0.647, coverage: 2.941, phrases: 0.01, bias: -3.699 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": { lead: 0.091, logWords: 0.905, logit: 0.087, bias: -1.723 },
    "mmarco-mMiniLMv2-L12-H384-v1": { lead: 0.634, logWords: 0.349, logit: 0.036, bias: -0.15 },
  },
  read: { lead: 0.151, logWords: 1.058, logit: 0.042, margin: 0.08, hasSpan: 0.287, bias: -1.93 },
};
