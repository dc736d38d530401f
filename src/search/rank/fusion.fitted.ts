/** Written by `scripts/fit fusion`. Do not edit. */

export const FUSION = {
  keyword: { keyword: 2.98, note: 2.458, coverage: 2.601, named: 3.597 },
  hybrid: {
    "all-MiniLM-L6-v2": {
      keyword: 0.453,
      note: 0.432,
      coverage: 3.075,
      named: 2.029,
      phrases: 0.87,
      meaning: 3.671,
      whole: 1.152,
      support: 0.674,
    },
    "granite-embedding-97m-multilingual-r2": {
      keyword: 0.663,
      coverage: 2.61,
      named: 1.238,
      phrases: 0.979,
      meaning: 5.296,
      whole: 2.122,
      support: 0.634,
    },
  },
};
