/**
 * Whole commands on the 5,183 notes of scifact: `speed.bench.ts [NAME…]`, of `host`, `ask`, `alone`, `cold`, `index`
 * and `split`.
 * Each is timed alternately with an empty Bun binary, and with what these variables name:
 * - BRAIN_BENCH_BASELINE: `dist/brain` of another checkout.
 * - BRAIN_BENCH_QMD: qmd's `dist/cli/qmd.js`.
 * The passages get random vectors, which agree less with the keywords than real ones and so give a search more to read.
 * With BRAIN_BENCH_EMBED the first run embeds them, for qmd too, which takes many minutes.
 */

import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { beirQuestions, writeBeirNotes } from "../../src/eval/beir.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { ggufTwin, MINILM } from "../../test/support/models.ts";
import { mockProvider } from "../../test/support/provider-mocks.ts";
import { BINARY, MODELS } from "../../test/support/sandbox.ts";
import { ROOT, SETS } from "./sets.ts";
import { printSplit } from "./split.ts";
import { compare, type Env, printRow, shown, type Timing, timeProcess } from "./timing.ts";

const { BRAIN_BENCH_QMD: QMD, BRAIN_BENCH_BASELINE: BASELINE, BRAIN_BENCH_EMBED: EMBED } = process.env;
const PLACE = join(ROOT, EMBED ? ".cache/speed-embedded" : ".cache/speed");
const [NOTES, EMPTY] = [join(PLACE, "notes"), join(PLACE, "empty")];
await writeBeirNotes(join(SETS, "scifact"), NOTES);
const queries = (await beirQuestions(join(SETS, "scifact"))).map(({ question }) => question.replace(/[^\w ]/g, " "));
await Bun.write(`${EMPTY}.ts`, "");
await timeProcess([process.execPath, "build", "--compile", `${EMPTY}.ts`, "--outfile", EMPTY], process.env);

type Program = (args: string[], env?: Env) => Promise<Timing>;
type Trial = (round: number) => Promise<Timing>;

async function brainAt(binary: string, name: string): Promise<Program> {
  const base = { PATH: "/usr/bin:/bin", HOME: PLACE, BRAIN_HOME: join(PLACE, name), BRAIN_MODELS_DIR: MODELS };
  const brain: Program = (args, env) => timeProcess([binary, ...args], { ...base, ...env });
  // Its own checkout writes the vectors, as this one would migrate its index.
  const { addRandomVectors }: typeof import("./made-up.ts") = await import(
    join(binary, "../../scripts/benchmarks/made-up.ts")
  );
  if (!EMBED && !existsSync(base.BRAIN_HOME)) await addRandomVectors(brain, base.BRAIN_HOME, NOTES);
  await brain(["add", NOTES]);
  return brain;
}

const QMD_MODEL = QMD ? await ggufTwin(MINILM) : "";

const qmd: Program = (args, env) => {
  const base = {
    PATH: "/usr/bin:/bin",
    HOME: join(PLACE, "qmd"),
    QMD_EMBED_MODEL: QMD_MODEL,
    QMD_FORCE_CPU: "1",
  };
  return timeProcess([process.execPath, QMD!, ...args], { ...base, ...env });
};

const brains = [await brainAt(BINARY, "brain"), ...(BASELINE ? [await brainAt(BASELINE, "baseline")] : [])];
if (QMD && !existsSync(join(PLACE, "qmd"))) {
  await qmd(["collection", "add", NOTES, "--name", "notes"]);
  if (EMBED) await qmd(["embed"]);
}

async function row(
  work: string,
  rounds: number,
  ofBrain: (brain: Program) => Trial,
  ofQmd?: Trial | false,
): Promise<void> {
  const trials = [() => timeProcess([EMPTY], {}), ...brains.map(ofBrain), ...(QMD && ofQmd ? [ofQmd] : [])];
  const [empty, ours, ...others] = (await compare(rounds, ...trials)) as [Timing, Timing, ...Timing[]];
  const inEmpties = ({ ms, leastMs }: Timing): string =>
    `${(ms / empty.ms).toFixed(1)}, by minima ${(leastMs! / empty.leastMs!).toFixed(1)}`;
  const versus = (other?: Timing): string =>
    other ? `${shown(other)}: ${(other.ms / ours.ms).toFixed(2)}×; in empty binaries ${inEmpties(other)}` : "";
  const baseline = BASELINE ? others.shift() : undefined;
  printRow(work, shown(ours), `${inEmpties(ours)} (of ${empty.ms.toFixed(1)} ms)`, versus(baseline), versus(others[0]));
}

const KEYWORDS = ["--retrieval", "keyword"];
const search =
  (flags: string[] = [], env: Env = {}) =>
  (brain: Program): Trial =>
  (round) =>
    brain(["search", ...flags, queries[round]!], env);
const qmdKeywords: Trial = (round) => qmd(["search", "-n", "10", queries[round]!]);
const qmdHybrid: Trial | false =
  EMBED !== undefined &&
  ((round) => qmd(["query", "--no-rerank", "-n", "10", `lex: ${queries[round]}\nvec: ${queries[round]}`]));
const stopHosts = (): Promise<unknown> => Promise.all(brains.map((brain) => brain(["host", "stop"])));

const GROUPS: Record<string, () => Promise<void>> = {
  async host() {
    for (const brain of brains) for (let round = 100; round < 130; round++) await search()(brain)(round);
    await row("`--version`", 41, (brain) => () => brain(["--version"]));
    await row("Keyword search, a host watching", 41, search(KEYWORDS));
    await row("The same with `-c` and `--json`", 41, search([...KEYWORDS, "-c", "notes", "--json"]));
    await row("Hybrid search, warm host", 41, search(), qmdHybrid);
    await row(
      "Keyword search in its own process, a host watching",
      21,
      search(KEYWORDS, { BRAIN_SEARCH_IN_HOST: "0" }),
    );
  },
  async ask() {
    let arrived = 0;
    using provider = mockProvider(() => {
      arrived = performance.now();
      return "An answer.";
    });
    await row("`ask`, until the request reaches the provider", 9, (brain) => async (round) => {
      const began = performance.now();
      const { megabytes } = await brain(["ask", "--anyway", "--no-history", queries[round]!], provider.env.anthropic);
      return { ms: arrived - began, megabytes };
    });
  },
  async alone() {
    await stopHosts();
    await row("Keyword search, no host, the walk included", 31, search(KEYWORDS), qmdKeywords);
    await row(
      "`index`, nothing changed",
      5,
      (brain) => () => brain(["index"]),
      () => qmd(["update"]),
    );
  },
  async cold() {
    const cold =
      (brain: Program): Trial =>
      (round) =>
        stopHosts().then(() => search()(brain)(round));
    await row("Hybrid search, no host yet", 5, cold, qmdHybrid);
  },
  async index() {
    const home = join(PLACE, "new");
    const anew = (work: () => Promise<Timing>) => (): Promise<Timing> => {
      rmSync(home, { recursive: true, force: true });
      return work();
    };
    await row(
      "Keyword indexing from nothing",
      3,
      (brain) => anew(() => brain(["add", NOTES, "--no-embed"], { BRAIN_HOME: home })),
      anew(() => qmd(["collection", "add", NOTES, "--name", "notes"], { HOME: home })),
    );
  },
  async split() {
    await stopHosts();
    await printSplit(loadConfig({ home: join(PLACE, "brain"), env: { BRAIN_MODELS_DIR: MODELS } }), queries);
  },
};

printRow("Work", "brain", "In empty binaries", "The baseline", "qmd");
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS)) await GROUPS[name]!();
} finally {
  await stopHosts();
}
const text = readdirSync(NOTES).reduce((sum, name) => sum + statSync(join(NOTES, name)).size, 0);
const size = statSync(join(PLACE, "brain/indexes/default.db")).size;
console.log(`The index with vectors: ${(size / 1e6).toFixed(1)} MB, ${(size / text).toFixed(2)} times the text`);
