/** Written by `scripts/fit fusion`. Do not edit. */

export const FUSION = {
  keyword: { keyword: 2.976, note: 2.463, coverage: 2.608, named: 3.597 },
  hybrid: {
    keyword: 0.511,
    note: 0.417,
    coverage: 3.061,
    named: 2.064,
    phrases: 0.844,
    meaning: 3.745,
    whole: 1.003,
    support: 0.743,
  },
};
