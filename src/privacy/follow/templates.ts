/** Tells the text that different notes share, such as a template's, from the text that copies of one note share. */

import { basename, dirname } from "node:path";
import type { Wording } from "./fingerprint.ts";

export type Witness = Wording & { location: string; hash: string };

/** As many shingles as one word of its own gives a note. */
const LEAST_OWN = 3;
/** Two notes that share more than this are more likely two drafts, so a third must have it too. */
const LONGEST_FORM = 150;

/** As Dropbox, Nextcloud, Syncthing, Google Drive and Obsidian write it. */
const CONFLICT = /conflicted|conflict\W*(?:\d|$)|sync-conflict/i;

function stemOf(location: string): string {
  return basename(location)
    .replace(/(?<=.)\.\w{1,8}$/, "")
    .toLowerCase();
}

/** What a name adds to another's, as `a copy.md` and `a (1).md` do to `a.md`; undefined when it is no such name. */
function addition(original: string, location: string): string | undefined {
  const [stem, longer] = [stemOf(original), stemOf(location)];
  const rest = longer.slice(stem.length);
  return longer.startsWith(stem) && !/^[\p{L}\p{N}]/u.test(rest) ? rest : undefined;
}

/** How a file beside a note is named after it. A sync tool's `conflict` is that note, whatever its text has become. */
export function kinship(original: string, location: string): "conflict" | "copy" | null {
  const rest = dirname(original) === dirname(location) ? addition(original, location) : undefined;
  return rest === undefined ? null : CONFLICT.test(rest) ? "conflict" : "copy";
}

export function isTemplate(path: string): boolean {
  return /(?:^|[^\p{L}])templates?(?:$|[^\p{L}])/iu.test(path);
}

/** One of each set of notes that their bytes or their names show to be copies. */
function distinct(notes: Witness[]): Witness[] {
  const [hashes, stems] = [new Set<string>(), new Set<string>()];
  return notes
    .toSorted((a, b) => stemOf(a.location).length - stemOf(b.location).length)
    .filter(({ location, hash }) => {
      const stem = `${dirname(location)}/${stemOf(location)}`;
      const starts = [...stem.matchAll(/[^\p{L}\p{N}]/gu)].map(({ index }) => stem.slice(0, index));
      const isCopy = hashes.has(hash) || starts.some((start) => stems.has(start));
      hashes.add(hash);
      stems.add(stem);
      return !isCopy;
    });
}

/**
 * The shingles that at least `least` of these notes have, counting only notes that also say something that no other does.
 * Versions of one note do not: the original has nothing that its copies lack.
 */
export function formOf(witnesses: Witness[], least: number, leastOwn = LEAST_OWN): Set<number> {
  const notes = distinct(witnesses);
  const holders = new Map<number, number>();
  for (const { shingles } of notes) for (const hash of shingles) holders.set(hash, (holders.get(hash) ?? 0) + 1);
  const votes = new Map<number, number>();
  for (const { shingles } of notes) {
    const shared = [...shingles].filter((hash) => holders.get(hash)! > 1);
    if (shingles.size - shared.length < leastOwn) continue;
    const vote = shared.length > LONGEST_FORM ? least / (least + 0.5) : 1;
    for (const hash of shared) votes.set(hash, (votes.get(hash) ?? 0) + vote);
  }
  return new Set([...votes].flatMap(([hash, count]) => (count >= least ? hash : [])));
}
