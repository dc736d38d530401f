/** Fails to compile when a new node-llama-cpp no longer offers what `addon-types.ts` declares. */
import type * as Theirs from "../../node_modules/node-llama-cpp/dist/bindings/AddonTypes.d.ts";
import type * as Ours from "../../src/models/engines/addon-types.ts";

type Fits<Given extends Wanted, Wanted> = Given;

export type Checked = [
  Fits<Theirs.BindingModule, Ours.AddonFunctions & Record<keyof Ours.Addon, unknown>>,
  Fits<Theirs.AddonModel, Ours.AddonModel>,
  Fits<Theirs.AddonContext, Ours.AddonContext>,
  Fits<Theirs.AddonSampler, Ours.AddonSampler>,
  Fits<Required<Ours.ContextOptions>, Pick<Theirs.AddonContextParams, keyof Ours.ContextOptions>>,
  Fits<Required<Ours.ModelOptions>, Pick<Theirs.AddonModelParams, keyof Ours.ModelOptions>>,
];
