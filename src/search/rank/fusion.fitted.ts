/** Written by `scripts/fit fusion`. Do not edit. */

export const FUSION = {
  keyword: { keyword: 2.979, note: 2.471, coverage: 2.604, named: 3.595 },
  hybrid: {
    keyword: 0.504,
    note: 0.692,
    coverage: 2.81,
    named: 1.9,
    phrases: 0.903,
    meaning: 3.492,
    feedback: 1.632,
    support: 0.492,
  },
};
