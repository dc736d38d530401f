/** Written by `scripts/fit reading`. Do not edit. */

export const CONFIDENCE = {
  words: { lead: 0.264, logWords: 0.723, coverage: 2.592, phrases: 0.191, bias: -3.446 },
  reranked: {
    "ms-marco-MiniLM-L6-v2": { lead: 0.159, logWords: 0.784, logit: 0.071, bias: -1.476 },
    "mmarco-mMiniLMv2-L12-H384-v1": { lead: 0.66, logWords: 0.394, logit: 0.017, bias: -0.356 },
  },
  read: { lead: 0.198, logWords: 0.96, logit: 0.034, margin: 0.075, hasSpan: 0.269, bias: -1.737 },
};
