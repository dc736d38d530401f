/** Written by `scripts/fit reading`. Do not edit. */

export const READING = {
  "ms-marco-MiniLM-L6-v2": {
    logit: 0.503,
    firstStage: 1.814,
    meaning: 2.408,
    period: 7.067,
    named: 2.003,
    keyword: -0.531,
  },
  "mmarco-mMiniLMv2-L12-H384-v1": {
    logit: 0.64,
    firstStage: 1.598,
    meaning: 3.221,
    period: 5.153,
    named: 1.329,
    keyword: -0.012,
  },
};
