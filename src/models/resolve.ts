/** From a model's name to its description, and from that to a file that is ready to run. */

import { closeSync, existsSync, fstatSync, mkdirSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { BrainError } from "../errors.ts";
import type { ModelSpec, Role } from "../ipc/model-types.ts";
import { nearestWord } from "../language/spelling.ts";
import { type Config, userHome } from "../settings/config.ts";
import type { Workspace } from "../store/workspace.ts";
import { CATALOGUE, CHAT_MODEL, catalogued } from "./catalogue.ts";

/** All that a model needs of a workspace. `confirm` asks the user about a large download, where someone can be asked. */
export type ModelContext = Pick<Workspace, "config" | "notify" | "custom"> & {
  confirm?(question: string, isAdvised?: boolean): Promise<boolean>;
};
/** The roles for which the user can choose a model. */
export type ChosenRole = Exclude<Role, "reader" | "checker">;
export type Fetching = { download?: boolean; signal?: AbortSignal };

/** Unless the file itself allows fewer. */
const TOKENS: Record<ChosenRole, number> = { embedder: 1024, reranker: 1024, expander: 2048, chat: 8192 };
const SAMPLE_BYTES = 16_384;

export function isFileName(name: string): boolean {
  return !name.startsWith("hf:") && (/^[./~]/.test(name) || /^[^:]*\.gguf$/i.test(name));
}

/** `provider:model`. */
export function isServed(name: string): boolean {
  return !isFileName(name) && /^(?!hf:)[^:/]+:./.test(name);
}

/** A name that means the same from any folder. A path in the configuration file is relative to that file. */
export function canonicalName({ env, paths }: Config, name: string, origin?: string): string {
  if (!isFileName(name)) return catalogued(name)?.id ?? name;
  const path = name.replace(/^~(?=\/)/, () => userHome(env));
  const found = resolve(origin === paths.configFile ? dirname(origin) : ".", path);
  return !existsSync(found) && existsSync(join(paths.models, path)) ? join(paths.models, path) : found;
}

export function resolveModel(name: string, role: ChosenRole): ModelSpec {
  const known = catalogued(name);
  if (known?.role === role) return known;
  const own = { id: name, role, tokens: TOKENS[role], englishOnly: false };
  if (isFileName(name)) return { ...own, file: name };
  const [, repo, file] =
    /^hf:([\w-][\w.-]*\/[\w-][\w.-]*)\/((?:[\w-][\w.+-]*\/)*[\w-][\w.+-]*\.gguf)$/i.exec(name) ?? [];
  if (repo && file)
    return { ...own, file: join("hf", repo, file), source: { weights: { repo, name: file, revision: "main" } } };
  const near = nearestWord(
    name,
    CATALOGUE.flatMap((spec) => (spec.role === role ? spec.id : [])),
  );
  const hint = near ? `Did you mean "${near}"?` : "Give a name from the list, a GGUF file or hf:owner/repo/file.gguf.";
  throw new BrainError("unknown-model", {
    message: `There is no ${role} model "${name}". ${hint}`,
    fix: "brain models",
  });
}

export function modelPath(config: Config, spec: ModelSpec): string {
  return resolve(config.paths.models, spec.file);
}

/** Tells a file from another that takes its place, without reading all of it. Null when there is no such file. */
export function fingerprint(path: string): string | null {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return null;
  const fd = openSync(path, "r");
  try {
    const { size } = fstatSync(fd);
    const sample = new Uint8Array(4 * SAMPLE_BYTES);
    for (let part = 0; part < 4; part++) {
      readSync(
        fd,
        sample,
        part * SAMPLE_BYTES,
        SAMPLE_BYTES,
        Math.floor((Math.max(0, size - SAMPLE_BYTES) * part) / 3),
      );
    }
    return Bun.hash.crc32(sample, size % 2 ** 31).toString(16);
  } finally {
    closeSync(fd);
  }
}

/** A model of the catalogue, ready to run. Null when it is not installed. */
export function installedModel(config: Config, id: string): ModelSpec | null {
  const spec = catalogued(id)!;
  return isInstalled(config, spec) ? located(config, spec) : null;
}

export function located(config: Config, spec: ModelSpec): ModelSpec {
  const int8File = wantedInt8File(config, spec);
  const standIn = spec.standIn && resolve(config.paths.models, spec.standIn);
  const file = standIn && existsSync(standIn) ? standIn : modelPath(config, spec);
  return { ...spec, file, int8File: int8File && existsSync(int8File) ? int8File : undefined };
}

/** Whether the user chose llama.cpp for the small encoders too, by naming an engine or a llama-server. */
export function choseLlama({ settings }: Config): boolean {
  return settings.engine !== "auto" || settings["llama_server.path"] !== "";
}

function wantedInt8File(config: Config, { file, int8File }: ModelSpec): string | undefined {
  return int8File && (file === int8File || !choseLlama(config)) ? resolve(config.paths.models, int8File) : undefined;
}

/** The file that it was installed as. That of a small model is in int8, unless there is only a GGUF file of it. */
export function installedPath(config: Config, { file, int8File, standIn }: ModelSpec): string | undefined {
  return [int8File ?? [], file, standIn ?? []]
    .flat()
    .map((name) => resolve(config.paths.models, name))
    .find(existsSync);
}

export function isInstalled(config: Config, spec: ModelSpec): boolean {
  return installedPath(config, spec) !== undefined;
}

/** False also for a model that runs, but from a GGUF file alone where onnxruntime would be faster. */
export function isComplete(config: Config, spec: ModelSpec): boolean {
  const wanted = wantedInt8File(config, spec);
  return wanted ? existsSync(wanted) : isInstalled(config, spec);
}

/** The file that says that the user removed a model, which is then not fetched again unasked. */
export function removalMark(config: Config, spec: ModelSpec): string {
  return `${modelPath(config, spec)}.removed`;
}

/** The file that says that a model's download has been agreed to, so that whichever process makes it need not ask. */
export function consentMark(config: Config, spec: ModelSpec): string {
  return `${modelPath(config, spec)}.agreed`;
}

/** The file that says that the user was asked about a model, who is then neither asked again nor given it unasked. */
export function offerMark({ paths }: Config, kind: "reader" | "checker" | "provider" | "multilingual"): string {
  return join(paths.home, "offered", kind);
}

export function leaveMark(mark: string): void {
  mkdirSync(dirname(mark), { recursive: true, mode: 0o700 });
  writeFileSync(mark, "");
}

export function damagedModel(spec: ModelSpec, why: string): BrainError {
  const fix = spec.source
    ? `brain models rm ${spec.id} && brain models pull ${spec.id}`
    : `get ${basename(spec.file)} again`;
  return new BrainError("model-damaged", { message: `${spec.file} cannot be used: ${why}.`, fix });
}

export function chosenChatModel(config: Config): string {
  return canonicalName(config, config.settings["local.model"] || CHAT_MODEL, config.origins["local.model"]);
}
