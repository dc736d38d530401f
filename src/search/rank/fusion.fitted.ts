/** Written by `scripts/fit fusion`. Do not edit. */

export const FUSION = {
  keyword: { keyword: 2.98, note: 2.458, coverage: 2.601, named: 3.597 },
  hybrid: {
    "all-MiniLM-L6-v2": {
      keywordCovered: 1.629,
      noteCovered: 2.376,
      named: 1.881,
      phrases: 0.785,
      meaning: 3.862,
      whole: 1.172,
      support: 0.926,
    },
    "granite-embedding-97m-multilingual-r2": {
      keywordCovered: 1.946,
      noteCovered: 2.199,
      named: 1.052,
      phrases: 0.844,
      meaning: 5.345,
      whole: 2.688,
      support: 0.732,
    },
  },
};
