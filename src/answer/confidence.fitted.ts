/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { lead: 0.426, logWords: 0.502, coverage: 2.365, phrases: 0.269, bias: -2.488 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": { lead: 0.196, logWords: 0.531, logit: 0.072, bias: -0.995 },
    "mmarco-mMiniLMv2-L12-H384-v1": { lead: 0.659, logWords: 0.292, logit: -0.015, bias: -0.201 },
  },
  read: { lead: 0.18, logWords: 0.77, logit: 0.039, margin: 0.058, hasSpan: 0.498, bias: -1.629 },
};
