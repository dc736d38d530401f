/** What the settings make private. A note stays so under whichever name it is reached. */

import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { realPath } from "../platform/real-path.ts";
import type { Config } from "../settings/config.ts";
import { type Collection, findCollections } from "../store/collections.ts";
import { pathPattern } from "../store/path-pattern.ts";
import type { Scope } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { isOnDisk, placeIn, prefixAt } from "./nesting.ts";

export type PrivacyRules = NonNullable<Scope["hidePrivate"]>;

/** What may follow `start` in a path that the rule covers. As in the store, `*` crosses slashes; "*" is anything. */
function remainders(rule: string, start: string): string[] {
  const glob = [...pathPattern(rule)];
  const reach = (at: number): number[] => (glob[at] === "*" ? [at, ...reach(at + 1)] : [at]);
  let states = [0];
  for (const char of start.normalize().replace(/^\/+/, "")) {
    const next = states
      .flatMap(reach)
      .flatMap((at) => (glob[at] === "*" ? at : glob[at] === "?" || glob[at] === char ? at + 1 : []));
    states = [...new Set(next)];
  }
  return states.map((at) => glob.slice(at).join(""));
}

/** The rules for the notes of one collection that are written for a folder around it, or as a place on disk. */
function inheritedRemainders({ settings, env }: Config, collection: Collection, all: Collection[]): string[] {
  const rules = settings["private.paths"];
  const fromOuter = all.flatMap((outer) => {
    const place = placeIn(outer, collection);
    if (place === undefined) return [];
    // Two collections of one folder share it by their masks, and only one of them may be private.
    if (place !== "" && settings["private.collections"].includes(outer.name)) return ["*"];
    const prefix = prefixAt(collection, place);
    return rules.flatMap((rule) => [...remainders(rule, prefix), ...remainders(rule, `${outer.name}/${prefix}`)]);
  });
  const roots = [collection.root!, realPath(collection.root!)].map((root) => prefixAt(collection, root));
  const fromDisk = rules
    .map((rule) => (rule.startsWith("~/") && env.HOME ? join(env.HOME, rule.slice(2)) : rule))
    .filter((rule) => rule.startsWith("/"))
    .flatMap((rule) => [rule, realPath(rule)])
    .flatMap((rule) => roots.flatMap((root) => remainders(rule, root)));
  return [...new Set([...fromOuter, ...fromDisk])];
}

function namesPlaces({ settings }: Config): boolean {
  return settings["private.paths"].length + settings["private.collections"].length > 0;
}

export async function privacyOf({ config, data }: Pick<Workspace, "config" | "data">): Promise<PrivacyRules> {
  const { settings } = config;
  const paths = [...settings["private.paths"]];
  const collections = [...settings["private.collections"]];
  const all = namesPlaces(config) ? await findCollections(data) : [];
  for (const collection of all.filter(isOnDisk)) {
    const rests = inheritedRemainders(config, collection, all);
    if (rests.includes("*")) collections.push(collection.name);
    else paths.push(...rests.map((rest) => `${collection.name}/${rest.slice(0, -"/*".length)}`));
  }
  return { tags: settings["private.tags"], paths: [...new Set(paths)], collections };
}

/** Tells whether the settings make a file or an address private, for text that is read past the index. */
export async function privateSources(config: Config): Promise<(location: string) => boolean> {
  if (!namesPlaces(config)) return () => false;
  const all = await savedCollections(config);
  const named = all.filter(({ name }) => config.settings["private.collections"].includes(name));
  return (location) => {
    if (named.some(({ root }) => root === location || (root && realPath(root) === realPath(location)))) return true;
    if (!location.startsWith("/")) return false;
    const file: Collection = {
      name: "",
      kind: "file",
      root: location,
      mask: [],
      exclude: [],
      context: "",
      embed: false,
    };
    const names = [location, realPath(location)].map((each) => `${basename(each)}/`);
    return inheritedRemainders(config, file, all).some(
      (rest) => rest === "*" || names.some((name) => remainders(rest.slice(0, -"/*".length), name).includes("*")),
    );
  };
}

/** Creates no index where there is none. */
async function savedCollections(config: Config): Promise<Collection[]> {
  if (!config.settings["database.url"] && !existsSync(config.paths.data)) return [];
  const { closeWorkspace, openWorkspace } = await import("../store/open.ts");
  const workspace = await openWorkspace(config);
  try {
    return await findCollections(workspace.data);
  } finally {
    await closeWorkspace(workspace);
  }
}
