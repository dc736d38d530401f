/** Logistic regression, for a yes or no and for a choice among several, by Newton's method with an L2 penalty. */
import { join } from "node:path";
import type { Features } from "../../src/vectors/linear.ts";

/** One choice. The fit raises the probability that a `right` option is picked. */
export type Choice = { options: { features: Features; right: boolean }[]; weight?: number };
export type Example = { features: Features; label: boolean; weight?: number };

const STEPS = 25;

/** Gaussian elimination, for a positive definite matrix. */
export function solve(matrix: number[][], vector: number[]): number[] {
  const rows = matrix.map((row, at) => [...row, vector[at]!]);
  for (const [at, pivot] of rows.entries()) {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[at]! / pivot[at]!;
      for (let column = at; column < row.length; column++) row[column]! -= factor * pivot[column]!;
    }
  }
  return rows.map((row, at) => row.at(-1)! / row[at]!);
}

/** `penalty` is on each squared weight, against a mean loss over the choices. */
export function fitChoices(choices: Choice[], names: string[], penalty: number = 1e-3): Record<string, number> {
  const usable = choices.filter(({ options }) => options.some(({ right }) => right));
  const total = usable.reduce((sum, { weight = 1 }) => sum + weight, 0);
  const data = usable.map(({ options, weight = 1 }) => ({
    rows: options.map(({ features }) => names.map((name) => features[name] ?? 0)),
    right: options.map(({ right }) => Number(right)),
    weight: weight / total,
  }));
  let weights = names.map(() => 0);
  for (let step = 0; step < STEPS; step++) {
    const ridge = names.map((name) => (name === "bias" ? 1e-9 : penalty));
    const gradient = weights.map((value, at) => -ridge[at]! * value);
    const curvature = names.map((_, row) => names.map((_, column): number => (row === column ? ridge[row]! : 0)));
    for (const { rows, right, weight } of data) {
      const scores = rows.map((row) => row.reduce((sum, value, at) => sum + value * weights[at]!, 0));
      const best = Math.max(...scores);
      const odds = scores.map((score) => Math.exp(score - best) + 1e-300);
      const [all, good] = [odds.reduce((a, b) => a + b), odds.reduce((sum, each, at) => sum + each * right[at]!, 0)];
      const mean = names.map((_, column) => rows.reduce((sum, row, at) => sum + (odds[at]! / all) * row[column]!, 0));
      for (const [at, row] of rows.entries()) {
        const share = odds[at]! / all;
        for (let i = 0; i < row.length; i++) {
          gradient[i]! += weight * ((right[at]! * odds[at]!) / good - share) * row[i]!;
          const scaled = weight * share * (row[i]! - mean[i]!);
          for (let j = 0; j < row.length; j++) curvature[i]![j]! += scaled * (row[j]! - mean[j]!);
        }
      }
    }
    const change = solve(curvature, gradient);
    // Far from the optimum a whole step overshoots.
    const length = Math.sqrt(change.reduce((sum, value, at) => sum + value * gradient[at]!, 0));
    weights = weights.map((value, at) => value + change[at]! / (1 + length));
    if (length < 2e-3) break;
  }
  return Object.fromEntries(names.map((name, at) => [name, Number(weights[at]!.toFixed(3))]));
}

/** The result has a `bias` too. */
export function fitLogistic(examples: Example[], names: string[], penalty?: number): Record<string, number> {
  const choices = examples.map(({ features, label, weight }) => ({
    weight,
    options: [
      { features: { ...features, bias: 1 }, right: label },
      { features: {}, right: !label },
    ],
  }));
  return fitChoices(choices, [...names, "bias"], penalty);
}

/** Writes constants as a module. `path` is from the repository's root, and `name` is the fit's. */
export async function writeWeights(path: string, name: string, constants: Record<string, unknown>): Promise<void> {
  const root = join(import.meta.dir, "../..");
  const lines = Object.entries(constants).map(([key, value]) => `export const ${key} = ${JSON.stringify(value)};\n`);
  await Bun.write(join(root, path), `/** Written by \`scripts/fit ${name}\`. Do not edit. */\n\n${lines.join("\n")}`);
  await Bun.$`${process.execPath} --bun x biome format --write ${path}`.cwd(root).quiet();
}
