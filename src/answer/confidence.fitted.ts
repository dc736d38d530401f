/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { lead: 0.29, logWords: 0.647, coverage: 2.941, phrases: 0.01, bias: -3.616 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": { lead: 0.082, logWords: 0.888, logit: 0.089, bias: -1.671 },
    "mmarco-mMiniLMv2-L12-H384-v1": { lead: 0.649, logWords: 0.288, logit: 0.02, bias: -0.121 },
  },
  read: { lead: 0.153, logWords: 1.058, logit: 0.039, margin: 0.083, hasSpan: 0.278, bias: -1.908 },
};
