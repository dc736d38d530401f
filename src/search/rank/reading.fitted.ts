/** Written by `scripts/fit reading`. Do not edit. */

export const READING = {
  "ms-marco-MiniLM-L6-v2": { logit: 0.478, firstStage: 1.626, meaningInDoubt: 3.554, period: 7.145, named: 1.497 },
  "mmarco-mMiniLMv2-L12-H384-v1": {
    logit: 0.646,
    firstStage: 1.381,
    meaningInDoubt: 3.939,
    period: 6.216,
    named: 1.52,
  },
};
