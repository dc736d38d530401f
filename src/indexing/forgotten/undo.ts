/** Takes notes out of the memory of forgotten ones. */

import { isAt, isFolder, keyOf, Memory, type Remembered, rememberedTable } from "../../privacy/follow/remembered.ts";
import type { Workspace } from "../../store/workspace.ts";
import { lineOf } from "./entries.ts";

/**
 * Ends the forgetting of what is at a place, under every name that it has had. Returns those places; none when nothing
 * there is forgotten. `within` is a forgotten folder around it, which would go on keeping it out.
 */
export async function dropForgotten(
  { data }: Workspace,
  place: string,
): Promise<{ places: string[]; within?: string }> {
  const memory = await Memory.read(data, "forgotten");
  const within = memory.folderAround(place, () => true)?.folder;
  if (within) return { places: [], within };
  const ofLine = (sources: Remembered[]): Remembered[] => {
    const line = new Set(lineOf(sources));
    return memory.entries.filter(({ rules }) => rules.some((rule) => line.has(rule)));
  };
  const named = ofLine([...memory.entries.filter(({ location }) => isAt(place, location)), ...memory.sameFile(place)]);
  const folders = named.filter(isFolder).map(({ location }) => location);
  const inner = memory.entries.filter(({ location }) => folders.some((folder) => isAt(folder, location)));
  const places = ofLine([...named, ...inner]).map(({ location }) => location);
  for (const location of places) await rememberedTable(data, "forgotten").delete(keyOf(location));
  return { places };
}
