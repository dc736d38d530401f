/** From a model's name to its description and its file. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Config } from "../config.ts";
import { BrainError } from "../errors.ts";
import type { Workspace } from "../workspace.ts";
import { catalogued, type ModelSpec, type Role } from "./catalogue.ts";

/** All that opening a model needs of a workspace. */
export type ModelContext = Pick<Workspace, "config" | "notify">;

export function resolveModel(name: string, role: Role): ModelSpec {
  const spec = catalogued(name);
  if (spec?.role === role) return spec;
  throw new BrainError("unknown-model", { message: `"${name}" is not a known ${role}.`, fix: "brain models" });
}

export function modelPath(config: Config, spec: ModelSpec): string {
  return resolve(config.paths.models, spec.file);
}

/** The description with the absolute path of a file that exists, downloaded first where that is allowed. */
export async function readyModel(
  context: ModelContext,
  spec: ModelSpec,
  options: { download?: boolean; signal?: AbortSignal },
): Promise<ModelSpec> {
  const file = modelPath(context.config, spec);
  if (!existsSync(file)) await (await import("./install.ts")).installModel(context, spec, options);
  return { ...spec, file };
}
