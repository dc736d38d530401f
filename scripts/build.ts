/** Compiles the binary: `bun scripts/build.ts [--outfile FILE]`. */
import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { $ } from "bun";
import type { AssetWriter, Target } from "./assets/asset.ts";
import { platformPackage } from "./platform-package.ts";

const ROOT = resolve(import.meta.dir, "..");
export const THIS_TARGET = `${process.platform}-${process.arch}` as Target;

function filesMatching(pattern: string): string[] {
  return [...new Bun.Glob(pattern).scanSync(ROOT)].sort().map((path) => join(ROOT, path));
}

/** Another platform's binary starts from that platform's own Bun, of this very version, since it must read our bytecode. */
async function crossFlags(target: Target): Promise<string[]> {
  if (target === THIS_TARGET) return [];
  const runtime = await platformPackage(`@oven/bun-${target.replace("arm64", "aarch64")}`, Bun.version, target);
  return [`--target=bun-${target}`, `--compile-executable-path=${join(runtime, "bin/bun")}`];
}

/** Leaves in `stage` what went in: the embedded files in `assets/`, and the bundler's `meta.json`. */
export async function build(target: Target, outfile: string, stage: string): Promise<void> {
  await mkdir(join(stage, "assets"), { recursive: true });
  for (const path of filesMatching("scripts/assets/*.asset.ts")) {
    const { default: write }: { default: AssetWriter } = await import(path);
    await write(join(stage, "assets"), target);
  }
  const commands = filesMatching("src/cli/commands/*.ts");
  const names = commands.map((path) => path.replace(/^.*\/|\.ts$/g, ""));
  const flags = [
    ...["--compile", "--bytecode", "--format=esm", "--splitting", "--minify-syntax", "--minify-whitespace"],
    // Otherwise the binary would obey a stray .env or bunfig.toml in the user's working folder.
    ...["--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig"],
    // The binary runs these from files unpacked at run time; only the package imports them.
    ...["--external=node-llama-cpp", "--external=sqlite-vec"],
    ...["--asset=assets", `--root=${join(ROOT, "src")}`, `--define=BUILT_COMMANDS=${JSON.stringify(names)}`],
    ...["--metafile=meta.json", ...(await crossFlags(target))],
  ];
  const entries = [join(ROOT, "src/main.ts"), ...commands, ...filesMatching("src/**/*.worker.ts")];
  await $`${process.execPath} build ${flags} ${entries} --outfile ${resolve(outfile)}`.cwd(stage).quiet();
}

if (import.meta.main) {
  const { values } = parseArgs({ options: { outfile: { type: "string", default: join(ROOT, "dist/brain") } } });
  await mkdir(join(ROOT, ".cache"), { recursive: true });
  const stage = await mkdtemp(join(ROOT, ".cache", "stage-"));
  await build(THIS_TARGET, values.outfile, stage).finally(() => rm(stage, { recursive: true }));
}
