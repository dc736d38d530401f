/** Written by `scripts/fit memory`. Do not edit. */

export const CONFLICT = {
  keyword: { words: 14.083, wordsBehind: -8.643, bias: -3.302 },
  hybrid: {
    "all-MiniLM-L6-v2": { words: 7.588, wordsBehind: -4.002, meaning: 2.448, meaningBehind: -3.643, bias: -5.137 },
    "granite-embedding-97m-multilingual-r2": {
      words: 1.904,
      wordsBehind: -1.418,
      meaning: 6.652,
      meaningBehind: -3.296,
      bias: -6.467,
    },
  },
};
