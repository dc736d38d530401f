/** Written by `scripts/fit reading`. Do not edit. */

export const READING = {
  "ms-marco-MiniLM-L6-v2": { logit: 0.479, firstStage: 2.044, meaningInDoubt: 3.418, period: 6.478, named: 2.104 },
  "mmarco-mMiniLMv2-L12-H384-v1": {
    logit: 0.622,
    firstStage: 1.732,
    meaningInDoubt: 3.684,
    period: 6.514,
    named: 1.638,
  },
};
