/** The text of an Obsidian vault's templates, which are not indexed. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../../formats/decode.ts";
import { foldersAround, statOf } from "../../origins/identity.ts";
import { templateFolders } from "../../origins/obsidian.ts";
import { wordingOf } from "./fingerprint.ts";

const LARGEST_TEMPLATE = 64 * 1024;

async function shinglesIn(folder: string, isNote: (location: string) => boolean): Promise<number[]> {
  const shingles: number[][] = [];
  try {
    for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
      const location = join(folder, name);
      const stats = name.endsWith(".md") ? statOf(location) : undefined;
      if (stats?.isFile() && stats.size <= LARGEST_TEMPLATE && !isNote(location))
        shingles.push([...wordingOf(await decodeText(readFileSync(location))).shingles]);
    }
  } catch {
    // With no template to go by, the notes that share its text count as copies.
  }
  return shingles.flat();
}

/** Those of the vaults around these notes. `isNote` tells a remembered note that was put among the templates. */
export async function templateShingles(notes: string[], isNote: (location: string) => boolean): Promise<Set<number>> {
  const vaults = [...new Set(notes.flatMap(foldersAround))].filter((folder) => statOf(`${folder}.obsidian`));
  const folders = vaults.flatMap((vault) =>
    templateFolders(vault).flatMap((each) => (each === "/" ? [] : vault + each)),
  );
  return new Set((await Promise.all(folders.map((folder) => shinglesIn(folder, isNote)))).flat());
}
