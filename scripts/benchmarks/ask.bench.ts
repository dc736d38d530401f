/**
 * `ask` on real minutes with a warm host, as whole processes: `ask.bench.ts [english] [german]`. BRAIN_BENCH_BASELINE
 * names another build of brain, which is timed alternately on the English minutes with its own default models. The optional
 * reader is off, as it is for a new user.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { mockProvider } from "../../test/support/provider-mocks.ts";
import { BINARY, hasShared, MODELS, ROOT, SHARED } from "../../test/support/sandbox.ts";
import { compare, type Env, printRow, type Timing, timeProcess } from "./timing.ts";

if (!hasShared) {
  console.log("Skipped: it needs ../shared.");
  process.exit(0);
}

const { BRAIN_BENCH_BASELINE: BASELINE, BRAIN_BENCH_QUESTIONS = "30" } = process.env;
const PLACE = join(ROOT, ".cache/ask");
const BODIES = {
  english: { folder: "notes", name: "minutes", env: { BRAIN_MODELS_DIR: MODELS } },
  german: {
    folder: "languages",
    name: "de-minutes",
    env: { BRAIN_MODELS_DIR: join(MODELS, "multilingual"), BRAIN_PROFILE: "multilingual" },
  },
};

type Asker = { ask(round: number, env: Env): Promise<Timing>; stop(): Promise<unknown> };

async function askerOf(binary: string, body: keyof typeof BODIES, home: string): Promise<Asker> {
  const { folder, name, env: own } = BODIES[body];
  const rows = Bun.JSONL.parse(readFileSync(join(SHARED, folder, "questions.jsonl"), "utf8")) as Record<
    string,
    string
  >[];
  const questions = rows.flatMap(({ vault, question }) => (vault === name ? question! : []));
  const base = {
    PATH: "/usr/bin:/bin",
    HOME: PLACE,
    BRAIN_HOME: join(PLACE, `${home}-${body}`),
    BRAIN_ANSWER_READER: "false",
    ...own,
  };
  const brain = (args: string[], env: Env = {}): Promise<Timing> => timeProcess([binary, ...args], { ...base, ...env });
  await brain(["add", join(SHARED, folder, name)]);
  const ask: Asker["ask"] = (round, env) => brain(["ask", "--no-history", questions[round % questions.length]!], env);
  for (let round = 0; round < 5; round++) await ask(round, {});
  return { ask, stop: () => brain(["host", "stop"]) };
}

let arrived = 0;
using provider = mockProvider(() => {
  arrived ||= performance.now();
  return "An answer.";
});
const ENDS: Record<string, (asker: Asker, round: number) => Promise<Timing>> = {
  "until it has printed": ({ ask }, round) => ask(round, {}),
  async "until it calls the provider"({ ask }, round) {
    arrived = 0;
    const began = performance.now();
    const timing = await ask(round, { ...provider.env.anthropic, BRAIN_ANSWER_CHECKER: "false" });
    return { ...timing, ms: arrived ? arrived - began : timing.ms };
  },
};

const bodies = (Bun.argv.length > 2 ? Bun.argv.slice(2) : Object.keys(BODIES)) as (keyof typeof BODIES)[];
const askers: Asker[] = [];
try {
  for (const body of bodies) askers.push(await askerOf(BINARY, body, "brain"));
  if (BASELINE) askers.push(await askerOf(BASELINE, "english", "baseline"));
  printRow("Work", "brain", "The baseline, in English", "Ratio");
  for (const [end, trial] of Object.entries(ENDS)) {
    const times = await compare(
      Number(BRAIN_BENCH_QUESTIONS),
      ...askers.map((asker) => (round: number) => trial(asker, round)),
    );
    const baseline = BASELINE ? times.at(-1)!.ms : Number.NaN;
    for (const [at, body] of bodies.entries())
      printRow(
        `${body}, ${end}`,
        ...[times[at]!.ms, baseline].map((ms) => `${ms.toFixed(0)} ms`),
        (times[at]!.ms / baseline).toFixed(2),
      );
  }
} finally {
  for (const { stop } of askers) await stop();
}
