/** Sums up what a collection's rules and formats leave out, so that nobody has to find that out by a failed search. */

import { basename, dirname } from "node:path";
import {
  ALL_FORMATS,
  extensionOf,
  isSourceCode,
  MAILDIR,
  READ_BY_OCR,
  SLACK_DAY,
  UNREAD_FORMATS,
} from "../formats/formats.ts";
import { isNamedAsKeys, opensAsKeys } from "../formats/key-files.ts";
import { SLACK_LIST } from "../formats/messengers/slack-lists.ts";
import { peek } from "../formats/sniff.ts";
import { maskMatcher } from "../platform/glob.ts";
import { shellWord } from "../platform/shell.ts";
import { type Collection, locationOf } from "../store/collections.ts";
import { indexedBy } from "./indexed-by.ts";
import type { Listing } from "./walk/walk.ts";

export type LeftOutKind = {
  collection: string;
  /**
   * `new-format` waits for `allFormats`, `picture` for `ocr`, and `text` for a mask. `rule` is an ignore rule. `keys` are
   * files of keys or passwords, and have no fix.
   */
  code: "new-format" | "picture" | "text" | "mask" | "unknown-format" | "rule" | "keys";
  /** It follows "Left out 3 files". */
  reason: string;
  count: number;
  /** How many of each extension, such as `.log`, commonest first. A whole folder counts as one `folder`. */
  kinds: Record<string, number>;
  /** How to include them. */
  fix: string;
  /** For `text`: the mask that takes them together with all that is read now. */
  mask?: string[];
  /** With `mask`, where it would also take files of keys: the exclusions that keep those out too. */
  exclude?: string[];
};

type Code = LeftOutKind["code"];

const REASONS: Record<Code, string> = {
  "new-format": "that brain can now read, once you agree",
  picture: "as pictures",
  text: "as code, logs or data",
  mask: "outside the mask",
  "unknown-format": "in a format that brain cannot read",
  rule: "as hidden or ignored",
  keys: "as keys or passwords",
};
/** Nobody misses these. Thunderbird keeps an `.msf` summary beside each mailbox, and its state in `.dat` files. */
const LITTER =
  /\.msf$|(?:^|\/)(?:(?:msgFilterRules|popstate)\.dat|\.(?:git|obsidian|trash|DS_Store|\w+ignore|gitattributes)\/?|thumbs\.db|desktop\.ini|~\$[^/]*)$/i;
const ATTACHMENTS = "attachments of .eml";
const MOST_GLOBS = 12;
/** So many files are opened to look for keys. The rest go by their names. */
const MOST_OPENED = 2000;

export function leftOutKinds(collection: Collection, { files, leftOut }: Listing): LeftOutKind[] {
  const wouldRead = indexedBy({ ...collection, mask: [], formats: ALL_FORMATS });
  const isText = new Map<string, boolean>();
  // The lists of Slack's export are read with its days.
  const days = [...files, ...leftOut].filter(({ path }) => SLACK_DAY.test(path) && wouldRead(path));
  const slackFolders = new Set(days.map(({ path }) => dirname(dirname(path))));
  let opened = 0;
  const hasKeys = (path: string, mayOpen: boolean): boolean => {
    if (path.endsWith("/") || isSourceCode(extensionOf(path)) || wouldRead(path)) return false;
    if (isNamedAsKeys(path)) return true;
    return mayOpen && opened++ < MOST_OPENED && opensAsKeys(peek(locationOf(collection, path)!)?.toString() ?? "");
  };
  const codeOf = (path: string, rule: string): Code | undefined => {
    if (LITTER.test(path) || (SLACK_LIST.test(path) && slackFolders.has(dirname(path)))) return undefined;
    if (/^(?:mask|hidden|ignored)$/.test(rule) && !READ_BY_OCR.test(path) && hasKeys(path, false)) return "keys";
    if (rule !== "mask") return /^(?:hidden|ignored|tooling|obsidian)$/.test(rule) ? "rule" : undefined;
    if (collection.mask.length > 0) return "mask";
    if (wouldRead(path)) return "new-format";
    if (READ_BY_OCR.test(path)) return "picture";
    // One file of each extension speaks for all.
    const extension = extensionOf(path);
    if (!isText.has(extension)) isText.set(extension, looksLikeText(locationOf(collection, path)!));
    if (!extension || !isText.get(extension) || UNREAD_FORMATS.has(extension)) return "unknown-format";
    return hasKeys(path, true) ? "keys" : "text";
  };
  const found = leftOut.map(({ path, code }) => ({ path, code: codeOf(path, code), kind: kindOf(path) }));
  const unmasked = new Set(leftOut.flatMap(({ path, code }) => (code === "mask" ? path : [])));
  for (const { path } of collection.formats.includes("attachments") ? [] : files)
    if (extensionOf(path) === "eml") found.push({ path, code: "new-format", kind: ATTACHMENTS });
  const groups = Map.groupBy(found, ({ code }) => code);
  return (Object.keys(REASONS) as Code[]).flatMap((code) => {
    const own = groups.get(code);
    if (!own) return [];
    const kinds = tally(own.map(({ kind }) => kind));
    const mask = code === "text" ? maskWith(Object.keys(kinds).slice(0, MOST_GLOBS), files) : undefined;
    const isTaken = maskMatcher(mask ?? []);
    const keys = (groups.get("keys") ?? []).filter(({ path }) => unmasked.has(path) && isTaken(path));
    const exclude = keys.length > 0 ? [...collection.exclude, ...keys.map(({ path }) => patternFor(path))] : undefined;
    const fix = fixOf(code, collection, Object.keys(kinds), { mask, exclude });
    return { collection: collection.name, code, reason: REASONS[code], count: own.length, kinds, fix, mask, exclude };
  });
}

/** A mask takes the place of the formats, so it names all that is read now, also mail that has no extension. */
function maskWith(kinds: string[], files: Listing["files"]): string[] {
  const globs = files.map(({ path }) => {
    const extension = extensionOf(path);
    if (extension === MAILDIR)
      return /(?:^|\/)(?:cur|new)\/[^/]+$/.test(path) ? "**/{cur,new}/[0-9]*" : "[0-9]*{:,;,!}2?*";
    return extension ? `*.${extension}` : patternFor(basename(path)).slice(1);
  });
  return [...new Set([...kinds.map((kind) => `*${kind}`), ...Object.keys(tally(globs))])];
}

function kindOf(path: string): string {
  return path.endsWith("/") ? "folder" : extensionOf(path) ? `.${extensionOf(path)}` : "without extension";
}

function tally(kinds: string[]): Record<string, number> {
  const groups = [...Map.groupBy(kinds, (kind) => kind)].sort(
    ([a, some], [b, others]) => others.length - some.length || (a < b ? -1 : 1),
  );
  return Object.fromEntries(groups.map(([kind, { length }]) => [kind, length]));
}

function fixOf(
  code: Code,
  { root, formats }: Collection,
  kinds: string[],
  { mask = [], exclude = [] }: Pick<LeftOutKind, "mask" | "exclude">,
): string {
  if (code === "keys") return "";
  const add = `brain add ${shellWord(root!)}`;
  if (code === "new-format") return `${add} --all-formats`;
  if (code === "picture") return `${add} --ocr${formats.includes("pictures") ? "" : " --all-formats"}`;
  if (code === "text")
    return [`${add} --mask ${shellWord(mask.join(","))}`, ...exclude.map(shellWord)].join(" --exclude ");
  if (code === "mask") return "add the folder again with a wider --mask";
  if (code === "rule") return "!PATTERN in a .brainignore; brain files --skipped lists them";
  return kinds
    .flatMap((kind) => (UNREAD_FORMATS.has(kind.slice(1)) ? `for ${kind}, ${UNREAD_FORMATS.get(kind.slice(1))}` : []))
    .join("; ");
}

/** The ignore rule for one file. A comma would part it into two, so like a glob's own signs it becomes `?`. */
function patternFor(path: string): string {
  return `/${path.replace(/[,*[\]{}\\]/g, "?")}`;
}

function looksLikeText(location: string): boolean {
  const opening = peek(location);
  return opening !== undefined && (!opening.includes(0) || (opening[0] === 0xff && opening[1] === 0xfe));
}
