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
    coverage: 2.206,
    match: 1.421,
    phrases: 2.411,
    named: 0.751,
    missingEntity: -3.262,
    logCorpusSize: -1.347,
    manyNotes: -0.614,
    logWords: -1.043,
    closest: 6.016,
    few: 2.524,
    bias: -1.49,
  },
};
