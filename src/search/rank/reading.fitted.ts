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
};
