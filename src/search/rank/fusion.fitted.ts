/** Written by `scripts/fit fusion`. Do not edit. */

export const FUSION = {
  keyword: { keyword: 2.976, note: 2.463, coverage: 2.608, named: 3.597 },
  hybrid: {
    keyword: 0.534,
    note: 0.458,
    coverage: 3.101,
    named: 1.851,
    phrases: 0.909,
    meaning: 3.296,
    whole: 1.76,
    support: 0.711,
  },
};
