/** Puts a model into the models folder: by reusing a file that is already here, else by downloading it. */
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Config } from "../config.ts";
import { BrainError, toBrainError } from "../errors.ts";
import { acquire, fileLock } from "../store/sqlite/lock.ts";
import type { HubFile, ModelSpec } from "./catalogue.ts";
import { convertBert } from "./convert/bert.ts";
import { DownloadError, download } from "./download.ts";
import { type ModelContext, modelPath } from "./resolve.ts";

export async function installModel(
  context: ModelContext,
  spec: ModelSpec,
  options: { download?: boolean; signal?: AbortSignal },
): Promise<void> {
  const { config } = context;
  const path = modelPath(config, spec);
  if (!spec.source || !options.download || config.settings.offline) {
    const message = `The model ${spec.id} is not installed.`;
    throw new BrainError("model-missing", { message, fix: `brain models pull ${spec.id}` });
  }
  const { weights, bert } = spec.source;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    await using _lock = await acquire(fileLock(`${path}.lock`), Infinity, options.signal);
    if (existsSync(path)) return;
    if (!bert) return await fetchFile(context, spec, weights, path, options.signal);
    const folder = join(config.paths.models, spec.id);
    mkdirSync(folder, { recursive: true });
    for (const file of [bert.vocabulary, weights]) {
      await fetchFile(context, spec, file, join(folder, file.name), options.signal);
    }
    const read = (file: HubFile): Bun.BunFile => Bun.file(join(folder, file.name));
    writeFileSync(`${path}.part`, convertBert(await read(weights).bytes(), await read(bert.vocabulary).text(), bert));
    renameSync(`${path}.part`, path);
    rmSync(folder, { recursive: true });
  } catch (error) {
    throw toBrainError(error);
  }
}

function hubUrl(config: Config, file: HubFile): string {
  return `${config.settings["download.mirror"].replace(/\/+$/, "")}/${file.repo}/resolve/${file.revision}/${file.name}`;
}

async function fetchFile(
  context: ModelContext,
  spec: ModelSpec,
  file: HubFile,
  path: string,
  signal?: AbortSignal,
): Promise<void> {
  if (existsSync(path)) return;
  const url = hubUrl(context.config, file);
  const token = context.config.settings["download.token"];
  try {
    await download(context, { ...file, url, token, label: `Downloading ${spec.id}` }, path, signal);
  } catch (cause) {
    if (!(cause instanceof DownloadError)) throw cause;
    const message = `${spec.id} could not be downloaded: ${cause.message}.`;
    throw new BrainError("download-failed", {
      message,
      fix: `set HF_ENDPOINT to a mirror, or save ${url} as ${path}`,
      cause,
    });
  }
}
