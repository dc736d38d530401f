import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { proposeFiling } from "../../src/curate/propose.ts";
import { updateIndex } from "../../src/indexing/update.ts";
import { vault } from "../graph/vault.ts";
import { SHARED } from "../support/sandbox.ts";

/** Takes each note of three folders out of a copy of the sample vault and files it again, then files a copy of it. */
export async function refile(embed: boolean) {
  await using box = await vault({});
  cpSync(join(SHARED, "vaults/kepano-obsidian"), box.notes, { recursive: true });
  const trials: { folder: string; file: string; chosen: string | undefined; action: string; copy: string }[] = [];
  for (const folder of ["Categories", "References", "Notes"]) {
    for (const file of readdirSync(join(box.notes, folder))) {
      const location = join(box.notes, folder, file);
      const text = { text: readFileSync(location, "utf8"), name: file.replace(/\.md$/, "") };
      rmSync(location);
      await updateIndex(box.workspace, { embed });
      const { folders, action } = await proposeFiling(box.workspace, text);
      writeFileSync(location, text.text);
      const copy = await proposeFiling(box.workspace, { text: text.text });
      trials.push({ folder, file, chosen: folders[0]?.folder, action, copy: copy.action });
    }
  }
  return trials;
}
