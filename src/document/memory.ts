/**
 * A memory is a Markdown file whose front matter has the field `brain-memory`. Only the front matter is read for who
 * said it and whether it stands, so that nothing in its text can claim either.
 */

import type { MemoryMark } from "../types.ts";
import { readFrontMatter } from "./front-matter.ts";
import { findSecrets } from "./secrets/find.ts";

export const STATE_FIELD = "brain-memory";

const LONGEST_AGENT = 40;
const LONGEST_TITLE = 60;

export type MemoryFile = { mark: MemoryMark; body: string; field(name: string): string | undefined };

/** One word, so that a client's name for itself cannot pass for more of the mark. */
export function agentName(given: string): string {
  const words = given.match(/[\p{L}\p{N}\p{M}._]+/gu) ?? [];
  return [...words.join("-")].slice(0, LONGEST_AGENT).join("").replace(/-$/, "");
}

/** Null for any other note. A state that cannot be read hides nothing, and an author that cannot be read is the user. */
export function readMemory(text: string): MemoryFile | null {
  const { entries, end } = readFrontMatter(text);
  const field = (name: string): string | undefined => entries.find((each) => each.name === name)?.values[0];
  const written = field(STATE_FIELD)?.toLowerCase();
  if (written === undefined) return null;
  const state = written === "superseded" || written === "retracted" ? written : "current";
  const by = field("said-by")?.toLowerCase() === "agent" ? "agent" : "user";
  const agent = by === "agent" && agentName(field("agent") ?? "");
  return { mark: { state, by, ...(agent && { agent }) }, body: text.slice(end).trim(), field };
}

/** Its first words, so that the title follows an edit. None where the cut might leave half a secret unredacted. */
export function memoryTitle(body: string): string | undefined {
  if (findSecrets(body).length > 0) return undefined;
  const line = /[\p{L}\p{N}].*/u.exec(body)?.[0].trim();
  if (line === undefined || line.length <= LONGEST_TITLE) return line;
  const start = line.slice(0, LONGEST_TITLE).replace(/[\ud800-\udbff]$/, "");
  return `${start.replace(/\s+\S{0,20}$/, "")}…`;
}
