/** Written by `scripts/fit fusion`. Do not edit. */

export const FUSION = {
  keyword: { keyword: 2.98, note: 2.457, coverage: 2.601, named: 3.597 },
  hybrid: {
    "all-MiniLM-L6-v2": {
      keywordCovered: 1.654,
      noteCovered: 2.393,
      named: 1.871,
      phrases: 0.765,
      meaning: 3.669,
      whole: 1.312,
      support: 0.941,
    },
    "granite-embedding-97m-multilingual-r2": {
      keywordCovered: 1.962,
      noteCovered: 2.182,
      named: 1.059,
      phrases: 0.83,
      meaning: 5.417,
      whole: 2.571,
      support: 0.769,
    },
  },
};
