/** Compares a folder with the index, and says what would bring the index up to date. It writes nothing. */

import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { BrainError, errorCode, errorMessage } from "../errors.ts";
import { pipelineVersionOf, shortHash } from "../origins/pipeline-version.ts";
import { limitsOf } from "../origins/read-file.ts";
import { stampOf } from "../origins/stamp.ts";
import { readSummary, type Summary } from "../origins/summary.ts";
import type { Config } from "../settings/config.ts";
import type { Collection } from "../store/collections.ts";
import type { DocumentState, Skipped } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { isOcrGap } from "./unread-pages.ts";
import { type FolderVisitor, type FoundFile, type LeftOut, type Listing, walkCollection } from "./walk/walk.ts";

/** A collection whose folder cannot be read now. Its documents stay as last indexed. With a `code`, `index` fails. */
export type Unreachable = { collection: string; message: string; fix: string; code?: string };

/** `known` is what the index holds for it. */
export type PlannedFile = FoundFile & {
  stamp: string;
  known?: DocumentState;
  isContainer?: boolean;
  wasReadInPart?: boolean;
};

export type Plan = {
  collection: Collection;
  listing: Listing;
  /** Of the listing and of the settings that bear on it. */
  fingerprint: string;
  /** False when the index is known to agree with the listing, and the lists below are empty. */
  isBehind: boolean;
  /** New and possibly changed files. */
  read: PlannedFile[];
  /** Documents whose file is gone or is now left out, and the same among the skipped files. */
  remove: string[];
  unskip: string[];
  /** As in `Summary`. */
  slow: string[];
  /** What the index and the collections were when this was planned. */
  basis: { fingerprint: string | null; collections: Collection[] };
};

/** What came of one planned file. It is not settled if it changed or vanished since it was listed. */
export type FileOutcome = { added: number; updated: number; removed: number; isSettled: boolean };

export type PlanOptions = {
  /** Tries again the files that failed for a reason that may have passed. */
  retry?: boolean;
  /** Reads every file, changed or not. */
  rebuild?: boolean;
  visit?: FolderVisitor;
};

/** The text of these is not known to have changed, so their documents are kept. */
const OUT_OF_REACH = new Set(["unreadable", "evicted"]);
const LITTER = /^(?:\.|lost\+found\/|thumbs\.db$|desktop\.ini$)/i;
const MAY_PASS = new Set(["unreadable", "ocr-failed", "job-failed"]);

/** A file that was skipped is tried again when it changes, or the settings that may have been the cause do. */
export function skipSuffix(config: Config, collection: Collection): string {
  return `/${shortHash([pipelineVersionOf(config, collection.ocr), limitsOf(config)])}`;
}

export async function planCollection(
  { config, store }: Workspace,
  collection: Collection,
  all: Collection[],
  options: PlanOptions = {},
): Promise<Plan | Unreachable> {
  const last = await readSummary(store, collection.name);
  const listing = list(config, collection, all, last, options.visit);
  if ("message" in listing) return listing;
  const suffix = skipSuffix(config, collection);
  const fingerprint = fingerprintOf(listing, suffix);
  const plan: Plan = {
    collection,
    listing,
    fingerprint,
    isBehind: false,
    read: [],
    remove: [],
    unskip: [],
    slow: last?.slow ?? [],
    basis: { fingerprint: last?.fingerprint ?? null, collections: all },
  };
  const isRetried = ({ code, reason }: Skipped): boolean =>
    options.retry === true && (MAY_PASS.has(code) || isOcrGap(reason));
  const hasRetries = options.retry && (await store.skipped(collection.name)).some(isRetried);
  if (fingerprint === last?.fingerprint && !options.rebuild && !hasRetries) return plan;
  plan.isBehind = true;

  const pipelineVersion = pipelineVersionOf(config, collection.ocr);
  const states = new Map((await store.states(collection.name)).map((state) => [state.path, state]));
  const skips = new Map((await store.skipped(collection.name)).map((skip) => [skip.path, skip]));
  const containers = new Set((await store.containers(collection.name)).map(({ path }) => path));
  for (const file of listing.files) {
    const [known, skip] = [states.get(file.path), skips.get(file.path)];
    const stamp = stampOf(file);
    states.delete(file.path);
    skips.delete(file.path);
    const isSettled = skip
      ? skip.stamp === stamp + suffix && !isRetried(skip) && (skip.code !== "partial" || known !== undefined)
      : known?.stamp === stamp && known.pipelineVersion === pipelineVersion;
    if (options.rebuild || !isSettled)
      plan.read.push({
        ...file,
        stamp,
        known,
        isContainer: containers.has(file.path),
        wasReadInPart: skip?.code === "partial",
      });
  }
  const isKept = keptPaths(listing.leftOut);
  plan.remove = [...states.keys()].filter((path) => !isKept(path));
  plan.unskip = [...skips.keys()];
  return plan;
}

/** A plan is made before the lock is taken. It contains under the lock unless another writer has come and gone since. */
export async function isStillValid(
  { store }: Workspace,
  { collection, basis }: Plan,
  all: Collection[],
): Promise<boolean> {
  const now = await readSummary(store, collection.name);
  return basis.fingerprint !== null && basis.fingerprint === now?.fingerprint && Bun.deepEquals(basis.collections, all);
}

function list(
  config: Config,
  collection: Collection,
  all: Collection[],
  last: Summary | null,
  visit: FolderVisitor | undefined,
): Listing | Unreachable {
  const { name, root } = collection;
  const unreachable = (problem: string, fix: string): Unreachable => ({
    collection: name,
    message: `${root} ${problem}, so "${name}" is served as last indexed.`,
    fix,
  });
  if (!config.settings["database.read_folders"])
    return unreachable("is on another machine (database.read_folders is false)", "run brain index there");
  const gone = `mount it, or: brain add NEW_PATH --name ${JSON.stringify(name)}, or: brain remove ${JSON.stringify(name)}`;
  try {
    const listing = walkCollection(config, collection, all, visit);
    // A drive that is not mounted often leaves a folder behind, on another file system, with at most a `.DS_Store`.
    const isBare = listing.files.length === 0 && listing.leftOut.every(({ path }) => LITTER.test(path));
    return isBare && last && last.device !== listing.device ? unreachable("is not mounted", gone) : listing;
  } catch (error) {
    const code = errorCode(error);
    if (error instanceof BrainError) return { collection: name, message: error.message, fix: error.fix ?? gone, code };
    if (code === "EACCES" || code === "EPERM") {
      const macFix = "allow your terminal under System Settings > Privacy & Security > Files and Folders";
      return unreachable("may not be read", process.platform === "darwin" ? macFix : "check its permissions");
    }
    if (code !== "ENOENT") return unreachable(`cannot be read (${errorMessage(error)})`, gone);
    const wasDeleted = collection.kind === "file" && existsSync(dirname(root!));
    return wasDeleted ? { files: [], leftOut: [], device: last?.device ?? 0 } : unreachable("is gone", gone);
  }
}

/** From the numbers as they are: writing each file's stamp out as text would cost half as much again as its `stat`. */
function fingerprintOf({ files, leftOut }: Listing, settings: string): string {
  const numbers = new Float64Array(4 * files.length);
  const names = [settings];
  let at = 0;
  for (const file of files) {
    names.push(file.path);
    numbers[at++] = file.size;
    numbers[at++] = file.mtimeMs;
    numbers[at++] = file.ctimeMs;
    numbers[at++] = file.ino;
  }
  for (const { path, code } of leftOut) if (OUT_OF_REACH.has(code)) names.push(path, code);
  return Bun.hash(numbers, Bun.hash(names.join("\0"))).toString(36);
}

export function hasGaps({ leftOut }: Listing): boolean {
  return leftOut.some(({ code }) => OUT_OF_REACH.has(code));
}

function keptPaths(leftOut: LeftOut[]): (path: string) => boolean {
  const paths = new Set(leftOut.filter(({ code }) => OUT_OF_REACH.has(code)).map(({ path }) => path));
  const folders = [...paths].filter((path) => path.endsWith("/"));
  return (path) => paths.has(path) || folders.some((folder) => path.startsWith(folder));
}
