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

/** Weights by the id of the model whose outputs they were fitted on. */
export type ByModel = Record<string, Features>;

/** A model that has none gets the mean of those that there are, which assumes least about it. */
export function weightsOf(table: ByModel, model: string): Features {
  if (Object.hasOwn(table, model)) return table[model]!;
  const all = Object.values(table);
  const mean: Record<string, number> = {};
  for (const weights of all) for (const name in weights) mean[name] = (mean[name] ?? 0) + weights[name]! / all.length;
  return mean;
}
