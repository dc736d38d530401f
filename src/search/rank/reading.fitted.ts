/** Written by `scripts/fit reading`. Do not edit. */

export const READING = {
  "ms-marco-MiniLM-L6-v2": { logit: 0.479, firstStage: 2.039, meaningInDoubt: 3.423, period: 6.512, named: 2.105 },
  "mmarco-mMiniLMv2-L12-H384-v1": {
    logit: 0.613,
    firstStage: 1.906,
    meaningInDoubt: 3.58,
    period: 6.442,
    named: 1.633,
  },
};
