/** Written by `scripts/fit reading`. Do not edit. */

export const READING = {
  "ms-marco-MiniLM-L6-v2": { logit: 0.471, firstStage: 1.816, meaningInDoubt: 3.541, period: 6.885, named: 1.499 },
  "mmarco-mMiniLMv2-L12-H384-v1": {
    logit: 0.626,
    firstStage: 1.63,
    meaningInDoubt: 3.781,
    period: 6.128,
    named: 1.542,
  },
};
