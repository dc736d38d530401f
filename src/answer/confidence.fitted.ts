/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { lead: 0.424, logWords: 0.499, coverage: 2.361, phrases: 0.278, bias: -2.485 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": { lead: 0.215, logWords: 0.563, logit: 0.07, bias: -0.98 },
    "mmarco-mMiniLMv2-L12-H384-v1": { lead: 0.685, logWords: 0.336, logit: -0.011, bias: -0.214 },
  },
  read: { lead: 0.18, logWords: 0.77, logit: 0.039, margin: 0.058, hasSpan: 0.498, bias: -1.429 },
};
