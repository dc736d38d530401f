/** Written by `scripts/fit reading`. Do not edit. */

export const READING = {
  "ms-marco-MiniLM-L6-v2": {
    logit: 0.494,
    firstStage: 2.045,
    meaning: 2.252,
    period: 6.901,
    named: 2,
    keyword: -0.546,
  },
  "mmarco-mMiniLMv2-L12-H384-v1": {
    logit: 0.645,
    firstStage: 1.745,
    meaning: 2.922,
    period: 5.325,
    named: 1.357,
    keyword: 0.019,
  },
};
