/** From what a user typed after `add` to the collection that it means. It changes nothing. */

import { accessSync, constants, existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { BrainError, errorCode, errorMessage, usageError } from "../errors.ts";
import { ALL_FORMATS } from "../formats/formats.ts";
import { isOnDisk, sharedExclusions } from "../origins/nesting.ts";
import { splitGlobs } from "../platform/glob.ts";
import { inside, realPath } from "../platform/real-path.ts";
import type { Config } from "../settings/config.ts";
import type { Collection } from "../store/collections.ts";

/** When a source is added again, what is not given here stays as it was. */
export type SourceOptions = {
  /** Default: the name of the folder, file or page. */
  name?: string;
  /** Globs of the files to index, in place of every format that brain reads. */
  mask?: string[];
  /** Patterns as in a `.gitignore`. */
  exclude?: string[];
  /** What the collection is about. It helps retrieval and is told to the model. */
  context?: string;
  /** False keeps the collection to keywords, until it is indexed with `embed`. */
  embed?: boolean;
  /** Follows symbolic links that lead out of the folder. */
  followLinks?: boolean;
  /** Reads scanned pages and pictures with `tesseract`. */
  ocr?: boolean;
  /** Lets an existing collection read the formats that brain has learned since it was added. */
  allFormats?: boolean;
};

type Place = Pick<Collection, "kind"> & { root: string; names: string[] };

const LONGEST_NAME = 100;

export function isUrl(source: string): boolean {
  return /^https?:\/\//i.test(source);
}

export function describeSource(config: Config, source: string, options: SourceOptions, all: Collection[]): Collection {
  const place = isUrl(source) ? urlPlace(source) : diskPlace(config, source);
  const mask = options.mask && splitGlobs(options.mask);
  const known = knownCollection(place, options.name, mask, all);
  const collection: Collection = {
    name: known?.name ?? (options.name === undefined ? freeName(place.names, all) : checkName(options.name)),
    kind: place.kind,
    root: place.root,
    mask: mask ?? known?.mask ?? [],
    // Exclusions add up, or adding a folder again would bring back what `forget` took out.
    exclude: [...new Set([...(known?.exclude ?? []), ...(options.exclude ?? [])])],
    context: options.context ?? known?.context ?? "",
    embed: options.embed ?? known?.embed ?? true,
    formerNames: known?.formerNames,
    followLinks: options.followLinks ?? known?.followLinks,
    ocr: options.ocr ?? known?.ocr,
    formats: known && !options.allFormats ? known.formats : ALL_FORMATS,
  };
  if (!known) collection.exclude = [...new Set([...sharedExclusions(collection, all), ...collection.exclude])];
  return collection;
}

export function checkName(name: string): string {
  if (name !== "" && name === name.trim() && name.length <= LONGEST_NAME && !/[/\p{Cc}]|^\.\.?$/u.test(name))
    return name.normalize();
  throw usageError(`"${name}" cannot name a collection: use up to ${LONGEST_NAME} characters, without a slash.`);
}

/** Whether one collection's folder holds the other, so that adding one changes what the other has. */
export function overlaps(a: Collection, b: Collection): boolean {
  if (![a, b].every(isOnDisk)) return false;
  return inside(realPath(a.root!), b.root!) !== undefined || inside(realPath(b.root!), a.root!) !== undefined;
}

function urlPlace(source: string): Place {
  const url = URL.parse(source);
  if (!url) throw usageError(`"${source}" is not a valid address.`);
  url.hash = "";
  const host = url.hostname.replace(/^www\./, "");
  const page = url.pathname
    .split("/")
    .findLast(Boolean)
    ?.replace(/\.\w+$/, "");
  return { kind: "url", root: url.href, names: page ? [`${host}-${page}`] : [host] };
}

export function diskPlace({ env }: Config, source: string): Place {
  if (source === "") throw usageError("The path is empty.");
  const root = resolve(/^~(\/|$)/.test(source) && env.HOME ? join(env.HOME, source.slice(1)) : source);
  try {
    accessSync(root, constants.R_OK);
    const isFolder = statSync(root).isDirectory();
    const name = isFolder ? basename(root) : basename(root).replace(/(?<=.)\.\w+$/, "");
    return { kind: isFolder ? "folder" : "file", root, names: [name, `${basename(dirname(root))}-${name}`] };
  } catch (cause) {
    if (errorCode(cause) === "ENOENT" || errorCode(cause) === "ENOTDIR") {
      const message = `There is no file or folder at ${source}${root === source ? "" : ` (${root})`}.`;
      throw new BrainError("path-not-found", { message, fix: "check the path", cause });
    }
    const message = `${root} cannot be read (${errorMessage(cause)}).`;
    throw new BrainError("access-denied", { message, fix: "check its permissions", cause });
  }
}

/** The collection that this `add` changes, if it does not make a new one. */
function knownCollection(
  place: Place,
  name: string | undefined,
  mask: string[] | undefined,
  all: Collection[],
): Collection | undefined {
  const real = (root: string): string => (place.kind === "url" ? root : realPath(root));
  const sameRoot = all.filter(({ kind, root }) => kind === place.kind && real(root!) === real(place.root));
  const twin = sameRoot.find((each) => String(each.mask) === String(mask ?? []));
  if (name === undefined) return twin ?? sameRoot[0];
  const named = all.find((each) => each.name.normalize() === name.normalize());
  const hasMoved = named?.kind === place.kind && place.kind !== "url" && !existsSync(named.root!);
  if (named && (hasMoved || sameRoot.includes(named))) return named;
  const taken = named ?? twin;
  if (!taken) return undefined;
  throw new BrainError("collection-exists", {
    message: `The collection "${taken.name}" already holds ${taken.root ?? "uploads and records"}.`,
    fix: `${named ? "choose another --name, or: " : ""}brain remove ${JSON.stringify(taken.name)}`,
  });
}

function freeName(candidates: string[], all: Collection[]): string {
  const taken = new Set(all.map(({ name }) => name.normalize()));
  const names = candidates.map(
    (name) =>
      name
        .normalize()
        .replace(/\p{Cc}/gu, " ")
        .slice(0, LONGEST_NAME - 10)
        .toWellFormed()
        .trim() || "root",
  );
  let name = names.find((each) => !taken.has(each));
  for (let number = 2; name === undefined || taken.has(name); number++) name = `${names[0]}-${number}`;
  return name;
}
