/** Which files and folders of a collection are left out, and why. */

import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { BrainError, errorCode, errorMessage } from "../../errors.ts";
import { cleanText } from "../../formats/decode.ts";
import { vaultRule } from "../../origins/obsidian.ts";
import { maskMatcher } from "../../platform/glob.ts";
import { inside } from "../../platform/real-path.ts";
import type { Config } from "../../settings/config.ts";
import type { Collection } from "../../store/collections.ts";
import { indexedBy } from "../indexed-by.ts";
import { gitIgnoresCase, parentsOf } from "./parents.ts";
import type { Rule, Why } from "./rule.ts";

/** Weakest first. */
const IGNORE_FILES = [".gitignore", ".brainignore"];
const TOOL_FOLDERS = new Set([
  ...["node_modules", "bower_components", "__pycache__", "site-packages", "venv", "__MACOSX"],
  ...["$RECYCLE.BIN", "System Volume Information", "lost+found", "@eaDir"],
]);

/** One test settles most files, and a search without a host puts it to every one. */
const MAY_BE_LEFT_OUT = /^[.~]|\.excalidraw\.md$/;

export const defaultRule: Rule = (path, name) => {
  if (path[path.length - 1] !== "/" && !MAY_BE_LEFT_OUT.test(name)) return undefined;
  if (name.startsWith(".")) return { code: "hidden", reason: "is hidden" };
  if (path.endsWith("/")) {
    const isTools = TOOL_FOLDERS.has(name) || path.endsWith("logseq/bak/");
    return isTools ? { code: "tooling", reason: "contains a program's own files" } : undefined;
  }
  if (name.startsWith("~$")) return { code: "tooling", reason: "is an editor's lock file" };
  return name.endsWith(".excalidraw.md") ? { code: "obsidian", reason: "is a drawing" } : undefined;
};

/** The rules that a folder's own files lay down for all that is under it, strongest first. */
export function folderRules(
  absolute: string,
  prefix: string,
  has: (name: string) => boolean,
  shownAs = prefix,
): Rule[] {
  const rules: Rule[] = [];
  if (has(".obsidian")) {
    const reasonFor = vaultRule(absolute);
    rules.push((path) => {
      const reason = reasonFor(path.slice(prefix.length));
      return reason ? { code: "obsidian", reason } : undefined;
    });
  }
  for (const file of IGNORE_FILES.filter(has)) {
    const why = { code: "ignored", reason: `is listed in ${shownAs}${file}` };
    // `!.env.example` in a .gitignore speaks to git; only .brainignore brings back what brain leaves out by itself.
    const keepsDefaults = file === ".gitignore";
    const rule = patternRule(readPatterns(join(absolute, file)), prefix, why, gitIgnoresCase(absolute));
    rules.unshift((path, name) => {
      const verdict = rule(path, name);
      return verdict === "keep" && keepsDefaults ? (defaultRule(path, name) ?? verdict) : verdict;
    });
  }
  return rules;
}

function readPatterns(file: string): string[] {
  try {
    const bytes = readFileSync(file);
    return cleanText(bytes.toString(bytes[0] === 0xff ? "utf16le" : "utf8")).split("\n");
  } catch (cause) {
    if (errorCode(cause) === "EISDIR") return [];
    // To go on without it would index the very notes that it keeps out.
    const message = `${file} cannot be read (${errorCode(cause) ?? errorMessage(cause)}), so what it leaves out is not known.`;
    throw new BrainError("bad-ignore-file", { message, fix: "check its permissions, or where it links to", cause });
  }
}

function patternRule(patterns: string[], prefix: string, why: Why, ignorecase = false): Rule {
  // Most folders have no patterns, and every search without a host comes through here.
  const ignore: typeof import("ignore") = require("ignore");
  const matcher = ignore({ ignorecase, allowRelativePaths: true }).add(patterns.map((each) => each.normalize()));
  return (path) => {
    const { ignored, unignored } = matcher.test(path.slice(prefix.length).normalize());
    return ignored ? why : unignored ? "keep" : undefined;
  };
}

/** The rules of the folders around the root, but for one that would leave out all of it, which the user has asked for. */
export function parentRules(realRoot: string): Rule[] {
  return parentsOf(realRoot).flatMap(({ folder, has }) => {
    const below = `${relative(folder, realRoot)}/`;
    return folderRules(folder, "", has, `${relative(realRoot, folder)}/`)
      .filter((rule) => typeof rule(`${below}\0`, "") !== "object" && typeof rule(below, "") !== "object")
      .map(
        (rule): Rule =>
          (path, name) =>
            rule(below + path, name),
      );
  });
}

/** Exclusions are globs like a mask's. They also take the `!` and the leading and closing `/` of a `.gitignore`. */
function exclusionRule(patterns: string[]): Rule {
  const why = { code: "excluded", reason: "is excluded from the collection" };
  const asIgnoreFile = patternRule(patterns, "", why);
  const matches = maskMatcher(
    patterns.filter((pattern) => !/^[!#/]/.test(pattern)).map((each) => each.replace(/\/$/, "/**")),
  );
  return (path, name) => asIgnoreFile(path, name) ?? (matches(path.replace(/\/$/, "")) ? why : undefined);
}

/** The rules that no file in the collection can overrule. */
export function collectionRules(config: Config, collection: Collection, all: Collection[], realRoot: string): Rule[] {
  const rules: Rule[] = [];
  if (collection.exclude.length > 0) {
    rules.push(exclusionRule(collection.exclude));
  }
  const { home, history, models } = config.paths;
  const ownFolders = [home, history, models].flatMap((folder) => inside(realRoot, folder) || []);
  if (ownFolders.length > 0) {
    const why = { code: "generated", reason: "contains brain's own files" };
    rules.push((path) => (path.endsWith("/") && ownFolders.includes(path.slice(0, -1)) ? why : undefined));
  }
  return [...rules, ...ownerRules(collection, all, realRoot)];
}

/** Leave out what belongs to those of `all` that lie inside the collection. */
export function ownerRules(collection: Collection, all: Collection[], realRoot: string): Rule[] {
  const rules: Rule[] = [];
  for (const other of all) {
    const place = other.kind === "folder" || other.kind === "file" ? inside(realRoot, other.root!) : undefined;
    if (place === undefined || (place === "" && other.name >= collection.name)) continue;
    rules.push(ownerRule(other, place));
  }
  return rules;
}

/** A file that two collections reach belongs to the inner one, so that it gives one hit and has one privacy. */
function ownerRule(owner: Collection, place: string): Rule {
  const why = { code: "other-collection", reason: `belongs to the collection "${owner.name}"` };
  if (owner.kind === "file") return (path) => (path === place ? why : undefined);
  const prefix = place && `${place}/`;
  const matches = indexedBy(owner);
  return (path) =>
    !path.endsWith("/") && path.startsWith(prefix) && matches(path.slice(prefix.length)) ? why : undefined;
}
