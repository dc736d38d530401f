/** Writes docs/commands.md from the commands: `bun scripts/write-reference.ts`. */
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { Catalogue } from "../src/cli/command.ts";
import { renderReference } from "../src/cli/reference.ts";

const COMMANDS = join(import.meta.dir, "../src/cli/commands");
export const REFERENCE = join(import.meta.dir, "../docs/commands.md");

export const catalogue: Catalogue = {
  names: readdirSync(COMMANDS)
    .map((file) => basename(file, ".ts"))
    .sort(),
  load: async (name) => (await import(join(COMMANDS, `${name}.ts`))).default,
};

if (import.meta.main) await Bun.write(REFERENCE, await renderReference(catalogue));
