/** How a memory is marked for a reader. The web page uses this too, so it needs nothing of Bun. */

import type { MemoryMark } from "../types.ts";

type Marked = { memory?: MemoryMark };

/** "memory from the user", or "superseded memory from agent codex". Empty for any other note. */
export function memoryWords({ memory }: Marked): string {
  if (!memory) return "";
  const { state, by, agent } = memory;
  const who = by === "user" ? "the user" : agent ? `agent ${agent}` : "an agent";
  return `${state === "current" ? "" : `${state} `}memory from ${who}`;
}

/** The same, to follow a note's name. */
export function memorySuffix(note: Marked): string {
  return note.memory ? ` (${memoryWords(note)})` : "";
}

/** To be spread into a result that names the note. */
export function memoryField({ memory }: Marked): Marked {
  return memory ? { memory } : {};
}
