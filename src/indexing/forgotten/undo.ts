/** Takes notes out of the memory of forgotten ones. */

import { statOf } from "../../origins/identity.ts";
import { isAt, isFolder, keyOf, Memory, type Remembered, rememberedTable } from "../../privacy/follow/remembered.ts";
import type { Workspace } from "../../store/workspace.ts";
import { entryAt, filesAt, lineOf } from "./entries.ts";

/** What `forget` was given, under every name that it has had, with all its copies. */
function withAllNames(memory: Memory, originals: Remembered[]): Remembered[] {
  const ofLine = (sources: Remembered[]): Remembered[] => {
    const line = new Set(lineOf(sources));
    return memory.entries.filter(({ rules }) => rules.some((rule) => line.has(rule)));
  };
  const named = ofLine(originals);
  const folders = named.filter(isFolder).map(({ location }) => location);
  return ofLine([...named, ...memory.entries.filter(({ location }) => folders.some((each) => isAt(each, location)))]);
}

/**
 * Ends the forgetting of what is at a place. A copy, or a note that was taken for one, is let in by itself, and the note
 * that was forgotten stays so. Returns the places; none when nothing there is forgotten. `within` is a forgotten folder
 * around it, which would go on keeping it out.
 */
export async function dropForgotten(
  workspace: Workspace,
  place: string,
): Promise<{ places: string[]; within?: string }> {
  const { data } = workspace;
  const memory = await Memory.read(data, "forgotten");
  const within = memory.folderAround(place, () => true)?.folder;
  if (within) return { places: [], within };
  const here = memory.entries.filter(({ location }) => isAt(place, location));
  const originals = [
    ...here,
    ...[place, ...here.map(({ location }) => location)].flatMap((each) => memory.sameFile(each)),
  ];
  const ended = new Set(
    withAllNames(
      memory,
      originals.filter(({ state }) => state === "named"),
    ),
  );
  const copies = here.filter((each) => each.state === "followed" && !ended.has(each) && statOf(each.location));
  const lifted = copies.flatMap(({ location, rules }) =>
    filesAt(workspace, location.replace(/\/$/, "")).map((file) => entryAt(file, "lifted", rules)),
  );
  const earlier = [...copies, ...lifted].flatMap(({ location }) => memory.sameFile(location));
  const gone = [...ended, ...copies, ...earlier.filter(({ state }) => state !== "named")];
  for (const { location } of gone) await rememberedTable(data, "forgotten").delete(keyOf(location));
  for (const entry of lifted) memory.set(entry);
  await memory.write(data, "forgotten");
  return { places: gone.map(({ location }) => location) };
}
