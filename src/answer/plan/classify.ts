/** A linear model that tells from a question's cues, words and embedding what it asks for. `scripts/fit planner` fits it. */

import { wordsIn } from "../../language/all.ts";
import { sigmoid } from "../../vectors/linear.ts";
import { sum } from "../../vectors/numbers.ts";
import { dot } from "../../vectors/quantise.ts";
import type { Wording } from "./wording.ts";

export const KINDS = [
  ...["fact", "outcome", "history", "first", "last", "period", "list", "count"],
  ...["small-talk", "reformat"],
] as const;
export type Kind = (typeof KINDS)[number];

/** Besides its kind, a question may lean on an earlier turn, and may have no subject of its own. */
export const LABELS = [...KINDS, "follows", "noSubject"] as const;
export type Label = (typeof LABELS)[number];
export type Odds = Record<Label, number>;

/** `features` and `grams` are lists of `name:weight`. `direction` is int8 in base64, and `scale` its unit. */
export type Weights = { features: string; grams?: string; direction?: string; scale?: number };
/** `vagueness` is 0 for the mean question about a fact, and 1 for the mean one that asks for a look over the notes. */
export type Model = Record<Label, Weights> & { vagueness?: Weights };

const tables = new Map<string, Map<string, number>>();

function weightOf(list: string, names: string[]): number {
  const table = tables.getOrInsertComputed(
    list,
    () => new Map(wordsIn(list).map((pair) => [pair.slice(0, pair.lastIndexOf(":")), Number(pair.split(":").at(-1))])),
  );
  return sum(names.map((name) => table.get(name) ?? 0));
}

export function scoreOf(
  { features, grams = "", direction, scale = 0 }: Weights,
  wording: Wording,
  vector?: Float32Array,
): number {
  return (
    weightOf(features, ["bias", ...Object.keys(wording.features)]) +
    weightOf(grams, wording.grams) +
    (direction && vector ? scale * dot(new Int8Array(Uint8Array.fromBase64(direction).buffer), vector) : 0)
  );
}

/** Log-odds. A model without directions needs no `vector`. */
export function oddsOf(model: Model, wording: Wording, vector?: Float32Array): Odds {
  return Object.fromEntries(LABELS.map((label) => [label, scoreOf(model[label], wording, vector)])) as Odds;
}

/** The mean of several models' log-odds as probabilities. Those of the kinds add up to 1. */
export function chancesOf(all: Odds[]): Odds {
  const mean = (label: Label): number => sum(all.map((odds) => odds[label])) / all.length;
  const total = sum(KINDS.map((kind) => Math.exp(mean(kind))));
  const chance = (label: Label): number =>
    label === "follows" || label === "noSubject" ? sigmoid(mean(label)) : Math.exp(mean(label)) / total;
  return Object.fromEntries(LABELS.map((label) => [label, chance(label)])) as Odds;
}

/** A fact that is taken for something else may lose its answer, while any other kind still gets its best passage. */
const FACT_FAVOUR = 1.5;

export function likeliestKind(chances: Odds): Kind {
  const likeliest = KINDS.reduce((best, kind) => (chances[kind] > chances[best] ? kind : best));
  // An outcome shows the best passage's lines too, and one that is taken for a fact quotes what was overruled.
  return likeliest !== "outcome" && FACT_FAVOUR * chances.fact >= chances[likeliest] ? "fact" : likeliest;
}
