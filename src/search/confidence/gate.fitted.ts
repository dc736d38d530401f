/** Written by `scripts/fit gate`. Do not edit. */

export const GATE = {
  keyword: {
    coverage: 4.928,
    match: 4.616,
    phrases: 3.224,
    named: 2.681,
    missingEntity: -2.89,
    logCorpusSize: -0.331,
    manyNotes: -1.502,
    logWords: -0.494,
    bias: -2.912,
  },
  hybrid: {
    coverage: 2.987,
    match: 0.956,
    phrases: 2.814,
    named: 0.945,
    missingEntity: -2.715,
    logCorpusSize: -1.086,
    manyNotes: -1.606,
    logWords: -1.655,
    closest: 6.005,
    few: 2.92,
    bias: -1.156,
  },
};
