/** The engine inside the binary: llama.cpp in this process. */
import { BrainError } from "../../errors.ts";
import type { ModelSpec } from "../catalogue.ts";
import { type Addon, type AddonContext, type AddonModel, loadAddon } from "./addon.ts";
import type { Encoder, Engine, EngineOptions } from "./engine.ts";

const WORD_PIECES = 3;

export function runtimeEngine(home: string): Engine {
  return { name: "runtime", encoder: async (spec, options) => openEncoder(await loadAddon(home), spec, options) };
}

async function loadModel(addon: Addon, spec: ModelSpec, gpu: boolean): Promise<AddonModel> {
  const model = new addon.AddonModel(spec.file, { addonExports: addon, useMmap: true, gpuLayers: gpu ? 999 : 0 });
  if (await model.init()) return model;
  throw new BrainError("engine-failed", {
    message: `${spec.file} cannot be loaded.`,
    fix: `brain models rm ${spec.id} && brain models pull ${spec.id}`,
  });
}

/**
 * Each core runs its own input on a context of one thread. Threads that share an input spin while they wait for each
 * other, which costs a fifth on an idle machine and nearly everything when another program takes a core.
 */
async function openEncoder(addon: Addon, spec: ModelSpec, options: EngineOptions): Promise<Encoder> {
  const model = await loadModel(addon, spec, options.gpu);
  const tokens = Math.min(spec.tokens, model.getTrainContextSize());
  const idle: AddonContext[] = [];
  const wordPieces = model.getVocabularyType() === WORD_PIECES;
  const createContext = async (): Promise<AddonContext> => {
    const context = new addon.AddonContext(model, {
      contextSize: tokens,
      batchSize: tokens,
      embeddings: true,
      ranking: spec.role === "reranker",
      flashAttention: "auto",
      threads: 1,
    });
    if (!(await context.init())) throw new Error(`There is no memory for ${spec.id}.`);
    return context;
  };
  return {
    tokens,
    lanes: options.threads,
    frame: {
      before: wordPieces || model.shouldPrependBosToken() ? [model.tokenBos()] : [],
      after: wordPieces ? [model.sepToken()] : model.shouldAppendEosToken() ? [model.tokenEos()] : [],
    },
    tokenize: async (text, special = false) => Array.from(model.tokenize(text, special)),
    async encode(input) {
      const context = idle.pop() ?? (await createContext());
      try {
        context.disposeSequence(0);
        context.initBatch(input.length);
        context.addToBatch(0, 0, Uint32Array.from(input), Uint32Array.from(input.keys()));
        await context.decodeBatch();
        return context.getEmbedding(input.length);
      } finally {
        idle.push(context);
      }
    },
    async [Symbol.asyncDispose]() {
      for (const context of idle) await context.dispose();
      await model.dispose();
    },
  };
}
