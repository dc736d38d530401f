/** What is kept of a forgotten file in order to tell it again: its place, its stamp and fingerprints. */

import { ALL_FORMATS, extensionOf, formatOf } from "../../formats/formats.ts";
import { statOf } from "../../origins/identity.ts";
import { contentHash } from "../../origins/pipeline-version.ts";
import { readContent } from "../../origins/read-file.ts";
import { wordingOf } from "../../privacy/follow/fingerprint.ts";
import { keyOf, type Remembered, type Seen, stampAt } from "../../privacy/follow/remembered.ts";
import type { Workspace } from "../../store/workspace.ts";
import { readDocument } from "../document.ts";
import { walkCollection } from "../walk/walk.ts";

/** An entry's `rules` are the keys of the places that `forget` was given, so that undoing one ends all that came of it. */
export function entryAt(location: string, state: Remembered["state"], rules = [keyOf(location)]): Remembered {
  return { location, state, rules, stamp: stampAt(location), hash: "", samples: [] };
}

export function lineOf(sources: Remembered[]): string[] {
  return [...new Set(sources.flatMap(({ rules }) => rules))];
}

export function filesAt({ config }: Workspace, root: string): string[] {
  if (!statOf(root)?.isDirectory()) return statOf(root) ? [root] : [];
  const whole = { name: "", root, mask: [], exclude: [], formats: ALL_FORMATS, context: "", embed: false };
  try {
    return walkCollection(config, { ...whole, kind: "folder" }, []).files.map(({ path }) => `${root}/${path}`);
  } catch {
    // The folder itself is still remembered.
    return [];
  }
}

/** A format that needs a parser of its own is told by its bytes. */
export async function readSeen({ config }: Workspace, location: string): Promise<Seen | null> {
  try {
    const { bytes, stream } = readContent(location, config.settings);
    const isPlain = !stream && !formatOf(extensionOf(location))?.isolated;
    const wording = isPlain && wordingOf((await readDocument(config, { path: location, bytes })).text);
    return { location, hash: contentHash(bytes), ...(wording || { shingles: new Set(), isBlank: false }) };
  } catch {
    return null;
  }
}
