/** Written by `scripts/fit telling`. Do not edit. */

export const TELLING = {
  history: { own: 2, coverage: 2, settles: 1, length: 0.5, distinct: 1, repeated: -1, isProse: 1 },
  outcome: { own: 2, coverage: 2, settles: 1, length: 0.5, lateness: 2, repeated: -1, isProse: 1 },
  period: { settles: 1, length: 0.5, distinct: 2, repeated: -2, isProse: 2, position: -0.5 },
};
