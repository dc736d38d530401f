/** Written by `scripts/fit gate`. Do not edit. */

export const GATE = {
  keyword: {
    coverage: 4.396,
    match: 4.348,
    phrases: 3.117,
    named: 2.714,
    missingEntity: -3.449,
    logCorpusSize: -0.329,
    manyNotes: -1.432,
    logWords: -0.144,
    bias: -3.113,
  },
  hybrid: {
    coverage: 2.16,
    match: 1.322,
    phrases: 2.428,
    named: 0.716,
    missingEntity: -3.281,
    logCorpusSize: -1.298,
    manyNotes: -0.605,
    logWords: -1.104,
    closest: 6.029,
    few: 2.562,
    bias: -1.474,
  },
};
