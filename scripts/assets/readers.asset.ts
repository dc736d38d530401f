/** What the readers of source code and PDF load at run time: tree-sitter's grammars, and PDF's character maps. */
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { CMAPS_ASSET, cmapFolder } from "../../src/formats/pdf/cmaps.ts";
import { PACKAGE_FILES } from "../../src/formats/support/package-file.ts";

export default async function writeReaderFiles(folder: string): Promise<void> {
  for (const [name, path] of Object.entries(PACKAGE_FILES)) {
    copyFileSync(Bun.resolveSync(path, import.meta.dir), join(folder, name));
  }
  const cmaps = readdirSync(cmapFolder())
    .sort()
    .map((name) => [name, readFileSync(join(cmapFolder(), name))]);
  await Bun.write(
    join(folder, CMAPS_ASSET),
    zipSync(Object.fromEntries(cmaps), { level: 0, mtime: "2000-01-01T12:00" }),
  );
}
