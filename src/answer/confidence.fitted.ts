/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { lead: 0.424, logWords: 0.499, coverage: 2.361, phrases: 0.278, bias: -2.485 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": { lead: 0.216, logWords: 0.587, logit: 0.065, bias: -1.028 },
    "mmarco-mMiniLMv2-L12-H384-v1": { lead: 0.684, logWords: 0.306, logit: -0.013, bias: -0.159 },
  },
  read: { lead: 0.177, logWords: 0.79, logit: 0.038, margin: 0.061, hasSpan: 0.842, bias: -1.719 },
};
