/** Written by `scripts/fit memory`. Do not edit. */

export const CONFLICT = {
  keyword: { words: 14.083, wordsBehind: -8.643, bias: -3.302 },
  hybrid: {
    "all-MiniLM-L6-v2": { words: 7.576, wordsBehind: -3.999, meaning: 2.452, meaningBehind: -3.658, bias: -5.138 },
    "granite-embedding-97m-multilingual-r2": {
      words: 1.94,
      wordsBehind: -1.418,
      meaning: 6.621,
      meaningBehind: -3.322,
      bias: -6.447,
    },
  },
};
