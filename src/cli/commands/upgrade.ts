import { realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import { VERSION } from "../../platform/version.ts";
import { defineCommand } from "../command.ts";
import { expectWords } from "../subcommands.ts";
import { plain } from "../text.ts";

export default defineCommand({
  area: "Set-up",
  summary: "Say how to update this copy of brain. It contacts nothing.",
  usage: [""],
  flags: {},
  examples: ["brain upgrade"],
  async run(words, _flags, { report }) {
    expectWords(words);
    const path = realpathSync(Bun.isStandaloneExecutable ? process.execPath : Bun.main);
    report({ version: VERSION, path, advice: adviceFor(path) }, ({ version, advice }) =>
      plain(`This is brain ${version}, at ${path}.\n${advice} Your indexes, settings and history carry over.`),
    );
  },
});

function adviceFor(path: string): string {
  if (!Bun.isStandaloneExecutable) return "It runs as a package: add the newer tarball or git address with bun add.";
  if (path.includes("/Cellar/")) return "Update it with: brew upgrade brain.";
  const folder = dirname(path);
  if (basename(folder) !== "bin") return "Replace that file with a newer release or build.";
  return `Run the newer release's install.sh with BRAIN_PREFIX=${dirname(folder)}.`;
}
