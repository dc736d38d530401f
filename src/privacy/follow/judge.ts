/** Finds the notes and folders that came from a private place. */

import { learnTemplates } from "./learn-templates.ts";
import { followedFolder, isPresent, liftOf, matchesOf, rulesOf, sourcesOf, union } from "./lineage.ts";
import { movedFolders, type Remembered, type Seen } from "./remembered.ts";
import { type Note, type Round, remember, rememberFolder } from "./round.ts";
import { withWording } from "./wordings.ts";

/** Remembers those of these notes that came from a private place, and returns where they came from. */
export async function judge(round: Round, fresh: Note[]): Promise<{ from: string; to: string }[]> {
  const { store, memory, inForce, vacated } = round;
  const pairs: { from: string; to: string }[] = [];
  const [doubtful, contested] = [[] as Note[], new Set<number>()];
  const settle = (note: Note & Seen, sources: Remembered[], more: string[] = []): boolean => {
    const rules = union(rulesOf(sources, inForce), more);
    if (rules.length === 0) return false;
    remember(round, note, note.rules.length > 0 ? "named" : "followed", rules);
    for (const { location } of sources) pairs.push({ from: location, to: note.location });
    return true;
  };
  for await (const note of withWording(store, fresh)) {
    const lift = liftOf(memory, note.location);
    const folder = lift ? null : followedFolder(memory, note.location, inForce);
    if (folder?.rules.length) rememberFolder(memory, folder.folder, "followed", folder.rules);
    const sources = sourcesOf(memory, note, ({ location }) => vacated.has(location));
    if (settle(note, sources, folder?.rules) || note.rules.length > 0) continue;
    const matches = matchesOf(memory, note).filter(({ source }) => rulesOf([source], inForce).length > 0);
    for (const { sample } of matches) for (const hash of sample) contested.add(hash);
    if (matches.length > 0) doubtful.push(note);
    else if (lift) remember(round, note, "lifted", lift.rules);
  }
  if (doubtful.length > 0) await learnTemplates(round, contested);
  for await (const note of withWording(store, doubtful))
    settle(
      note,
      matchesOf(memory, note).map(({ source }) => source),
    );
  return pairs;
}

/** A folder that had open notes before private ones were moved into it is not the private folder. */
export function adoptFolders(round: Round, pairs: { from: string; to: string }[]): Note[] {
  const { memory, notes, inForce, earlier } = round;
  return movedFolders(memory, pairs).flatMap(({ from, to, notes: moved }) => {
    const others = notes.filter(({ location }) => location.startsWith(to) && !isPresent(memory.at(location)));
    const isNew = earlier.wholeAt > 0 ? others.every(({ id }) => id > earlier.wholeAt) : others.length < moved;
    const old = memory.at(to);
    if (!isNew || (old && old.state !== "left") || from.location.startsWith(to)) return [];
    rememberFolder(memory, to, "followed", rulesOf([from], inForce));
    return others;
  });
}
