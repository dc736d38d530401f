/** Written by `scripts/fit reading`. Do not edit. */

export const READING = { logit: 0.567, firstStage: 1.068, meaning: 1.49, period: 4.732 };
