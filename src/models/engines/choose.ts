/** Which engine runs a model, and what is tried when it will not start. */

import { BrainError, toBrainError } from "../../errors.ts";
import type { Config } from "../../settings/config.ts";
import type { DescribedModel } from "../facts.ts";
import type { ModelContext } from "../resolve.ts";
import type { Encoder, Engine, EngineOptions } from "./engine.ts";
import { runtimeEngine } from "./runtime.ts";
import { findServer } from "./server-install.ts";

export type Started<T> = { running: T; engine: Engine["name"] | "onnxruntime"; gpuAllowed: boolean };

/** The llama-server to use; null for the built-in runtime. */
export function wantedServer(config: Config): string | null {
  const program = config.settings.engine === "runtime" ? null : findServer(config);
  if (program || config.settings.engine !== "llama-server") return program;
  const message = "The engine is set to llama-server, and there is none.";
  throw new BrainError("no-llama-server", { message, fix: "brain models install-server" });
}

/** Tries onnxruntime where the model has a file for it, then the engines of GGUF files where it has one of those. */
export async function startEncoder(
  context: ModelContext,
  model: DescribedModel,
  gpu: boolean,
): Promise<Started<Encoder>> {
  let failure: BrainError | undefined;
  if (model.int8File) {
    const { paths, settings } = context.config;
    try {
      const running = await (await import("./onnx.ts")).openOnnxEncoder(paths.home, model, settings["host.threads"]);
      return { running, engine: "onnxruntime", gpuAllowed: false };
    } catch (error) {
      failure = toBrainError(error);
      if (model.file === model.int8File || failure.code === "disk-full") throw error;
    }
  }
  await (await import("../convert/twin.ts")).makeTwin(model);
  if (failure)
    context.notify({ type: "warning", message: `Using llama.cpp, because ${failure.message}`, fix: failure.fix });
  return startEngine(context, gpu, (engine, options) => engine.encoder(model, options));
}

/** Tries llama-server, then without the GPU, then, unless the server was demanded, the same on the runtime. */
export async function startEngine<T>(
  { config, notify }: ModelContext,
  gpu: boolean,
  open: (engine: Engine, options: EngineOptions) => Promise<T>,
): Promise<Started<T>> {
  const program = wantedServer(config);
  const engines = program ? [(await import("./server.ts")).serverEngine(config, program)] : [];
  if (config.settings.engine !== "llama-server") engines.push(runtimeEngine(config.paths.home));
  let failure: BrainError | undefined;
  for (const engine of engines) {
    for (const gpuAllowed of gpu ? [true, false] : [false]) {
      try {
        const running = await open(engine, { gpu: gpuAllowed, threads: config.settings["host.threads"] });
        if (failure) {
          const remedy = gpuAllowed || !gpu ? "Using the built-in engine" : "Using the CPU";
          notify({ type: "warning", message: `${remedy}, because ${failure.message}`, fix: failure.fix });
        }
        return { running, engine: engine.name, gpuAllowed };
      } catch (error) {
        // Where a server was found, the runtime's advice to install one would not help.
        if (!failure || toBrainError(error).code !== "runtime-failed") failure = toBrainError(error);
      }
    }
  }
  throw failure;
}
