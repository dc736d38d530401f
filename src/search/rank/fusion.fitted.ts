/** Written by `scripts/fit fusion`. Do not edit. */

export const FUSION = {
  keyword: { keyword: 2.976, note: 2.463, coverage: 2.608, named: 3.597 },
  hybrid: {
    "all-MiniLM-L6-v2": {
      keyword: 0.511,
      note: 0.417,
      coverage: 3.061,
      named: 2.064,
      phrases: 0.844,
      meaning: 3.745,
      whole: 1.003,
      support: 0.743,
    },
    "granite-embedding-97m-multilingual-r2": {
      keyword: 0.756,
      coverage: 2.18,
      named: 1.244,
      phrases: 0.982,
      meaning: 5.457,
      whole: 1.861,
      support: 0.995,
    },
  },
};
