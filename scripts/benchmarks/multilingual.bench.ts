/**
 * What the multilingual models cost beside the English ones, each on real minutes: the first search with no host, and the
 * host's memory once it has embedded the notes and answered questions. BRAIN_BENCH_BASELINE adds another build of brain.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { percentile } from "../../src/eval/metrics.ts";
import { PROFILES } from "../../src/models/catalogue.ts";
import { BINARY, hasShared, MODELS, MULTILINGUAL_MODELS, SHARED, sandbox } from "../../test/support/sandbox.ts";
import { printRow, processorMsOf, timeProcess } from "./timing.ts";

const ROUNDS = 15;
const QUESTIONS = 20;
const { BRAIN_BENCH_BASELINE: BASELINE } = process.env;
const BODIES = [
  { profile: "fast", models: MODELS, folder: "notes", vault: "minutes" },
  { profile: "multilingual", models: MULTILINGUAL_MODELS, folder: "languages", vault: "de-minutes" },
] as const;

if (!hasShared) {
  console.log("Skipped: it needs ../shared.");
  process.exit(0);
}

await using boxes = new AsyncDisposableStack();

async function prepare(build: string, program: string, { profile, models, folder, vault }: (typeof BODIES)[number]) {
  const box = boxes.use(sandbox({}, { BRAIN_MODELS_DIR: models, BRAIN_PROFILE: profile }));
  const brain = (...args: string[]) => timeProcess([program, ...args], box.env);
  const all = Bun.JSONL.parse(readFileSync(join(SHARED, folder, "questions.jsonl"), "utf8")) as Record<
    string,
    string
  >[];
  const questions = all.flatMap((each) => (each.vault === vault ? each.question! : [])).slice(0, QUESTIONS);

  /** Stops the host, which must have loaded these models, and returns what it had used. */
  async function endHost(...loaded: string[]): Promise<{ megabytes: number; cpuMs: number }> {
    const status = JSON.parse((await brain("host", "status", "--json")).stdout);
    const missing = loaded.filter((id) => !status.models.some((model: { id: string }) => model.id === id));
    if (missing.length > 0) throw new Error(`The host has not loaded ${missing}.`);
    const cpuMs = processorMsOf(status.pid);
    await brain("host", "stop");
    return { megabytes: status.memoryBytes / 1e6, cpuMs };
  }

  async function firstSearch(round: number): Promise<number[]> {
    const { ms, cpuMs } = await brain("search", questions[round % questions.length]!);
    return [ms, cpuMs + (await endHost(PROFILES[profile].embedder)).cpuMs];
  }

  await brain("models", "pull", profile, "--yes");
  await brain("add", join(SHARED, folder, vault));
  for (const question of questions) await brain("ask", question);
  const { megabytes } = await endHost(...Object.values(PROFILES[profile]));
  return { build, profile, megabytes, firstSearch, times: [] as number[][] };
}

const sides: Awaited<ReturnType<typeof prepare>>[] = [];
for (const [build, program] of Object.entries({ ...(BASELINE && { baseline: BASELINE }), brain: BINARY })) {
  for (const body of BODIES) sides.push(await prepare(build, program, body));
}
for (let round = 0; round < ROUNDS; round++) {
  for (const { times, firstSearch } of sides) times.push(await firstSearch(round));
}

printRow("Build", "Profile", "First search (÷ `fast`)", "Its processor time (÷ `fast`)", "Host");
for (const { build, profile, megabytes, times } of sides) {
  const english = sides.find((side) => side.build === build)!.times;
  const cells = [0, 1].map((kind) => {
    const [own, base] = [times, english].map((runs) =>
      percentile(
        runs.map((run) => run[kind]!),
        0.5,
      ),
    );
    return `${own!.toFixed(0)} ms (${(own! / base!).toFixed(2)})`;
  });
  printRow(build, profile, ...cells, `${megabytes.toFixed(0)} MB`);
}
