/**
 * Fits, for each file of `contrasts/` and each default embedder, the direction from the model-written lines under its second
 * heading to those under its first, by ridge regression. It reports on fifths that are left out in turn.
 */
import { join } from "node:path";
import { PROFILES } from "../../src/models/catalogue.ts";
import { sum } from "../../src/vectors/numbers.ts";
import { dot, meanDirection } from "../../src/vectors/quantise.ts";
import { embedded, packed } from "./directions.ts";
import { solve, writeWeights } from "./logistic.ts";

type Example = { vector: Float32Array; target: number };

const FOLDS = 5;
/** As a multiple of the lines' mean squared distance from their centre, which differs by embedder. */
const PENALTY = 2;
/** The two kinds' means lie this far from 0. */
const SPREAD = 1.5;

function fit(examples: Example[]): { direction: Float32Array; bias: number } {
  const centre = meanDirection(examples.map(({ vector }) => vector));
  const rows = examples.map(({ vector }) => vector.map((value, at) => value - centre[at]!));
  const ridge = (PENALTY * sum(rows.map((row) => dot(row, row)))) / rows.length;
  const gram = rows.map((row, at) => rows.map((other, column) => dot(row, other) + (at === column ? ridge : 0)));
  const shares = solve(
    gram,
    examples.map(({ target }) => target),
  );
  const found = centre.map((_, column) => sum(rows.map((row, at) => shares[at]! * row[column]!)));
  const reach = sum(rows.map((row, at) => examples[at]!.target * dot(row, found))) / rows.length;
  const direction = found.map((value) => (SPREAD * value) / reach);
  return { direction, bias: Number((-dot(direction, centre)).toFixed(3)) };
}

async function directionsOf(name: string): Promise<Record<string, unknown>> {
  const text = await Bun.file(join(import.meta.dir, "contrasts", `${name}.txt`)).text();
  const [first = [], second = []] = text
    .split(/^# .*\n/m)
    .slice(1)
    .map((part) => part.trim().split("\n"));
  const directions: Record<string, unknown> = {};
  for (const profile of ["fast", "multilingual"] as const) {
    const vectors = await embedded(profile, [...first, ...second]);
    const examples = vectors.map((vector, at) => ({ vector, target: at < first.length ? 1 : -1 }));
    const fits = Array.from({ length: FOLDS }, (_, fold) => fit(examples.filter((_, at) => at % FOLDS !== fold)));
    const right = examples.filter(({ vector, target }, at) => {
      const { direction, bias } = fits[at % FOLDS]!;
      return target * (dot(direction, vector) + bias) > 0;
    });
    console.log(
      `${name}, ${profile}: ${right.length} of ${examples.length} lines that were left out are told rightly.`,
    );
    const { direction, bias } = fit(examples);
    directions[PROFILES[profile].embedder] = { ...packed(direction), bias };
  }
  return directions;
}

const CONTRASTS = { stance: await directionsOf("stance"), aspect: await directionsOf("aspect") };
await writeWeights("src/answer/contrasts.fitted.ts", "contrasts", { CONTRASTS });
process.exit(0);
