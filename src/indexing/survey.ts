/** Says what is left out of the index and what it is behind on. It changes nothing. */

import { decodeText } from "../formats/decode.ts";
import { extensionOf, formatOf, READ_BY_OCR } from "../formats/formats.ts";
import { chooseExtension } from "../formats/sniff.ts";
import { refuseGenerated, Unreadable } from "../formats/unreadable.ts";
import { contentHash, pipelineVersionOf } from "../origins/pipeline-version.ts";
import { readContent } from "../origins/read-file.ts";
import type { Config } from "../settings/config.ts";
import { type Collection, findCollections, locationOf } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import type { ShownCollection } from "./describe.ts";
import { describeSource, type SourceOptions, shownCollection } from "./describe.ts";
import { FORGOTTEN } from "./forgotten/refuse.ts";
import { type Plan, type PlannedFile, planCollection, type Unreachable } from "./plan.ts";
import { type SkippedFile, skippedFiles } from "./skipped.ts";
import { cannotRead, type LeftOut, walkCollection } from "./walk/walk.ts";

/** A file that the index is behind on. The next search or `index` catches up with it. */
export type DriftedFile = { collection: string; path: string; change: "new" | "changed" | "removed" };

export type Survey = { skipped: SkippedFile[]; drifted: DriftedFile[]; unreachable: Unreachable[] };

export type AddPreview = {
  collection: ShownCollection;
  files: { path: string; bytes: number | null }[];
  skipped: SkippedFile[];
};

export async function surveySources(workspace: Workspace, names?: string[]): Promise<Survey> {
  const { config, data, store } = workspace;
  const all = await findCollections(data);
  const [skipped, drifted, unreachable]: [SkippedFile[][], DriftedFile[][], Unreachable[]] = [[], [], []];
  for (const collection of await findCollections(data, names)) {
    const { name, kind } = collection;
    const plan = kind === "folder" || kind === "file" ? await planCollection(workspace, collection, all) : undefined;
    if (plan && "message" in plan) {
      unreachable.push(plan);
      continue;
    }
    const outdated = new Set([...(plan?.unskip ?? []), ...(plan?.read ?? []).map(({ path }) => path)]);
    const failed = (await store.skipped(name)).filter(({ path }) => !outdated.has(path));
    skipped.push(skippedFiles(name, plan?.listing.leftOut ?? [], failed));
    if (plan) drifted.push(driftOf(config, plan));
  }
  return { skipped: skipped.flat(), drifted: drifted.flat(), unreachable };
}

function driftOf(config: Config, { collection, read, remove }: Plan): DriftedFile[] {
  const pipelineVersion = pipelineVersionOf(config, collection.ocr);
  const wasOnlyTouched = ({ path, known }: PlannedFile): boolean => {
    try {
      return (
        known?.pipelineVersion === pipelineVersion &&
        known.hash === contentHash(readContent(locationOf(collection, path)!, config.settings).bytes)
      );
    } catch {
      return false;
    }
  };
  const drift = (path: string, change: DriftedFile["change"]): DriftedFile => ({
    collection: collection.name,
    path,
    change,
  });
  return [
    ...read.filter((file) => !wasOnlyTouched(file)).map(({ path, known }) => drift(path, known ? "changed" : "new")),
    ...remove.map((path) => drift(path, "removed")),
  ].sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** What `addSource` would index and what not. It parses no PDF or the like, and fetches no address. */
export async function previewSource(
  workspace: Workspace,
  source: string,
  options: SourceOptions = {},
): Promise<AddPreview> {
  const { config, data } = workspace;
  const all = await findCollections(data);
  const collection = shownCollection(describeSource(config, source, options, all));
  if (collection.kind === "url") return { collection, files: [{ path: collection.root!, bytes: null }], skipped: [] };
  const { files, leftOut } = walkCollection(config, collection, all);
  const isForgotten = await (await import("./forgotten/recognise.ts")).forgottenPlaces(workspace);
  const kept: AddPreview["files"] = [];
  for (const { path, size } of files.sort((a, b) => (a.path < b.path ? -1 : 1))) {
    const refusal = isForgotten(locationOf(collection, path)!)
      ? { path, ...FORGOTTEN }
      : await foreseeRefusal(config, collection, path);
    if (refusal) leftOut.push(refusal);
    else kept.push({ path, bytes: size });
  }
  return { collection, files: kept, skipped: skippedFiles(collection.name, leftOut, []) };
}

async function foreseeRefusal(config: Config, collection: Collection, path: string): Promise<LeftOut | undefined> {
  try {
    const { bytes, stream } = readContent(locationOf(collection, path)!, config.settings);
    if (stream || formatOf(chooseExtension(extensionOf(path), bytes))?.isolated) return undefined;
    if (collection.ocr && READ_BY_OCR.test(path)) return undefined;
    const text = await decodeText(bytes);
    if (collection.kind === "folder") refuseGenerated(text);
    return undefined;
  } catch (error) {
    const { code, reason } = error instanceof Unreadable ? error : cannotRead(error);
    return { path, code, reason };
  }
}
