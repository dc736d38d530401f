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
};
