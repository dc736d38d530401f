/** Which remembered notes and folders a note came from, and by which rules that makes it private. */

import { likeness, unpackHashes } from "./fingerprint.ts";
import type { Memory, Remembered, Seen } from "./remembered.ts";

export function union(...lists: string[][]): string[] {
  return [...new Set(lists.flat())].sort();
}

export function rulesOf(entries: Remembered[], inForce: string[]): string[] {
  return union(...entries.map(({ rules }) => rules)).filter((rule) => inForce.includes(rule));
}

export function isPresent(entry: Remembered | undefined): entry is Remembered & { state: "named" | "followed" } {
  return entry?.state === "named" || entry?.state === "followed";
}

/** The folder around a location that is private for where it came from, with its rules; none once it is lifted. */
export function followedFolder(
  memory: Memory,
  location: string,
  inForce: string[],
): { folder: string; rules: string[] } | null {
  const found = memory.folderAround(
    location,
    // A folder that a rule names needs no memory while it stays, and an open collection may share it by a mask.
    (entry) =>
      (entry.state !== "named" || !location.startsWith(entry.location)) && rulesOf([entry], inForce).length > 0,
  );
  if (!found) return null;
  return { ...found, rules: found.as.some(({ state }) => state === "lifted") ? [] : rulesOf(found.as, inForce) };
}

/** The entry that lets this note go: its own, or that of the name it had. */
export function liftOf(memory: Memory, location: string): Remembered | undefined {
  const own = memory.at(location);
  if (own && own.state !== "left") return own.state === "lifted" ? own : undefined;
  return memory.sameFile(location).find(({ state }) => state === "lifted");
}

/** What a note is or was, by all but its wording. */
export function sourcesOf(memory: Memory, seen: Seen, isGone: (entry: Remembered) => boolean): Remembered[] {
  const own = memory.at(seen.location);
  if (liftOf(memory, seen.location)) return [];
  return [
    ...(isPresent(own) ? [own] : []),
    ...memory.sameFile(seen.location).filter(({ state }) => state !== "lifted"),
    ...memory.sameNote(seen, isGone),
    ...(seen.key ? memory.withKey(seen.key) : memory.sameItems(seen.keys ?? [])),
  ];
}

function isVersionOf({ samples }: Remembered, seen: Seen): boolean {
  return samples.some((packed) => likeness(unpackHashes(packed), seen));
}

/** A note that was let go stays so until another text takes its place. */
export function matchesOf(memory: Memory, seen: Seen): ReturnType<Memory["alike"]> {
  const lift = liftOf(memory, seen.location);
  return lift && (lift.hash === seen.hash || isVersionOf(lift, seen)) ? [] : memory.alike(seen);
}
