/** From what a user typed after `add` to the collection that it means. It changes nothing. */

import { existsSync } from "node:fs";
import { BrainError, usageError } from "../errors.ts";
import { ALL_FORMATS } from "../formats/formats.ts";
import { isOnDisk, sharedExclusions } from "../origins/nesting.ts";
import type { Place } from "../origins/place.ts";
import { diskPlace, isUrl, urlPlace } from "../origins/place.ts";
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

const LONGEST_NAME = 100;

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

/** Whether one collection's folder contains the other, so that adding one changes what the other has. */
export function overlaps(a: Collection, b: Collection): boolean {
  if (![a, b].every(isOnDisk)) return false;
  return inside(realPath(a.root!), b.root!) !== undefined || inside(realPath(b.root!), a.root!) !== undefined;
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
    message: `The collection "${taken.name}" already indexes ${taken.root ?? "uploads and records"}.`,
    fix: `${named ? "choose another --name, or: " : ""}brain remove ${JSON.stringify(taken.name)}`,
  });
}

export function freeName(candidates: string[], all: Collection[]): string {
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

export type ShownCollection = Collection & {
  /** No format waits for a yes. */
  allFormats?: boolean;
};

export function shownCollection(collection: Collection): ShownCollection {
  return { ...collection, allFormats: ALL_FORMATS.every((name) => collection.formats.includes(name)) };
}
