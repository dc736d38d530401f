/** Written by `scripts/fit reading`. Do not edit. */

export const READING = {
  "ms-marco-MiniLM-L6-v2": {
    logit: 0.5,
    firstStage: 2.123,
    meaning: 2.263,
    period: 6.904,
    named: 1.984,
    keyword: -0.616,
  },
  "mmarco-mMiniLMv2-L12-H384-v1": {
    logit: 0.635,
    firstStage: 1.693,
    meaning: 3.117,
    period: 5.202,
    named: 1.339,
    keyword: 0.002,
  },
};
