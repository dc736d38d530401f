/** Lists the files of a collection with their stamps. It opens only ignore files, and those known by their shape. */

import { type Dirent, existsSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename } from "node:path";
import { errorCode, errorMessage } from "../../errors.ts";
import { AGENT_LOG } from "../../formats/formats.ts";
import { evictedName, isEvicted, type Times, withLists } from "../../origins/stamp.ts";
import { inside } from "../../platform/real-path.ts";
import type { Config } from "../../settings/config.ts";
import type { Collection } from "../../store/collections.ts";
import { indexedBy } from "../indexed-by.ts";
import { agentRules } from "./agent-files.ts";
import { MAIL_MARKS, mailRules } from "./mail-rules.ts";
import type { Rule, Why } from "./rule.ts";
import { collectionRules, defaultRule, folderRules, parentRules } from "./rules.ts";

export type FoundFile = Times & { path: string };

/** A folder's path ends in a slash. */
export type LeftOut = Why & { path: string };

export type Listing = {
  files: FoundFile[];
  leftOut: LeftOut[];
  /** The file system that the root is on. */
  device: number;
};

/** Called with each folder just before it is read, so that a watcher set there misses nothing. */
export type FolderVisitor = (absolute: string) => void;

type Walk = Listing & {
  config: Config;
  collection: Collection;
  realRoot: string;
  matches(path: string): boolean;
  fixedRules: Rule[];
  /** For `withLists`. */
  listTimes: Map<string, number>;
  /** The real paths behind the links that were followed. */
  followed: string[];
  visit?: FolderVisitor;
};

const EVICTED: Why = {
  code: "evicted",
  reason: "seems to be in the cloud only; download it, or set sources.read_evicted",
};
const UNMATCHED: Why = { code: "mask", reason: "does not match the mask" };
const UNKNOWN_FORMAT: Why = { code: "mask", reason: "is not a format that is read by default" };

/** Throws the system's error when the root itself cannot be read. */
export function walkCollection(
  config: Config,
  collection: Collection,
  all: Collection[],
  visit?: FolderVisitor,
): Listing {
  const realRoot = realpathSync(collection.root!);
  const stats = statSync(realRoot);
  const listing: Listing = { files: [], leftOut: [], device: stats.dev };
  if (collection.kind === "file") {
    addFile({ ...listing, config }, basename(collection.root!), withLists(collection.root!, stats));
    return listing;
  }
  const fixedRules = collectionRules(config, collection, all, realRoot);
  const matches = indexedBy(collection);
  const walk: Walk = {
    ...listing,
    config,
    collection,
    realRoot,
    matches,
    fixedRules,
    followed: [],
    listTimes: new Map(),
    visit,
  };
  walkFolder(walk, realRoot, "", parentRules(realRoot));
  // Had the drive gone away meanwhile, its files would merely have seemed deleted.
  if (statSync(realRoot).dev !== stats.dev) throw new Error("it was unmounted");
  return listing;
}

function walkFolder(walk: Walk, absolute: string, prefix: string, inherited: Rule[]): void {
  walk.visit?.(absolute);
  const entries = readdirSync(absolute, { withFileTypes: true });
  const marks = new Set<string>();
  for (const { name } of entries) if (name[0] === "." || MAIL_MARKS.includes(name)) marks.add(name);
  const has = (name: string): boolean => marks.has(name);
  const passedOn = [...folderRules(absolute, prefix, has), ...inherited, ...mailRules(absolute, prefix, has)];
  const { mask, formats } = walk.collection;
  const besideLogs = mask.length === 0 && formats.includes(AGENT_LOG) ? agentRules(absolute, entries) : [];
  const rules = [...walk.fixedRules, ...passedOn, defaultRule, ...besideLogs];
  for (const entry of entries) {
    const location = `${absolute}/${entry.name}`;
    const name = (entry.name[0] === "." && evictedName(entry.name)) || entry.name;
    const isLink = entry.isSymbolicLink();
    const isFolder = entry.isDirectory() || (isLink && linksToFolder(location));
    const path = isFolder ? `${prefix}${name}/` : prefix + name;
    let why = judge(rules, path, name) ?? (isFolder ? tooDeep(walk, path) : judgeFile(walk, entry, path));
    if (!why && name !== entry.name) {
      if (existsSync(`${absolute}/${name}`)) continue;
      why = EVICTED;
    }
    try {
      if (!why && isLink) why = judgeLink(walk, location);
      if (why) walk.leftOut.push({ path, ...why });
      else if (isFolder) walkFolder(walk, location, path, passedOn);
      else addFile(walk, path, withLists(location, statSync(location), walk.listTimes));
    } catch (error) {
      if (errorCode(error) === "bad-ignore-file") throw error;
      const isGone = errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR";
      if (!isGone) walk.leftOut.push({ path, ...cannotRead(error) });
      else if (name.includes("\ufffd"))
        walk.leftOut.push({ path, code: "bad-name", reason: "has a name that is not UTF-8" });
    }
  }
}

function judge(rules: Rule[], path: string, name: string): Why | undefined {
  for (const rule of rules) {
    const verdict = rule(path, name);
    if (verdict) return verdict === "keep" ? undefined : verdict;
  }
  return undefined;
}

function judgeFile(walk: Walk, entry: Dirent, path: string): Why | undefined {
  if (walk.matches(path)) return undefined;
  // A broken link whose name has no extension may well have been a folder.
  if (entry.isSymbolicLink() && !entry.name.includes(".") && !existsSync(`${walk.realRoot}/${path}`)) return undefined;
  return walk.collection.mask.length > 0 ? UNMATCHED : UNKNOWN_FORMAT;
}

function tooDeep({ config }: Walk, path: string): Why | undefined {
  const limit = config.settings["limits.nesting"];
  if (path.split("/").length - 1 <= limit) return undefined;
  return { code: "past-limit", reason: `is nested deeper than the setting limits.nesting allows (${limit})` };
}

function linksToFolder(location: string): boolean {
  try {
    return statSync(location).isDirectory();
  } catch {
    return false;
  }
}

function judgeLink(walk: Walk, location: string): Why | undefined {
  const link = (reason: string): Why => ({ code: "link", reason });
  let target: string;
  try {
    target = realpathSync(location);
  } catch (error) {
    return link(errorCode(error) === "ELOOP" ? "is a link loop" : "is a broken link");
  }
  if (inside(target, walk.realRoot) !== undefined) return link("is a link loop");
  const place = inside(walk.realRoot, target);
  if (place !== undefined) return link(`is a link to ${place}, which is in the collection already`);
  if (!walk.collection.followLinks) return link("is a link out of the collection; add --follow-links to follow it");
  if (walk.followed.some((other) => inside(other, target) !== undefined)) {
    return link("is a link to something that another link already leads to");
  }
  walk.followed.push(target);
  return undefined;
}

function addFile(listing: Listing & { config: Config }, path: string, stats: Stats): void {
  if (!stats.isFile()) listing.leftOut.push({ path, code: "special", reason: "is not a regular file" });
  else if (isEvicted(stats, listing.config)) listing.leftOut.push({ path, ...EVICTED });
  else listing.files.push({ path, size: stats.size, mtimeMs: stats.mtimeMs, ctimeMs: stats.ctimeMs, ino: stats.ino });
}

export function cannotRead(error: unknown): Why {
  const isDenied = errorCode(error) === "EACCES" || errorCode(error) === "EPERM";
  return { code: "unreadable", reason: `cannot be read (${isDenied ? "permission denied" : errorMessage(error)})` };
}
