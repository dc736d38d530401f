/** Sums up what a collection's rules and formats leave out, so that nobody has to find that out by a failed search. */

import { ALL_FORMATS, extensionOf, READ_BY_OCR, UNREAD_FORMATS } from "../formats/formats.ts";
import { peek } from "../formats/sniff.ts";
import { type Collection, locationOf } from "../store/collections.ts";
import { indexedBy } from "./indexed-by.ts";
import type { Listing } from "./walk/walk.ts";

export type LeftOutKind = {
  collection: string;
  /** `new-format` waits for `allFormats`, `picture` for `ocr`, and `text` for a mask. `rule` is an ignore rule. */
  code: "new-format" | "picture" | "text" | "mask" | "unknown-format" | "rule";
  /** It follows "Left out 3 files". */
  reason: string;
  count: number;
  /** How many of each extension, such as `.log`, commonest first. A whole folder counts as one `folder`. */
  kinds: Record<string, number>;
  /** How to include them. */
  fix: string;
  /** For `text`: the mask that takes them together with all that is read now. */
  mask?: string[];
};

type Code = LeftOutKind["code"];

const REASONS: Record<Code, string> = {
  "new-format": "that brain can now read, once you agree",
  picture: "as pictures",
  text: "as code, logs or data",
  mask: "outside the mask",
  "unknown-format": "for want of a reader",
  rule: "as hidden or ignored",
};
/** Nobody misses these. */
const LITTER =
  /(?:^|\/)(?:\.(?:git|obsidian|trash|DS_Store|\w+ignore|gitattributes)\/?|thumbs\.db|desktop\.ini|~\$[^/]*)$/i;
const ATTACHMENTS = "attachments of .eml";
const MOST_GLOBS = 12;

export function leftOutKinds(collection: Collection, { files, leftOut }: Listing): LeftOutKind[] {
  const wouldRead = indexedBy({ ...collection, mask: [], formats: ALL_FORMATS });
  const isText = new Map<string, boolean>();
  const codeOf = (path: string, rule: string): Code | undefined => {
    if (LITTER.test(path)) return undefined;
    if (rule !== "mask") return /^(?:hidden|ignored|tooling|obsidian)$/.test(rule) ? "rule" : undefined;
    if (collection.mask.length > 0) return "mask";
    if (wouldRead(path)) return "new-format";
    if (READ_BY_OCR.test(path)) return "picture";
    // One file of each extension speaks for all.
    const extension = extensionOf(path);
    if (!isText.has(extension)) isText.set(extension, looksLikeText(locationOf(collection, path)!));
    return extension && isText.get(extension) && !UNREAD_FORMATS.has(extension) ? "text" : "unknown-format";
  };
  const found = leftOut.map(({ path, code }) => ({ code: codeOf(path, code), kind: kindOf(path) }));
  for (const { path } of collection.formats.includes("attachments") ? [] : files)
    if (extensionOf(path) === "eml") found.push({ code: "new-format", kind: ATTACHMENTS });
  const groups = Map.groupBy(found, ({ code }) => code);
  return (Object.keys(REASONS) as Code[]).flatMap((code) => {
    const own = groups.get(code);
    if (!own) return [];
    const kinds = tally(own.map(({ kind }) => kind));
    const globs = [
      ...Object.keys(kinds).slice(0, MOST_GLOBS),
      ...Object.keys(tally(files.map(({ path }) => kindOf(path)))),
    ];
    const mask =
      code === "text" ? [...new Set(globs)].flatMap((kind) => (kind[0] === "." ? `*${kind}` : [])) : undefined;
    const fix = fixOf(code, collection, Object.keys(kinds), mask);
    return { collection: collection.name, code, reason: REASONS[code], count: own.length, kinds, fix, mask };
  });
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

function fixOf(code: Code, { root, formats }: Collection, kinds: string[], mask: string[] = []): string {
  const add = `brain add ${quoted(root!)}`;
  if (code === "new-format") return `${add} --all-formats`;
  if (code === "picture") return `${add} --ocr${formats.includes("pictures") ? "" : " --all-formats"}`;
  if (code === "text") return `${add} --mask ${quoted(mask.join(","))}`;
  if (code === "mask") return "add the folder again with a wider --mask";
  if (code === "rule") return "!PATTERN in a .brainignore; brain files --skipped lists them";
  return kinds
    .flatMap((kind) => (UNREAD_FORMATS.has(kind.slice(1)) ? `for ${kind}, ${UNREAD_FORMATS.get(kind.slice(1))}` : []))
    .join("; ");
}

/** As a shell takes it. */
function quoted(word: string): string {
  return /^[\w./-]+$/.test(word)
    ? word
    : /^[\w.,* /-]+$/.test(word)
      ? `"${word}"`
      : `'${word.replaceAll("'", "'\\''")}'`;
}

function looksLikeText(location: string): boolean {
  const opening = peek(location);
  return opening !== undefined && (!opening.includes(0) || (opening[0] === 0xff && opening[1] === 0xfe));
}
