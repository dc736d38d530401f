/**
 * `brain find` in a pseudo-terminal, on 50,000 made-up notes (BRAIN_BENCH_SIZES sets another number): how long after a
 * key it is echoed and its first results are drawn. Each query's whole words are also searched in this process, warm and
 * with no walk of the folder. BRAIN_BENCH_KEEP names a folder that keeps the notes and their index for the next run.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { percentile } from "../../src/eval/metrics.ts";
import { resolveScope } from "../../src/scope/scope.ts";
import { searchWithin } from "../../src/search/search.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { madeUpProse } from "../../test/support/prose.ts";
import { BINARY, sandbox, writeFiles } from "../../test/support/sandbox.ts";
import { printRow, timeProcess } from "./timing.ts";

const NOTES = Number(process.env.BRAIN_BENCH_SIZES ?? 50_000);
const QUERIES = 12;
/** A key whose results are those on screen already draws nothing. */
const QUIET_MS = 400;

await using box = sandbox();
const folder = process.env.BRAIN_BENCH_KEEP ?? box.dir;
const env = { ...box.env, BRAIN_HOME: join(folder, "home"), TERM: "xterm-256color", BRAIN_FRESH_WATCH: "false" };
if (!existsSync(join(env.BRAIN_HOME, "indexes"))) {
  const prose = madeUpProse(1);
  for (let at = 0; at < NOTES; at++) {
    const task = at % 10 === 0 ? `\n- [ ] ${prose(30, " ")}` : "";
    const text = `---\ntags: [t${at % 200}]\nrating: ${at % 10}\n---\n# ${prose(20, " ")}\n\n${prose(700)}\n${task}`;
    writeFiles(join(folder, "notes"), { [`${at % 250}/${at}.md`]: text });
  }
  await timeProcess([BINARY, "add", join(folder, "notes"), "--no-embed"], env);
}

const words = madeUpProse(1)(2000).match(/[a-z]+/g)!;
const queries = Array.from({ length: QUERIES }, (_, at) => words.slice(3 * at, 3 * at + 3).join(" "));
const workspace = await openWorkspace(loadConfig({ env }));
async function warmSearch(query: string): Promise<number> {
  const searchScope = { ...(await resolveScope(workspace, {})), pending: { files: 0, passages: 0 } };
  const began = performance.now();
  await searchWithin(workspace, query, searchScope, { retrieval: "keyword" });
  return performance.now() - began;
}
for (let round = 0; round < 3; round++) for (const query of queries) await warmSearch(query);

let onOutput = (_: string): void => {};
const finder = Bun.spawn([BINARY, "find"], {
  env,
  terminal: { cols: 120, rows: 40, data: (_, bytes) => onOutput(Buffer.from(bytes).toString()) },
});
async function press(key: string): Promise<{ echo?: number; results?: number }> {
  const times: { echo?: number; results?: number } = {};
  const { promise, resolve } = Promise.withResolvers<void>();
  const began = performance.now();
  onOutput = (text) => {
    times.echo ??= performance.now() - began;
    // Rows from the third are the list and the preview.
    if (/\[(?:[3-9]|\d\d)H/.test(text)) times.results ??= performance.now() - began;
    if (times.results) resolve();
  };
  finder.terminal!.write(key);
  await Promise.race([promise, Bun.sleep(QUIET_MS)]);
  await Bun.sleep(60);
  return times;
}

await Bun.sleep(5000);
const times = { "A key is echoed": [], "Its first results are drawn": [], "A warm keyword search": [] } as Record<
  string,
  number[]
>;
const [echoes, results, searches] = Object.values(times) as [number[], number[], number[]];
for (const query of queries) {
  for (const [at, key] of [...query].entries()) {
    const measured = await press(key);
    if (measured.echo) echoes.push(measured.echo);
    if (measured.results) results.push(measured.results);
    if ((query[at + 1] ?? " ") === " ") searches.push(await warmSearch(query.slice(0, at + 1)));
  }
  await press("\x15");
}
finder.terminal!.write("\x03");
await finder.exited;
await closeWorkspace(workspace);

printRow(`${NOTES} notes`, "Times", "Median", "90th percentile");
printRow("---", "---", "---", "---");
for (const [name, all] of Object.entries(times)) {
  printRow(name, all.length, ...[0.5, 0.9].map((share) => `${percentile(all, share).toFixed(1)} ms`));
}
for (const args of [
  ["tags"],
  ["tasks"],
  ["files", "--where", "rating>8", "--sort", "rating"],
  ["search", "--regex", "q\\d+"],
]) {
  printRow(
    `\`brain ${args.join(" ")}\``,
    1,
    `${(await timeProcess([BINARY, ...args], env)).cpuMs.toFixed(0)} ms of CPU`,
    "",
  );
}
