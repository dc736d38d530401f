/** Written by `scripts/fit fusion`. Do not edit. */

export const FUSION = {
  keyword: { keyword: 3.278, note: 2.423, coverage: 2.753, named: 3.383 },
  hybrid: {
    keyword: 1.01,
    note: 0.377,
    coverage: 2.844,
    named: 1.951,
    phrases: 0.674,
    meaning: 3,
    whole: 0.5,
    feedback: 1,
    support: 1.055,
  },
};
