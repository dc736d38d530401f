/** Written by `scripts/fit reading`. Do not edit. */

export const READING = {
  "ms-marco-MiniLM-L6-v2": { logit: 0.471, firstStage: 1.956, meaningInDoubt: 3.549, period: 6.498, named: 2.133 },
  "mmarco-mMiniLMv2-L12-H384-v1": {
    logit: 0.622,
    firstStage: 1.732,
    meaningInDoubt: 3.684,
    period: 6.514,
    named: 1.638,
  },
};
