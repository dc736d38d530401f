/** Written by `scripts/fit reading`. Do not edit. */

export const READING = {
  logit: 0.503,
  firstStage: 1.811,
  meaning: 2.409,
  period: 7.068,
  named: 2.004,
  keyword: -0.531,
};
