/** A model that the built-in llama.cpp has loaded, and the calls that both its encoder and its writer make. */

import { BrainError, errorMessage } from "../../errors.ts";
import type { DescribedModel } from "../facts.ts";
import type { Addon, AddonContext, AddonModel, ContextOptions } from "./addon-types.ts";
import { engineLost } from "./engine.ts";

/** A model in memory, with the number of cores that it may use. */
export type LoadedModel = {
  addon: Addon;
  model: AddonModel;
  spec: DescribedModel;
  cores: number;
  hasGpu: boolean;
  onGpu: boolean;
};

export async function createContext(
  { addon, model, spec, hasGpu, onGpu }: LoadedModel,
  options: ContextOptions,
): Promise<AddonContext> {
  const context = new addon.AddonContext(model, { contextSize: spec.tokens, flashAttention: "auto", ...options });
  if (await context.init()) return context;
  if (onGpu || !hasGpu) throw engineLost(spec, `there is no memory for ${spec.tokens} tokens.`);
  const message = `llama.cpp cannot start ${spec.id} while the GPU is open.`;
  throw new BrainError("gpu-failed", { message, fix: "brain config set host.gpu false" });
}

/** Runs tokens through the model from a position on, keeping the outputs of those at `wanted`. */
export async function decode(
  spec: DescribedModel,
  context: AddonContext,
  position: number,
  tokens: number[],
  wanted: Iterable<number>,
): Promise<Uint32Array> {
  context.initBatch(tokens.length);
  const outputs = context.addToBatch(0, position, Uint32Array.from(tokens), Uint32Array.from(wanted));
  await context.decodeBatch().catch((error) => {
    throw engineLost(spec, errorMessage(error));
  });
  return outputs;
}
