/** The engine inside the binary: llama.cpp in this process. */

import { availableParallelism } from "node:os";
import { type DescribedModel, POOLINGS } from "../facts.ts";
import { damagedModel } from "../resolve.ts";
import { loadAddon } from "./addon.ts";
import type { AddonContext } from "./addon-types.ts";
import { type Encoder, type Engine, type EngineOptions, MOST_LANES } from "./engine.ts";
import { createContext, decode, type LoadedModel } from "./runtime-context.ts";

const WORD_PIECES = 3;
const QUERY_TOKENS = 64;

export function runtimeEngine(home: string): Engine {
  return {
    name: "runtime",
    encoder: async (spec, options) => openEncoder(await loadModel(home, spec, options)),
    writer: async (spec, options) =>
      (await import("./runtime-writer.ts")).openWriter(await loadModel(home, spec, options)),
  };
}

async function loadModel(home: string, spec: DescribedModel, { gpu, threads }: EngineOptions): Promise<LoadedModel> {
  const { addon, hasGpu } = await loadAddon(home, gpu);
  const onGpu = gpu && hasGpu;
  const pooling = `${spec.facts.architecture}.pooling_type`;
  const model = new addon.AddonModel(spec.file, {
    addonExports: addon,
    useMmap: true,
    gpuLayers: onGpu ? 999 : 0,
    overridesList:
      spec.role === "embedder" && !spec.source?.network ? [[pooling, BigInt(POOLINGS.indexOf(spec.pooling)), 0]] : [],
  });
  if (!(await model.init())) throw damagedModel(spec, "llama.cpp cannot load it");
  return {
    addon,
    model,
    spec,
    hasGpu,
    onGpu,
    cores: threads || Math.max(1, Math.min(addon.getMathCores(), availableParallelism())),
  };
}

/**
 * Each core runs its own input on a context of one thread. Threads that share an input spin while they wait for each
 * other, which costs a fifth on an idle machine and nearly everything when another program takes a core.
 */
function openEncoder(loaded: LoadedModel): Encoder {
  const { model, spec, cores, onGpu } = loaded;
  const idle: AddonContext[] = [];
  const wordPieces = model.getVocabularyType() === WORD_PIECES;
  const options = { batchSize: spec.tokens, embeddings: true, ranking: spec.role === "reranker", threads: 1 };
  let running = 0;
  return {
    pid: null,
    tokens: spec.tokens,
    lanes: onGpu ? 2 : Math.min(cores, MOST_LANES),
    frame: {
      before: wordPieces || model.shouldPrependBosToken() ? [model.tokenBos()] : [],
      after: wordPieces ? [model.sepToken()] : model.shouldAppendEosToken() ? [model.tokenEos()] : [],
    },
    tokenize: async (text, special = false) => Array.from(model.tokenize(text, special)),
    async encode(input) {
      const context = idle.pop() ?? (await createContext(loaded, options));
      // A lone query may share out half of the cores, which leaves room for whatever else runs.
      const alone = running++ === 0 && input.length <= QUERY_TOKENS;
      try {
        context.setThreads(alone ? Math.max(1, Math.min(4, cores >> 1)) : 1);
        context.disposeSequence(0);
        await decode(spec, context, 0, input, input.keys());
        return context.getEmbedding(input.length);
      } finally {
        running--;
        idle.push(context);
      }
    },
    async [Symbol.asyncDispose]() {
      for (const context of idle) await context.dispose();
      await model.dispose();
    },
  };
}
