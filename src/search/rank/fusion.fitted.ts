/** Written by `scripts/fit fusion`. Do not edit. */

export const FUSION = {
  keyword: { keyword: 2.982, note: 2.459, coverage: 2.596, named: 3.597 },
  hybrid: {
    "all-MiniLM-L6-v2": {
      keywordCovered: 1.628,
      noteCovered: 2.375,
      named: 1.882,
      phrases: 0.786,
      meaning: 3.858,
      whole: 1.178,
      support: 0.927,
    },
    "granite-embedding-97m-multilingual-r2": {
      keywordCovered: 1.932,
      noteCovered: 2.22,
      named: 1.047,
      phrases: 0.833,
      meaning: 5.321,
      whole: 2.696,
      support: 0.751,
    },
  },
};
