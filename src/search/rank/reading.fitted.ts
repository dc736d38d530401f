/** Written by `scripts/fit reading`. Do not edit. */

export const READING = {
  "ms-marco-MiniLM-L6-v2": { logit: 0.471, firstStage: 1.816, meaningInDoubt: 3.541, period: 6.885, named: 1.499 },
  "mmarco-mMiniLMv2-L12-H384-v1": {
    logit: 0.631,
    firstStage: 1.741,
    meaningInDoubt: 4.092,
    period: 6.225,
    named: 1.367,
  },
};
