/** The models that one process keeps loaded. */
import { availableParallelism } from "node:os";
import type { ModelSpec } from "./catalogue.ts";
import { embedText, scorePair } from "./encoding.ts";
import type { Encoder } from "./engines/engine.ts";
import { runtimeEngine } from "./engines/runtime.ts";
import { Lanes } from "./lanes.ts";
import type { ModelContext } from "./resolve.ts";

type Loaded = { encoder: Encoder; lanes: Lanes };

export class ModelPool {
  private readonly loaded = new Map<string, Promise<Loaded>>();

  async embed(
    context: ModelContext,
    model: ModelSpec,
    texts: string[],
    as: "query" | "passage",
    signal: AbortSignal,
  ): Promise<Float32Array[]> {
    const { encoder, lanes } = await this.load(context, model);
    return lanes.map(texts, as === "query", (text) => embedText(encoder, model, text, as), signal);
  }

  async rerank(
    context: ModelContext,
    model: ModelSpec,
    query: string,
    passages: string[],
    signal: AbortSignal,
  ): Promise<number[]> {
    const { encoder, lanes } = await this.load(context, model);
    return lanes.map(passages, true, (passage) => scorePair(encoder, model, query, passage), signal);
  }

  list(): string[] {
    return [...this.loaded.keys()];
  }

  private load({ config }: ModelContext, model: ModelSpec): Promise<Loaded> {
    return this.loaded.getOrInsertComputed(model.id, async () => {
      const threads = config.settings["host.threads"] || Math.min(8, availableParallelism());
      try {
        const encoder = await runtimeEngine(config.paths.home).encoder(model, {
          gpu: config.settings["host.gpu"],
          threads,
        });
        return { encoder, lanes: new Lanes(encoder.lanes) };
      } catch (error) {
        this.loaded.delete(model.id);
        throw error;
      }
    });
  }
}
