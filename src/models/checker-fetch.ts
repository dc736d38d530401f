/** Fetches the checker unasked, since a check by words alone misses most reversed outcomes. */
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { toBrainError } from "../errors.ts";
import { callHost } from "../ipc/call.ts";
import type { Config } from "../settings/config.ts";
import { CHECKER, catalogued, megabytesOf } from "./catalogue.ts";
import { isInstalled, leaveMark, type ModelContext, modelPath, offerMark, removalMark } from "./resolve.ts";

const SPEC = catalogued(CHECKER)!;
const MEGABYTES = megabytesOf(SPEC);
/** A machine without a network is not made to try, and to say so, at every answer. */
const RETRY_MS = 86_400_000;
const REMOVAL_POLL_MS = 250;

/** Its time is that of the last try, and its text why that failed. */
const attemptFile = (config: Config): string => `${modelPath(config, SPEC)}.attempt`;

function wasRefused(config: Config): boolean {
  // A download leaves its lock's file, and its folder too unless it was finished or removed. That tells of a model that
  // was deleted by hand, or by a release that left no mark.
  const wasDeleted = existsSync(`${modelPath(config, SPEC)}.lock`) && !existsSync(join(config.paths.models, SPEC.id));
  return wasDeleted || existsSync(removalMark(config, SPEC)) || existsSync(offerMark(config, "checker"));
}

function isWanted(config: Config): boolean {
  const { settings, origins } = config;
  // The default limit gives way to the notice, but one that the user has set does not.
  const needsYes = origins["download.ask_over_mb"] !== undefined && MEGABYTES > settings["download.ask_over_mb"];
  const isOff = settings.offline || !settings["download.offer"] || !settings["answer.checker"];
  return !isOff && !needsYes && !isInstalled(config, SPEC) && !wasRefused(config);
}

/** Says so and has the host start, if it is wanted. It returns before the download does, and never fails. */
export async function requestChecker(context: ModelContext, signal?: AbortSignal): Promise<void> {
  const { config, notify } = context;
  try {
    if (!isWanted(config)) return;
    const file = attemptFile(config);
    const tried = statSync(file, { throwIfNoEntry: false });
    if (tried && Math.abs(Date.now() - tried.mtimeMs) < RETRY_MS) return;
    const failure = tried ? readFileSync(file, "utf8") : "";
    leaveMark(file);
    const what = `Downloading the checker (${MEGABYTES} MB) in the background: a local model that checks answers against their sources.`;
    const again = failure && ` The last try failed: ${failure}`;
    notify({ type: "info", message: `${what}${again} To do without it: brain models rm checker` });
    await callHost(context, "fetchChecker", null, { signal });
  } catch (error) {
    notify({ type: "debug", message: `The checker is not fetched. ${toBrainError(error).message}` });
  }
}

/** The host's part. `brain models rm checker` ends it, and a host that is stopped leaves the rest to the next answer. */
export async function fetchChecker(config: Config, stopped: AbortSignal): Promise<void> {
  const { installModel, removeModel } = await import("./install.ts");
  if (!isWanted(config)) return;
  const isRemoved = (): boolean => existsSync(removalMark(config, SPEC));
  const removal = new AbortController();
  const poll = setInterval(() => isRemoved() && removal.abort(), REMOVAL_POLL_MS);
  const signal = AbortSignal.any([stopped, removal.signal]);
  try {
    await installModel({ config, notify: () => {}, confirm: async () => true }, SPEC, { download: true, signal });
    rmSync(attemptFile(config), { force: true });
  } catch (error) {
    if (signal.aborted) rmSync(attemptFile(config), { force: true });
    else writeFileSync(attemptFile(config), toBrainError(error).message);
  } finally {
    clearInterval(poll);
    if (isRemoved()) removeModel(config, SPEC);
  }
}
