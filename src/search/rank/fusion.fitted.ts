/** Written by `scripts/fit fusion`. Do not edit. */

export const FUSION = {
  keyword: { keyword: 2.976, note: 2.463, coverage: 2.608, named: 3.597 },
  hybrid: {
    keyword: 0.568,
    note: 0.405,
    coverage: 3.108,
    named: 1.845,
    phrases: 0.916,
    meaning: 3.194,
    feedback: 1.856,
    support: 0.686,
  },
};
