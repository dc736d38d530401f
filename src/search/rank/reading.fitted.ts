/** Written by `scripts/fit reading`. Do not edit. */

export const READING = {
  "ms-marco-MiniLM-L6-v2": {
    logit: 0.503,
    firstStage: 1.811,
    meaning: 2.409,
    period: 7.068,
    named: 2.004,
    keyword: -0.531,
  },
  "mmarco-mMiniLMv2-L12-H384-v1": {
    logit: 0.651,
    firstStage: 1.476,
    meaning: 3.305,
    period: 5.182,
    named: 1.32,
    keyword: -0.035,
  },
};
