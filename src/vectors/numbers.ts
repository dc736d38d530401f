/** Small sums over lists of any length. */

export function largest(values: number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
