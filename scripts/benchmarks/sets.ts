/** The public retrieval sets that the quality benchmarks read, indexed once and kept under `.cache/`. */
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { openBeirSet } from "../../src/eval/evaluate.ts";
import { jsonLines, readText } from "../../src/eval/lines.ts";
import { type Config, loadConfig } from "../../src/settings/config.ts";
import type { Workspace } from "../../src/store/workspace.ts";

export const ROOT: string = resolve(import.meta.dir, "../..");
export const SETS: string = process.env.BRAIN_BENCH_SETS ?? resolve(ROOT, "../shared/eval");
export const LOCOMO: string[] = [1, 2, 3, 4, 5].map((number) => `locomo-0${number}`);
export const XQUAD: string[] = ["en", "de", "es", "ru", "th", "tr", "zh"].map((language) => `xquad-${language}`);

if (!existsSync(SETS)) {
  console.log("Skipped: set BRAIN_BENCH_SETS to a folder of sets in BEIR's layout.");
  process.exit(0);
}

const PROFILE = process.env.BRAIN_PROFILE ?? "fast";

/** Each profile has indexes of its own. */
export const config: Config = loadConfig({
  home: join(process.env.BRAIN_BENCH_HOME ?? join(ROOT, ".cache/quality"), PROFILE),
  env: {
    BRAIN_MODELS_DIR: join(ROOT, ".cache/models", PROFILE === "multilingual" ? PROFILE : ""),
    ...process.env,
    BRAIN_PROFILE: PROFILE,
  },
});

const opened = new Map<string, Promise<Workspace>>();

export function openSet(name: string): Promise<Workspace> {
  if (!opened.has(name))
    opened.set(
      name,
      openBeirSet(join(SETS, name), { name, config, options: {} }, () => {}),
    );
  return opened.get(name)!;
}

/** Each query's own fields, such as `answer` and `category`, by its id. */
export async function queryFields(name: string): Promise<Map<string, Record<string, unknown>>> {
  const path = join(SETS, name, "queries.jsonl");
  return new Map(jsonLines(path, await readText(path)).map(({ row }) => [String(row._id), row]));
}

export function percent(outcomes: boolean[]): string {
  return outcomes.length === 0 ? "–" : `${((100 * outcomes.filter(Boolean).length) / outcomes.length).toFixed(1)}%`;
}
