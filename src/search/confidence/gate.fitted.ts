/** Written by `scripts/fit gate`. Do not edit. */

export const GATE = {
  keyword: {
    coverage: 4.891,
    match: 4.671,
    phrases: 3.226,
    named: 2.633,
    missingEntity: -2.884,
    logCorpusSize: -0.415,
    manyNotes: -1.44,
    logWords: -0.475,
    bias: -2.705,
  },
  hybrid: {
    coverage: 2.993,
    match: 0.961,
    phrases: 2.81,
    named: 0.943,
    missingEntity: -2.715,
    logCorpusSize: -1.09,
    manyNotes: -1.603,
    logWords: -1.652,
    closest: 6.003,
    few: 2.92,
    bias: -1.152,
  },
};
