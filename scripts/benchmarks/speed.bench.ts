/**
 * Whole commands on the 5,183 notes of scifact, beside an empty Bun binary and, when BRAIN_BENCH_QMD names its
 * `dist/cli/qmd.js`, beside qmd with the same MiniLM file. The first run embeds the notes, for each; later ones reuse that.
 * BRAIN_BENCH_QMD_AS_IS leaves qmd with the vectors that it has; fewer can only make it quicker.
 */
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { beirQuestions, writeBeirNotes } from "../../src/eval/beir.ts";
import { mockProvider } from "../../test/support/provider-mocks.ts";
import { BINARY, MODELS } from "../../test/support/sandbox.ts";
import { ROOT, SETS } from "./sets.ts";
import { compare, type Env, printRow, shown, type Timing, timeProcess } from "./timing.ts";

const [PLACE, QMD] = [join(ROOT, ".cache/speed"), process.env.BRAIN_BENCH_QMD];
const [NOTES, EMPTY] = [join(PLACE, "notes"), join(PLACE, "empty")];
await writeBeirNotes(join(SETS, "scifact"), NOTES);
const queries = (await beirQuestions(join(SETS, "scifact"))).map(({ question }) => question.replace(/[^\w ]/g, " "));
await Bun.write(`${EMPTY}.ts`, "");
await timeProcess([process.execPath, "build", "--compile", `${EMPTY}.ts`, "--outfile", EMPTY], process.env);

function brain(args: string[], env: Env = {}): ReturnType<typeof timeProcess> {
  const base = { PATH: "/usr/bin:/bin", HOME: PLACE, BRAIN_HOME: join(PLACE, "brain"), BRAIN_MODELS_DIR: MODELS };
  return timeProcess([BINARY, ...args], { ...base, ...env });
}

async function qmd(args: string[], home = "qmd"): Promise<Timing> {
  if (!QMD) return { ms: Number.NaN, megabytes: 0 };
  const model = join(MODELS, readdirSync(MODELS).find((name) => /^all-MiniLM.*\.gguf$/.test(name))!);
  const env = { PATH: "/usr/bin:/bin", HOME: join(PLACE, home), QMD_EMBED_MODEL: model, QMD_FORCE_CPU: "1" };
  return timeProcess([process.execPath, QMD, ...args], env);
}

function row(work: string, [ours, theirs]: Timing[]): void {
  const versus = theirs && QMD ? [shown(theirs), `${(theirs.ms / ours!.ms).toFixed(1)}×`] : ["", ""];
  printRow(work, shown(ours!), ...versus);
}

await brain(["add", NOTES]);
if (!(await Bun.file(join(PLACE, "qmd/.cache/qmd/index.sqlite")).exists()))
  await qmd(["collection", "add", NOTES, "--name", "notes"]);
if (!process.env.BRAIN_BENCH_QMD_AS_IS) await qmd(["embed"]);

const search =
  (...flags: string[]) =>
  (round: number): Promise<Timing> =>
    brain(["search", ...flags, queries[round]!]);
const keywords = ["--retrieval", "keyword"];
const qmdKeywords = (round: number): Promise<Timing> => qmd(["search", "-n", "10", queries[round]!]);
const qmdHybrid = (round: number): Promise<Timing> =>
  qmd(["query", "--no-rerank", "-n", "10", `lex: ${queries[round]}\nvec: ${queries[round]}`]);
const stopHost = (): Promise<unknown> => brain(["host", "stop"]);

printRow("Work", "brain", "qmd", "qmd ÷ brain");
const [empty, version] = await compare(
  41,
  () => timeProcess([EMPTY], {}),
  () => brain(["--version"]),
);
row("An empty Bun binary", [empty!]);
row("`--version`", [version!]);
for (let round = 100; round < 130; round++) await search()(round);
row("Keyword search, a host watching", await compare(41, search(...keywords), qmdKeywords));
row("The same with `-c` and `--json`", await compare(41, search(...keywords, "-c", "notes", "--json")));
row("Hybrid search, warm host", [...(await compare(41, search())), ...(await compare(9, qmdHybrid))]);
row(
  "Keyword search in its own process, a host watching",
  await compare(41, (round) => brain(["search", ...keywords, queries[round]!], { BRAIN_SEARCH_IN_HOST: "0" })),
);

let arrived = 0;
using provider = mockProvider(() => {
  arrived = performance.now();
  return "An answer.";
});
const untilSent = async (round: number): Promise<Timing> => {
  const began = performance.now();
  const { megabytes } = await brain(["ask", "--anyway", "--no-history", queries[round]!], provider.env.anthropic);
  return { ms: arrived - began, megabytes };
};
row("`ask`, until the request reaches the provider", await compare(21, untilSent));
row(
  "`index`, nothing changed",
  await compare(
    9,
    () => brain(["index"]),
    () => qmd(["update"]),
  ),
);

await stopHost();
row("Keyword search, no host, the walk included", await compare(41, search(...keywords), qmdKeywords));
row(
  "Hybrid search, no host yet",
  await compare(
    7,
    (round) => stopHost().then(() => search()(round)),
    (round) => stopHost().then(() => qmdHybrid(round)),
  ),
);
const fromNothing = (work: () => Promise<Timing>) => (): Promise<Timing> => {
  rmSync(join(PLACE, "new"), { recursive: true, force: true });
  return work();
};
const ours = fromNothing(() => brain(["add", NOTES, "--no-embed"], { BRAIN_HOME: join(PLACE, "new") }));
row(
  "Keyword indexing from nothing",
  await compare(
    3,
    ours,
    fromNothing(() => qmd(["collection", "add", NOTES, "--name", "notes"], "new")),
  ),
);

const text = readdirSync(NOTES).reduce((sum, name) => sum + statSync(join(NOTES, name)).size, 0);
const size = statSync(join(PLACE, "brain/indexes/default.db")).size;
console.log(`The index with vectors: ${(size / 1e6).toFixed(1)} MB, ${(size / text).toFixed(2)} times the text`);
