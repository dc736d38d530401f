/** Tells the text that different notes share, such as a template's, from the text that copies of one note share. */

import { basename, dirname } from "node:path";
import type { Wording } from "./fingerprint.ts";

export type Witness = Wording & { location: string; hash: string };

/** How many shingles of its own a note gets from so many words in a row. */
export const OWN = { word: 3, phrase: 5, sentence: 8, paragraph: 15 };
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

/** A form is filled in at one place, or all over. A few words changed here and there make a draft, and count as one. */
function entryOf(shingles: Set<number>, isOwn: (hash: number) => boolean): number {
  let [own, run, longest] = [0, 0, 0];
  for (const hash of shingles) {
    run = isOwn(hash) ? run + 1 : 0;
    own += Math.min(run, 1);
    longest = Math.max(longest, run);
  }
  return 2 * own >= shingles.size ? own : longest;
}

/**
 * The shingles that at least `least` of these notes have, counting only notes that also say something that no other does.
 * Versions of one note do not: the original has nothing that its copies lack.
 */
export function formOf(witnesses: Witness[], least: number, leastOwn: number): Set<number> {
  const notes = distinct(witnesses);
  const holders = new Map<number, number>();
  for (const { shingles } of notes) for (const hash of shingles) holders.set(hash, (holders.get(hash) ?? 0) + 1);
  const votes = new Map<number, number>();
  for (const { shingles } of notes) {
    const shared = [...shingles].filter((hash) => holders.get(hash)! > 1);
    if (entryOf(shingles, (hash) => holders.get(hash) === 1) < leastOwn) continue;
    const vote = shared.length > LONGEST_FORM ? least / (least + 0.5) : 1;
    for (const hash of shared) votes.set(hash, (votes.get(hash) ?? 0) + vote);
  }
  return new Set([...votes].flatMap(([hash, count]) => (count >= least ? hash : [])));
}

/** The less that notes differ, the more of them it takes to show a form. */
export function formOfMany(witnesses: Witness[]): Set<number> {
  return formOf(witnesses, 3, OWN.phrase).union(formOf(witnesses, 5, OWN.word));
}

/** For notes that are all private, or all forgotten: none of them is a copy that has got out, so two may be enough. */
export function formAmong(witnesses: Witness[]): Set<number> {
  return formOf(witnesses, 2, OWN.sentence).union(formOfMany(witnesses));
}
