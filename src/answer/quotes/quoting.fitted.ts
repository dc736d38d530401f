/** Written by `scripts/fit reading`. Do not edit. */

export const QUOTING = {
  words: { passage: 5, note: 2, coverage: 4 },
  reranked: { passage: 3.3, excerpt: 0.36, unread: -1, closeness: 4.3, coverage: 1.7, length: 0.46, figure: 1.6 },
  read: { passage: 3.3, excerpt: 0.36, unread: -1, closeness: 4.3, coverage: 1.7, length: 0.46, figure: 1.6 },
};
