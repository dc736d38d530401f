/** Written by `scripts/fit fusion`. Do not edit. */

export const FUSION = {
  keyword: { keyword: 2.974, note: 2.461, coverage: 2.604, named: 3.597 },
  hybrid: {
    "all-MiniLM-L6-v2": {
      keyword: 0.564,
      note: 0.39,
      coverage: 3.03,
      named: 2.033,
      phrases: 0.877,
      meaning: 3.642,
      whole: 1.115,
      support: 0.704,
    },
    "granite-embedding-97m-multilingual-r2": {
      keyword: 0.625,
      coverage: 2.788,
      named: 1.223,
      phrases: 0.968,
      meaning: 5.06,
      whole: 2.309,
      support: 0.599,
    },
  },
};
