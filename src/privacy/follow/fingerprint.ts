/** What tells a note again after small edits, without its text: a sample of the hashes of its runs of three words. */

import { readFrontMatter } from "../../document/front-matter.ts";
import { STATE_FIELD } from "../../document/memory.ts";

/** `shingles` are the hashes of its runs of words. Those of a near-empty note tell nothing, so it has none. */
export type Wording = { shingles: Set<number>; isBlank: boolean };

/** The lowest hashes of a note, in order. Two versions of a text keep mostly the same ones. */
export type Sample = Uint32Array;

const SAMPLE_SIZE = 128;
/** Fewer words are what anybody might write. */
const FEWEST_WORDS = 4;
const MOST_IN_STUB = 40;
/** An edit of one word changes three shingles, so half of them outlast an edit of every fifth word. */
const LEAST_SHARE = 0.5;
/** Less than a sentence or two may well stand in another note by chance. */
const SHORTEST_QUOTATION = 12;
/** A mailbox or a book is told by its beginning. */
const MOST_CHARACTERS = 1_000_000;

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const WORD = new RegExp(String.raw`[${UNSPACED}]|[[\p{L}\p{N}\p{M}]--[${UNSPACED}]]+`, "gv");
/** What a form has before it is filled in: headings, labels without a value, placeholders and comments. */
const SCAFFOLD = /^#{1,6} .*|^.{0,80}:[*_ \t]{0,8}$|\{\{.{0,200}?\}\}|<%.{0,200}?%>|<!--.{0,500}?-->/gm;
/** A place that waits to be filled in: a bare bullet or box, or a heading with nothing under it. */
const EMPTY_SLOT = /^[ \t]{0,8}(?:[-*+]|\d\.)(?: \[ \])?[ \t]*$|^(#{1,6}) .*\s*(?:\n\1 |$(?!\s))/gm;
const DATE_OR_TIME = /\d{1,4}([-/.])\d\d?\1\d{1,4}T?|\d\d?(?::\d\d){1,2}/g;
const PROMPT = /^.{0,200}\?[*_ \t]{0,8}$/gm;

function wordsOf(text: string): string[] {
  return text.normalize().toLowerCase().match(WORD) ?? [];
}

/** A figure tells a note where a date does not. Front matter is mostly a template's, so it counts half. */
function saysSomething(fields: string, body: string): boolean {
  const [inFields, inBody] = [fields, body].map((text) => wordsOf(text.replace(DATE_OR_TIME, ""))) as [
    string[],
    string[],
  ];
  const hasFigure = inBody.length > 1 && inBody.some((word) => /\d\d/.test(word));
  return hasFigure || inBody.length + inFields.length / 2 >= FEWEST_WORDS;
}

export function wordingOf(whole: string): Wording {
  const text = whole.slice(0, MOST_CHARACTERS);
  const { entries, end } = readFrontMatter(text);
  const body = text.slice(end);
  const isForm = body.includes("?") && (body.match(EMPTY_SLOT)?.length ?? 0) > 1;
  const written = (isForm ? body.replace(PROMPT, "") : body).replace(SCAFFOLD, "");
  // The fields of a memory are much like any other's, and often longer than its text.
  const isMemory = entries.some(({ name }) => name === STATE_FIELD);
  const fields = isMemory ? "" : entries.flatMap(({ values }) => values).join(" ");
  const words = wordsOf(`${fields} ${written}`);
  const shingles = new Set<number>();
  if (words.length > MOST_IN_STUB || saysSomething(fields, written)) {
    // Runs overhang both ends, so that the first and last words count as much as the others.
    for (let at = -2; at < words.length; at++)
      shingles.add(Bun.hash.xxHash32(`${words[at] ?? ""} ${words[at + 1] ?? ""} ${words[at + 2] ?? ""}`));
  }
  return { shingles, isBlank: words.length === 0 };
}

/** `common` are the shingles that tell no note, such as those of a template. */
export function sampleOf({ shingles }: Wording, common: ReadonlySet<number> = new Set()): Sample {
  return Uint32Array.from([...shingles].filter((hash) => !common.has(hash)))
    .sort()
    .slice(0, SAMPLE_SIZE);
}

export function packHashes(hashes: Iterable<number>): string {
  return new Uint8Array(Uint32Array.from(hashes).buffer).toBase64();
}

export function unpackHashes(packed: string): Sample {
  return new Uint32Array(Uint8Array.fromBase64(packed).buffer);
}

/** `version`: they are one note, but for small edits. `part`: one has most of the other in it, and much else. */
export type Likeness = "version" | "part" | null;

/** How many of a sample's hashes a text has, and what share that is of each. */
function overlap(sample: Sample, { shingles }: Wording, common: ReadonlySet<number>): [number, number, number] {
  const own = sample.filter((hash) => !common.has(hash));
  const shared = own.filter((hash) => shingles.has(hash)).length;
  if (shared < 3) return [0, 0, 0];
  // Only the hashes that the sample could have had can be compared with it.
  const highest = sample.length < SAMPLE_SIZE ? Infinity : sample.at(-1)!;
  let theirs = 0;
  for (const hash of shingles) if (hash <= highest && !common.has(hash)) theirs++;
  return [shared, shared / own.length, shared / theirs];
}

/** Stricter than `likeness`, for where a wrong yes would delete something and nothing is known of templates. */
export function isRevision(sample: Sample, wording: Wording): boolean {
  const [, ofSample, ofText] = overlap(sample, wording, new Set());
  return ofSample >= (1 + LEAST_SHARE) / 2 && ofText >= LEAST_SHARE;
}

export function likeness(sample: Sample, wording: Wording, common: ReadonlySet<number> = new Set()): Likeness {
  const [shared, ofSample, ofText] = overlap(sample, wording, common);
  if (ofSample >= LEAST_SHARE && ofText >= LEAST_SHARE / 2) return "version";
  return Math.max(ofSample, ofText) >= LEAST_SHARE && shared >= SHORTEST_QUOTATION ? "part" : null;
}
