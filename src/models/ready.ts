/** Gets a model ready to run, fetching what it lacks where that is allowed. */

import { statSync } from "node:fs";
import { BrainError } from "../errors.ts";
import type { ModelSpec } from "../ipc/model-types.ts";
import type { Fetching, ModelContext } from "./resolve.ts";
import { damagedModel, isInstalled, located, modelPath } from "./resolve.ts";

/** The description with the absolute path of a file that exists, which is fetched first where that is allowed. */
export async function readyModel(context: ModelContext, spec: ModelSpec, options: Fetching): Promise<ModelSpec> {
  const file = modelPath(context.config, spec);
  const found = isInstalled(context.config, spec);
  const size = statSync(file, { throwIfNoEntry: false })?.size;
  const pinned = spec.source?.network ? undefined : spec.source?.weights.bytes;
  if (!found) await (await import("./install.ts")).installModel(context, spec, options);
  else if (pinned && size !== pinned) throw damagedModel({ ...spec, file }, `it has ${size} bytes, not ${pinned}`);
  return located(context.config, spec);
}

/** Runs `work` on a ready model. Where llama-server is needed and absent, it is installed and `work` runs again. */
export async function withModel<T>(
  context: ModelContext,
  spec: ModelSpec,
  options: Fetching,
  work: (model: ModelSpec) => Promise<T>,
): Promise<T> {
  const model = await readyModel(context, spec, options);
  try {
    return await work(model);
  } catch (error) {
    const { settings } = context.config;
    const code = error instanceof BrainError ? error.code : "";
    const needed = code === "no-llama-server" || (code === "runtime-failed" && settings.engine === "auto");
    if (!needed || !options.download || settings.offline) throw error;
    await (await import("./engines/server-install.ts")).installServer(context, options.signal);
    return work(model);
  }
}
