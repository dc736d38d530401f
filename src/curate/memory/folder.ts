/** Where memories are kept: a folder that is a collection like any other, made on first use. */

import * as fs from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { BrainError, errorMessage } from "../../errors.ts";
import { freeName } from "../../indexing/describe.ts";
import { waitForLock } from "../../indexing/lock.ts";
import { register } from "../../indexing/sources.ts";
import { unlessMissing } from "../../platform/files.ts";
import { inside, realPath } from "../../platform/real-path.ts";
import { type Config, userPath } from "../../settings/config.ts";
import { type Collection, findCollections } from "../../store/collections.ts";
import type { DataStore, KeyValueTable } from "../../store/data.ts";
import { isInMemory } from "../../store/open.ts";
import type { Workspace } from "../../store/workspace.ts";
import { bytesAt, hashOf } from "../write.ts";
import { memoryIn } from "./file.ts";

const NAME = "memory";
const CONTEXT = "What was saved with `remember`";

/** The folder in use, under the key `folder`. A name would not do: the user may rename the collection, or have one called so. */
function places(data: DataStore): KeyValueTable<string> {
  return data.table("memory");
}

/** Named indexes share their settings, and must not share their memories. */
function folderFor({ settings, env, paths, index }: Config, chosen = settings["memory.folder"]): string {
  const folder = chosen ? userPath(chosen, env) : join(paths.home, NAME);
  return index === "default" ? folder : `${folder}-${index}`;
}

function collectionAt(all: Collection[], folder: string | null): Collection | undefined {
  return all.find(({ kind, root }) => kind === "folder" && folder !== null && realPath(root!) === realPath(folder));
}

function entriesOf(folder: string): fs.Dirent[] {
  const entries = unlessMissing(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries.filter(({ name }) => !name.startsWith("."));
}

function hasMemories(folder: string): boolean {
  return entriesOf(folder).some(
    (entry) => entry.isFile() && entry.name.endsWith(".md") && memoryIn(fs.readFileSync(join(folder, entry.name))),
  );
}

export async function memoryCollection({ data }: Pick<Workspace, "data">): Promise<Collection | undefined> {
  const last = await places(data).get("folder");
  if (last === null) return undefined;
  const all = await findCollections(data);
  // The user may have moved the folder, and added it again under its name.
  return (
    collectionAt(all, last) ??
    all.find(({ name, kind, root }) => name === NAME && kind === "folder" && hasMemories(root!))
  );
}

/** The name that it has, or will have. */
export async function memoryCollectionName({ data, config }: Workspace): Promise<string> {
  const all = await findCollections(data);
  return ((await memoryCollection({ data })) ?? collectionAt(all, folderFor(config)))?.name ?? freeName([NAME], all);
}

export function memoryLock(workspace: Workspace, signal?: AbortSignal): Promise<AsyncDisposable> {
  return waitForLock(workspace, "memory", "saving a memory", signal);
}

/** Where the memories are, if they came along when brain's home was moved or copied. */
function cameWithHome(config: Config, known: Collection | undefined): string | undefined {
  const { paths, settings } = config;
  const [was, own] = [known?.root, folderFor(config, "")];
  if (!was || basename(was) !== basename(own) || !fs.existsSync(own) || realPath(was) === realPath(own))
    return undefined;
  if (!fs.existsSync(was)) return hasMemories(own) ? own : undefined;
  // Homes that share a Postgres index share its memories too.
  const isInOtherHome = fs.existsSync(join(dirname(was), relative(paths.home, paths.data)));
  return isInOtherHome && !settings["database.url"] ? own : undefined;
}

function unfit(folder: string, problem: string): BrainError {
  return new BrainError("bad-memory-folder", {
    message: `Memories cannot be kept in ${folder}: ${problem}.`,
    fix: "brain config set memory.folder FOLDER, with a new folder such as ~/vault/Memory",
  });
}

/** A folder of the user's own notes is refused, since they would become part of the memories' collection. */
function checkFolder(folder: string): void {
  if (!fs.existsSync(dirname(folder))) throw unfit(folder, "the folder around it does not exist");
  if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) throw unfit(folder, "it is a file");
  if (entriesOf(folder).length > 0 && !hasMemories(folder)) throw unfit(folder, "it contains other files");
}

/** Nothing is deleted before all is copied, and nothing is overwritten, so an interrupted move can be made again. */
function move(from: string, to: string): void {
  const [source, target] = [realPath(from), realPath(join(realPath(dirname(to)), basename(to)))];
  if (target.startsWith(`${source}/`) || source.startsWith(`${target}/`))
    throw unfit(to, "one of it and their present folder is inside the other");
  for (const entry of fs.readdirSync(source, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name).slice(source.length + 1);
    const there = entry.isFile() ? hashOf(bytesAt(join(target, path))) : null;
    if (there !== null && there !== hashOf(bytesAt(join(source, path))))
      throw unfit(to, `it has a different file called ${path}`);
  }
  try {
    fs.renameSync(source, target);
  } catch {
    // It is on another file system, or has memories already.
    fs.cpSync(source, target, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
    fs.rmSync(source, { recursive: true });
  }
  fs.rmSync(from, { force: true });
}

/** Makes the collection, or moves it to the folder that the setting names. The caller has the `memoryLock`. */
export async function settleFolder(workspace: Workspace, signal?: AbortSignal): Promise<Collection> {
  const { config, data, notify } = workspace;
  const isChosen = config.settings["memory.folder"] !== "";
  if (!config.settings["database.read_folders"] || (isInMemory(config) && !isChosen)) {
    const why = isInMemory(config) ? "this index has no folder" : "database.read_folders is false";
    const fix = isInMemory(config) ? "set memory.folder" : "remember on the machine that has the folders";
    throw new BrainError("no-folder", { message: `Memories are files, and ${why}.`, fix });
  }
  // A relative path would move the memories to wherever brain is run.
  if (isChosen && !/^(?:~\/|\/)/.test(config.settings["memory.folder"]))
    throw unfit(config.settings["memory.folder"], "memory.folder must begin with / or ~/");
  const [all, known] = [await findCollections(data), await memoryCollection(workspace)];
  const last = await places(data).get("folder");
  const present = cameWithHome(config, known) ?? known?.root;
  // A process that lacks the setting, such as an agent's, must not move them back out of a vault.
  const folder = isChosen ? folderFor(config) : (present ?? last ?? folderFor(config));
  const there = collectionAt(all, folder);
  if (known && known.name === there?.name && folder === last && fs.existsSync(folder)) return known;
  if (known && there && known.name !== there.name) throw unfit(folder, `it is the collection "${there.name}"`);
  try {
    checkFolder(folder);
    if (present && !there && fs.existsSync(present) && realPath(present) !== realPath(folder)) move(present, folder);
    fs.mkdirSync(folder, { recursive: true });
  } catch (cause) {
    throw cause instanceof BrainError ? cause : unfit(folder, errorMessage(cause));
  }
  // What is kept from an embedder stays so: the vault's choice, or that of all the other collections.
  const outer = all.find(({ kind, root }) => kind === "folder" && inside(realPath(root!), folder) !== undefined);
  const embed = outer?.embed ?? (all.length === 0 || all.some((each) => each.embed));
  const name = (known ?? there)?.name;
  const options = name ? { name, hasMoved: true } : { name: freeName([NAME], all), context: CONTEXT, embed };
  const { collection } = await register(workspace, folder, { ...options, signal });
  await places(data).put("folder", folder);
  notify({ type: "info", message: `Memories are kept in ${folder}, as the collection "${collection.name}".` });
  return collection;
}

/** Existing memories follow a changed setting or home. A folder that is unfit stops no indexing. */
export async function followSetting(workspace: Workspace, signal?: AbortSignal): Promise<void> {
  const { config, notify } = workspace;
  const known = await memoryCollection(workspace);
  if (!known || collectionAt([known], folderFor(config))) return;
  if (config.settings["memory.folder"] === "" && !cameWithHome(config, known)) return;
  await using _lock = await memoryLock(workspace, signal);
  await settleFolder(workspace, signal).catch((error) => {
    if (!(error instanceof BrainError)) throw error;
    notify({ type: "warning", message: error.message, fix: error.fix });
  });
}
