/** Each fit keeps the weights that it made without each family, so that the next one can leave a family out of them all. */
import { join } from "node:path";
import type { ByModel, Features } from "../../src/vectors/linear.ts";
import { config } from "../benchmarks/sets.ts";
import { MODELS } from "./bodies.ts";

type Weights = Record<string, unknown>;
type ByRetrieval = { keyword: Features; hybrid: ByModel };

/** A copy of the table with these weights. Those for hybrid search are the profile's embedder's, and the others' stay. */
export function withWeights(table: ByRetrieval, retrieval: keyof ByRetrieval, weights: Features): ByRetrieval {
  return { ...table, [retrieval]: retrieval === "keyword" ? weights : { ...table.hybrid, [MODELS.embedder]: weights } };
}

const fileOf = (fit: string): Bun.BunFile => Bun.file(join(config.paths.home, `${fit}.left-out.json`));

export async function saveLeftOut(fit: string, byFamily: Map<string, Weights>): Promise<void> {
  await Bun.write(fileOf(fit), JSON.stringify([...byFamily]));
}

/** Gives a function that puts a family's weights in place of the `shipped` ones, or those back. */
export async function leavingOut(fit: string, shipped: Weights): Promise<(family?: string) => void> {
  if (!(await fileOf(fit).exists())) throw new Error(`Run scripts/fit ${fit} first.`);
  const [byFamily, all] = [new Map<string | undefined, Weights>(await fileOf(fit).json()), { ...shipped }];
  return (family) => void Object.assign(shipped, byFamily.get(family) ?? all);
}
