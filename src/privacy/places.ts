/** Which places the private rules name. A note is private under whichever name it is reached. */

import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { fold } from "../language/fold.ts";
import { asLocated } from "../origins/identity.ts";
import { isOnDisk, placeIn, prefixAt } from "../origins/nesting.ts";
import { expandBraces, remainders, ruleMatcher } from "../platform/glob.ts";
import { realPath } from "../platform/real-path.ts";
import type { Collection } from "../store/collections.ts";
import type { Scope } from "../store/store.ts";
import type { PrivateRule } from "./rules.ts";

/** `folders` are private for having been moved from a private place, as `collection/path/`. */
export type PrivacyRules = NonNullable<Scope["hidePrivate"]> & { folders?: string[] };

/** The rules that name places: globs, with `~` filled in, and collections, as the index spells them. */
type Places = { paths: string[]; collections: string[] };

function placesOf(rules: PrivateRule[], all: Collection[]): Places {
  const paths = rules.flatMap(({ key, value, home }) =>
    key === "private.paths" ? [value, ...(home ? [join(home, value.slice(2))] : [])] : [],
  );
  const names = rules.flatMap(({ key, value }) => (key === "private.collections" ? value : []));
  const isNamed = (name: string): boolean => names.some((each) => fold(each) === fold(name));
  const alike = all.flatMap(({ name, formerNames = [] }) => ([name, ...formerNames].some(isNamed) ? name : []));
  const renamed = all.flatMap(({ name, formerNames = [] }) =>
    formerNames
      .flatMap((former) => paths.flatMap((rule) => remainders(rule, `${former}/`)))
      .map((rest) => `${name}/${rest}`),
  );
  return { paths: [...paths, ...renamed], collections: [...new Set([...names, ...alike])] };
}

/** What is at this place on disk, as if it were a collection. */
function placeOnDisk(root: string, kind: "file" | "folder"): Collection {
  return { name: "", kind, root, mask: [], exclude: [], formats: [], context: "", embed: false };
}

/** The rules for the notes of one collection that are written for a folder around it, or as a place on disk. */
function inheritedRules({ paths, collections }: Places, collection: Collection, all: Collection[]): string[] {
  const fromOuter = all.flatMap((outer) => {
    const place = placeIn(outer, collection);
    if (place === undefined) return [];
    // Two collections of one folder share it by their masks, and only one of them may be private.
    if ((place !== "" || collection.name === "") && collections.includes(outer.name)) return ["*"];
    const prefix = prefixAt(collection, place);
    return paths.flatMap((rule) => [...remainders(rule, prefix), ...remainders(rule, `${outer.name}/${prefix}`)]);
  });
  const roots = [collection.root!, realPath(collection.root!)].map((root) => prefixAt(collection, root));
  const fromDisk = paths
    .filter((rule) => rule.startsWith("/"))
    .flatMap((rule) => [rule, realPath(rule)])
    .flatMap((rule) => roots.flatMap((root) => remainders(rule, root)));
  return [...new Set([...fromOuter, ...fromDisk])];
}

function coversFile(places: Places, location: string, all: Collection[]): boolean {
  const named = all.filter(({ name }) => places.collections.includes(name));
  if (named.some(({ root }) => root === location || (root && realPath(root) === realPath(location)))) return true;
  if (!location.startsWith("/")) return false;
  return [location, realPath(location)].some((each) =>
    ruleMatcher(inheritedRules(places, placeOnDisk(each, "file"), all))(basename(each)),
  );
}

/** The symbolic links under a folder, and under those that they lead to. */
function* linksUnder(folder: string, prefix = "", seen = new Set<string>()): Generator<[string, Collection]> {
  const real = realPath(folder);
  if (seen.has(real)) return;
  seen.add(real);
  try {
    for (const entry of readdirSync(real, { withFileTypes: true })) {
      const [path, location] = [prefix + entry.name, join(real, entry.name)];
      const isLink = entry.isSymbolicLink() && existsSync(location);
      const isFolder = isLink ? statSync(location).isDirectory() : entry.isDirectory();
      if (isLink) yield [path, placeOnDisk(realPath(location), isFolder ? "folder" : "file")];
      if (isFolder && entry.name !== ".git") yield* linksUnder(location, `${path}/`, seen);
    }
  } catch {
    // A folder that cannot be read is not indexed either.
  }
}

/** A note that is reached through a link is as private as the place that the link leads to. */
function linkedRules(places: Places, collection: Collection, all: Collection[]): string[] {
  return [...linksUnder(collection.root!)].flatMap(([path, target]) => {
    if (target.kind === "file") return coversFile(places, target.root!, all) ? path : [];
    const inner = all.filter(({ name }) => places.collections.includes(name));
    const whole = inner.flatMap((each) => placeIn(target, each) || []);
    return [...inheritedRules(places, target, all), ...whole].map((rest) => `${path}/${rest}`);
  });
}

/** These rules as the store takes them. */
export function resolveRules(rules: PrivateRule[], all: Collection[]): PrivacyRules {
  const tags = [...new Set(rules.flatMap(({ key, value }) => (key === "private.tags" ? value : [])))];
  const places = placesOf(rules, all);
  const [paths, collections] = [[...places.paths], [...places.collections]];
  for (const collection of paths.length + collections.length > 0 ? all.filter(isOnDisk) : []) {
    const rests = inheritedRules(places, collection, all);
    if (collection.followLinks) rests.push(...linkedRules(places, collection, all));
    if (rests.includes("*")) collections.push(collection.name);
    else paths.push(...rests.map((rest) => `${collection.name}/${rest}`));
  }
  return { tags, paths: [...new Set(paths)], collections };
}

/** The files and folders that these rules spell out, whether or not they are there, or in any collection. */
export function spelledPlaces(rules: PrivateRule[], all: Collection[]): string[] {
  const folders = all.filter(({ kind }) => kind === "folder");
  return placesOf(rules, all)
    .paths.flatMap(expandBraces)
    .map((rule) => rule.replace(/(?:\/\**)+$/, ""))
    .flatMap((path) => {
      if (path.startsWith("/")) return asLocated(all, path);
      const rests = (name: string): string[] => [
        path,
        ...(path.startsWith(`${name}/`) ? [path.slice(name.length)] : []),
      ];
      return path === "" ? [] : folders.flatMap(({ name, root }) => rests(name).map((rest) => join(root!, rest)));
    });
}

/** Whether the rules name this file or address. */
export function namesLocation(rules: PrivateRule[], location: string, all: Collection[]): boolean {
  return coversFile(placesOf(rules, all), location, all);
}

/** Tells whether the rules make whatever is at a path private. */
export function placeMatcher(rules: PrivacyRules): (collection: string, path: string) => boolean {
  const { collections, paths, folders = [] } = rules;
  const covers = ruleMatcher(paths);
  return (collection, path) =>
    collections.includes(collection) ||
    covers(`${collection}/${path}`) ||
    (path !== "" && covers(path)) ||
    folders.some((folder) => `${collection}/${path}/`.startsWith(folder));
}

export function isPrivatePlace(rules: PrivacyRules, collection: string, path: string): boolean {
  return placeMatcher(rules)(collection, path);
}
