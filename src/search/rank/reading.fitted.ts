/** Written by `scripts/fit reading`. Do not edit. */

export const READING = { logit: 0.53, firstStage: 1.5, meaning: 3.6, period: 8 };
