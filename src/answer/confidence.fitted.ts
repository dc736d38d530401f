/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { lead: 0.263, logWords: 0.697, coverage: 2.699, phrases: 0.23, bias: -3.551 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": { lead: 0.156, logWords: 0.779, logit: 0.075, bias: -1.483 },
    "mmarco-mMiniLMv2-L12-H384-v1": { lead: 0.611, logWords: 0.46, logit: 0.052, bias: -0.392 },
  },
  read: { lead: 0.133, logWords: 0.756, logit: 0.058, margin: 0.07, hasSpan: 0.306, bias: -1.446 },
};
