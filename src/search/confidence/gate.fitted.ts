/** Written by `scripts/fit gate`. Do not edit. */

export const GATE = {
  keyword: {
    coverage: 4.397,
    match: 4.347,
    phrases: 3.117,
    named: 2.714,
    missingEntity: -3.45,
    logCorpusSize: -0.329,
    manyNotes: -1.432,
    logWords: -0.143,
    bias: -3.114,
  },
  hybrid: {
    "all-MiniLM-L6-v2": {
      coverage: 2.192,
      match: 1.322,
      phrases: 2.523,
      named: 0.679,
      missingEntity: -3.266,
      logCorpusSize: -1.31,
      manyNotes: -0.606,
      logWords: -1.094,
      closest: 6.007,
      few: 2.596,
      bias: -1.477,
    },
    "granite-embedding-97m-multilingual-r2": {
      coverage: 0.926,
      match: 3.054,
      phrases: 1.455,
      named: 0.676,
      missingEntity: -1.858,
      logCorpusSize: -1.71,
      manyNotes: 0.005,
      logWords: 0.473,
      closest: 6.322,
      few: 3.71,
      bias: -2.441,
    },
  },
};
