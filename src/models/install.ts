/** Puts a model into the models folder: from a file that is already on this machine, else by downloading it. */

import { constants, copyFileSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { BrainError, toBrainError } from "../errors.ts";
import type { HubFile, ModelSpec } from "../ipc/model-types.ts";
import { downloadLock } from "../platform/file-lock.ts";
import { placeFile } from "../platform/files.ts";
import { type Config, userHome } from "../settings/config.ts";
import { CHECKER, downloadBytes, SMALL_RERANKERS } from "./catalogue.ts";
import { converter } from "./convert/twin.ts";
import { vocabularyFileOf } from "./convert/vocabulary.ts";
import { type Download, DownloadError, describeDownload, download, sha256Of } from "./download.ts";
import {
  consentMark,
  type Fetching,
  isComplete,
  leaveMark,
  type ModelContext,
  modelPath,
  removalMark,
} from "./resolve.ts";

type Part = { file: HubFile; path: string };

export async function installModel(context: ModelContext, spec: ModelSpec, options: Fetching): Promise<void> {
  const path = modelPath(context.config, spec);
  if (!spec.source) {
    throw new BrainError("model-missing", {
      message: `There is no model file at ${path}.`,
      fix: "brain models use MODEL",
    });
  }
  const parts = partsOf(context.config, spec);
  const allowed = options.download && !context.config.settings.offline;
  const atHand = (part: Part): boolean => existsSync(part.path) || existsSync(goBrainFile(context.config, part.file));
  if (!allowed && !parts.every(atHand)) throw notInstalled(context.config, spec);
  try {
    for (const part of parts) mkdirSync(dirname(part.path), { recursive: true, mode: 0o700 });
    // Before the download, so that a removal during it is not forgotten.
    rmSync(removalMark(context.config, spec), { force: true });
    await using _lock = await downloadLock(path, options.signal);
    if (isComplete(context.config, spec)) return;
    for (const part of parts) {
      if (await reuse(context, part)) continue;
      if (!allowed) throw notInstalled(context.config, spec);
      await fetchPart(context, spec, part, options.signal);
    }
    if (spec.source.network) await convert(context.config, spec, parts);
  } catch (error) {
    throw toBrainError(error);
  }
}

async function convert(config: Config, spec: ModelSpec, parts: Part[]): Promise<void> {
  const [tokenizer, weights] = parts.map(({ path }) => path) as [string, string];
  using thread = converter();
  const to = resolve(config.paths.models, spec.int8File!);
  await thread.call("toVocabulary", {
    path: tokenizer,
    network: spec.source!.network!,
    places: [vocabularyFileOf(to)],
  });
  await thread.call("toInt8", { tokenizer, weights, to });
  rmSync(dirname(weights), { recursive: true });
}

/** Removes a model with whatever an unfinished download left. False when there was nothing. */
export function removeModel(config: Config, spec: ModelSpec): boolean {
  const names = new Set([
    spec.file,
    ...(spec.int8File ? [spec.int8File, vocabularyFileOf(spec.int8File), spec.id] : []),
    spec.standIn ?? spec.file,
  ]);
  const found = [...names]
    .flatMap((name) => [name, `${name}.part`].map((each) => resolve(config.paths.models, each)))
    .filter(existsSync);
  for (const each of found) rmSync(each, { recursive: true, force: true });
  const wasAgreed = existsSync(consentMark(config, spec));
  rmSync(consentMark(config, spec), { force: true });
  // These come unasked. The checker may be refused before it is there.
  const comesUnasked = SMALL_RERANKERS.includes(spec.id) || spec.profile === "multilingual";
  if (spec.id === CHECKER || (comesUnasked && (found.length > 0 || wasAgreed))) leaveMark(removalMark(config, spec));
  return found.length > 0;
}

export function partsOf(config: Config, spec: ModelSpec): Part[] {
  const { weights, network } = spec.source!;
  if (!network) return [{ file: weights, path: modelPath(config, spec) }];
  return [network.tokenizer, weights].map((file) => ({ file, path: join(config.paths.models, spec.id, file.name) }));
}

function notInstalled({ settings }: Config, { id }: ModelSpec): BrainError {
  const message = `The model ${id} is not installed${settings.offline ? ", and brain is set to stay offline" : ""}.`;
  return new BrainError("model-missing", {
    message,
    fix: `${settings.offline ? "BRAIN_OFFLINE=0 " : ""}brain models pull ${id}`,
  });
}

function goBrainFile({ env }: Config, file: HubFile): string {
  return join(env.RECALL_MODELS_DIR || join(userHome(env), ".recall/models"), basename(file.name));
}

/** Takes a file that the user saved by hand, or that the Go brain downloaded, if its checksum is right. */
async function reuse({ config, notify }: ModelContext, { file, path }: Part): Promise<boolean> {
  for (const found of [path, goBrainFile(config, file)]) {
    if (!file.sha256 || !existsSync(found)) continue;
    if ((await sha256Of(found)) !== file.sha256) {
      notify({ type: "warning", message: `${found} does not match its checksum, so it is not used.` });
      continue;
    }
    if (found === path) return true;
    placeFile(path, (draft) => copyFileSync(found, draft, constants.COPYFILE_FICLONE), `${path}.part`);
    notify({ type: "info", message: `Reused ${found}.` });
    return true;
  }
  return false;
}

function hubUrl(mirror: string, file: HubFile): string {
  return `${mirror.replace(/\/+$/, "")}/${file.repo}/resolve/${file.revision}/${file.name}`;
}

async function fetchPart(
  context: ModelContext,
  spec: ModelSpec,
  { file, path }: Part,
  signal?: AbortSignal,
): Promise<void> {
  const { settings } = context.config;
  const url = hubUrl(settings["download.mirror"], file);
  const pinned: Download = { ...file, url, token: settings["download.token"], label: `Downloading ${spec.id}` };
  try {
    const wanted = file.sha256 ? pinned : { ...(await describeDownload(context, pinned, signal)), magic: "GGUF" };
    await requireConsent(context, spec, wanted.bytes);
    await download(context, wanted, path, signal);
  } catch (cause) {
    if (!(cause instanceof DownloadError)) throw cause;
    const byHand = partsOf(context.config, spec).map(
      (part) => `${hubUrl("https://huggingface.co", part.file)} as ${part.path}`,
    );
    throw new BrainError("download-failed", {
      message: `${spec.id} could not be downloaded: ${cause.message}.`,
      fix: `set HF_ENDPOINT to a mirror, or save ${byHand.join(" and ")}`,
      cause,
    });
  }
}

async function requireConsent(
  { config, confirm }: ModelContext,
  spec: ModelSpec,
  bytes: number | undefined,
): Promise<void> {
  const { id } = spec;
  const megabytes = Math.ceil((bytes ?? Infinity) / 1e6);
  if (megabytes <= config.settings["download.ask_over_mb"] || existsSync(consentMark(config, spec))) return;
  const size = bytes === undefined ? "of unknown size" : `of ${Math.ceil((downloadBytes(spec) ?? bytes) / 1e6)} MB`;
  if (await confirm?.(`${id} is a download ${size}. Fetch it?`)) return;
  if (confirm && id === CHECKER) leaveMark(removalMark(config, spec));
  const message = `The model ${id} is not installed, and a download ${size} needs a yes.`;
  throw new BrainError("model-missing", { message, fix: `brain models pull ${id} --yes` });
}
