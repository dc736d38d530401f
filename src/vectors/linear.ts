/** Linear models over named features, whose weights `scripts/fit` writes. */

export type Features = Readonly<Record<string, number>>;

/** A feature without a weight, and a weight without its feature, count for nothing. `bias` needs no feature. */
export function weightedSum(weights: Features, features: Features): number {
  let total = weights.bias ?? 0;
  for (const name in weights) total += weights[name]! * (features[name] ?? 0);
  return total;
}

export function sigmoid(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}
