/** The models that one process keeps loaded: started on first use, restarted after a crash, and unloaded when idle. */

import { statSync } from "node:fs";
import { BrainError } from "../errors.ts";
import type { ClaimPair, Judgement, LoadedModel, ModelSpec, Span, Writing, Written } from "../ipc/model-types.ts";
import { inBatches } from "./batches.ts";
import { embedTexts, judgePair, scorePassages } from "./encoding.ts";
import { type Started, startEncoder, startEngine, wantedServer } from "./engines/choose.ts";
import type { Encoder, Running, Writer } from "./engines/engine.ts";
import { type DescribedModel, describeModel, requireFit } from "./facts.ts";
import { Lanes } from "./lanes.ts";
import type { ModelContext } from "./resolve.ts";
import { readPassage } from "./spans.ts";

type Loaded<T extends Running = Running> = Started<T> & {
  model: DescribedModel;
  lanes: Lanes;
  /** A question is embedded to plan its answer, and then to search. */
  lastQuery?: { key: string; vectors: Float32Array[] };
};
type Entry = { key: string; loading: Promise<Loaded>; loaded?: Loaded; users: number; timer?: Timer };

/** The last of them is without the GPU. */
const RESTARTS = 2;
/** By their number. onnxruntime's models share threads, so a question to any of them passes the waiting passages. */
const onnxLanes = new Map<number, Lanes>();

export class ModelPool {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly gpuAllowed: boolean) {}

  /** Queries pass the passages that are waiting. */
  embed(
    context: ModelContext,
    spec: ModelSpec,
    texts: string[],
    as: "query" | "passage",
    signal?: AbortSignal,
  ): Promise<Float32Array[]> {
    return this.use(context, spec, async (loaded: Loaded<Encoder>) => {
      const { running, lanes, lastQuery } = loaded;
      const key = as === "query" && JSON.stringify([spec.prefixes, texts]);
      if (lastQuery?.key === key) return lastQuery.vectors;
      const vectors = await embedTexts(running, spec, texts, as, inBatches(running, lanes, as === "query", signal));
      if (key) loaded.lastQuery = { key, vectors };
      return vectors;
    });
  }

  rerank(
    context: ModelContext,
    spec: ModelSpec,
    query: string,
    passages: string[],
    signal: AbortSignal,
  ): Promise<number[]> {
    return this.use(context, spec, ({ running, lanes, model }: Loaded<Encoder>) =>
      scorePassages(running, model, query, passages, inBatches(running, lanes, true, signal)),
    );
  }

  read(
    context: ModelContext,
    spec: ModelSpec,
    question: string,
    passages: string[],
    signal: AbortSignal,
  ): Promise<Span[]> {
    return this.use(context, spec, ({ running, lanes }: Loaded<Encoder>) =>
      lanes.map(passages, true, (passage) => readPassage(running, question, passage), signal),
    );
  }

  judge(context: ModelContext, spec: ModelSpec, pairs: ClaimPair[], signal: AbortSignal): Promise<Judgement[]> {
    return this.use(context, spec, ({ running, lanes }: Loaded<Encoder>) =>
      lanes.map(pairs, true, (pair) => judgePair(running, pair), signal),
    );
  }

  write(
    context: ModelContext,
    spec: ModelSpec,
    writing: Writing,
    onText: (text: string) => void,
    signal: AbortSignal,
  ): Promise<Written> {
    let wrote = false;
    const pass = (text: string): void => {
      wrote ||= text !== "";
      onText(text);
    };
    const work = async ({ running, lanes, model }: Loaded<Writer>): Promise<Written> => {
      const messages = writing.messages.map((each) => ({ ...each, content: inert(each.content, model) }));
      return (await lanes.map([{ ...writing, messages }], true, (job) => running.write(job, pass, signal), signal))[0]!;
    };
    return this.use(context, spec, work, () => !wrote);
  }

  list(): LoadedModel[] {
    return [...this.entries.values()].flatMap(({ loaded, users }) => {
      if (!loaded) return [];
      const { model, engine, running, gpuAllowed } = loaded;
      return [{ id: model.id, engine, pid: running.pid, gpuAllowed, busy: users > 0 }];
    });
  }

  /** A model that is still at work is unloaded when that ends. */
  async close(): Promise<void> {
    await Promise.all([...this.entries.values()].map((entry) => this.drop(entry)));
  }

  private async use<T extends Running, R>(
    context: ModelContext,
    spec: ModelSpec,
    work: (loaded: Loaded<T>) => Promise<R>,
    repeatable = (): boolean => true,
  ): Promise<R> {
    for (let restarts = 0; ; restarts++) {
      const entry = this.entryFor(context, spec, restarts < RESTARTS);
      clearTimeout(entry.timer);
      entry.users++;
      try {
        entry.loaded = await entry.loading;
        return await work(entry.loaded as Loaded<T>);
      } catch (error) {
        const lost = error instanceof BrainError && error.code === "engine-lost";
        if (lost || !entry.loaded) await this.drop(entry);
        if (!lost || restarts === RESTARTS || !repeatable()) throw error;
        context.notify({ type: "warning", message: `Restarting. ${error.message}` });
      } finally {
        await this.release(entry, context.config.settings["host.unload_seconds"]);
      }
    }
  }

  private entryFor(context: ModelContext, spec: ModelSpec, tryGpu: boolean): Entry {
    const { settings } = context.config;
    const gpu = this.gpuAllowed && settings["host.gpu"];
    const file = spec.int8File ?? spec.file;
    // A twin may not have been made yet.
    const changed = (spec.int8File || !spec.source?.network) && statSync(file, { throwIfNoEntry: false })?.mtimeMs;
    const key = [
      file,
      changed,
      spec.role,
      spec.tokens,
      settings.engine,
      spec.int8File ? null : wantedServer(context.config),
      gpu,
      settings["host.threads"],
    ].join();
    return this.entries.getOrInsertComputed(key, () => ({
      key,
      users: 0,
      loading: load(context, spec, gpu && tryGpu),
    }));
  }

  private async release(entry: Entry, idleSeconds: number): Promise<void> {
    if (--entry.users > 0) return;
    if (this.entries.get(entry.key) !== entry) return this.drop(entry);
    entry.timer = setTimeout(() => void this.drop(entry), idleSeconds * 1000).unref();
  }

  private async drop(entry: Entry): Promise<void> {
    clearTimeout(entry.timer);
    if (this.entries.get(entry.key) === entry) this.entries.delete(entry.key);
    if (entry.users === 0) await entry.loaded?.running[Symbol.asyncDispose]();
  }
}

async function load(context: ModelContext, spec: ModelSpec, gpu: boolean): Promise<Loaded> {
  const began = performance.now();
  const model = await describeModel(spec);
  requireFit(model);
  const started: Started<Running> =
    spec.role === "chat" || spec.role === "expander"
      ? await startEngine(context, gpu, (engine, options) => engine.writer(model, options))
      : await startEncoder(context, model, gpu);
  context.notify({
    type: "debug",
    message: `Loaded ${spec.id} on ${started.engine} in ${Math.round(performance.now() - began)} ms.`,
  });
  const width = started.running.lanes;
  const lanes = started.engine === "onnxruntime" ? onnxLanes.getOrInsert(width, new Lanes(width)) : new Lanes(width);
  return { ...started, model, lanes };
}

/** A note that spells a control token, such as `<|im_end|>`, must not end a turn or open one. */
function inert(text: string, { facts }: DescribedModel): string {
  return (facts.controlTokens ?? [])
    .reduce(
      (safe, token) => (token.length > 1 ? safe.replaceAll(token, () => `${token[0]}\u200b${token.slice(1)}`) : safe),
      text,
    )
    .toWellFormed();
}
