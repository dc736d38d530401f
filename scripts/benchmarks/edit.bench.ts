/**
 * An entry added to a 20 MB log, against the log's first indexing: `edit.bench.ts [postgres]`. Whole processes, by keywords,
 * with no host. Each round indexes the log anew and then edits it. BRAIN_TEST_BINARY measures another build.
 */
import { percentile } from "../../src/eval/metrics.ts";
import { madeUpProse } from "../../test/support/prose.ts";
import { BINARY, sandbox } from "../../test/support/sandbox.ts";
import { benchmarkPostgres } from "./postgres-server.ts";
import { printRow, timeProcess } from "./timing.ts";

const [ENTRIES, ROUNDS] = [22_000, 3];
const prose = madeUpProse(1);

function entry(at: number, words = prose(700, " ")): string {
  const time = new Date(Date.UTC(1995, 0, 1, 12 * at)).toISOString().slice(0, 16).replace("T", " ");
  return `## ${time}\n\n${words}\n\n- ${prose(80, " ")}\n- ${prose(80, " ")}\n\n`;
}

await using postgres = process.argv[2] === "postgres" ? await benchmarkPostgres() : undefined;
const seen = new Map<string, Awaited<ReturnType<typeof timeProcess>>[]>();
for (let round = 0; round < ROUNDS; round++) {
  await postgres?.admin("brain", "DROP SCHEMA IF EXISTS brain_default CASCADE");
  await using box = sandbox({}, { BRAIN_OFFLINE: "1", ...(postgres && { BRAIN_DATABASE_URL: postgres.url }) });
  const entries = Array.from({ length: ENTRIES }, (_, at) => entry(at));
  const run = async (work: string, args: string[], at?: number): Promise<string> => {
    if (at !== undefined) entries.splice(at, 0, entry(entries.length, work));
    box.write({ "log.md": `# Log\n\n${entries.join("")}` });
    const timing = await timeProcess([BINARY, ...args], box.env);
    seen.getOrInsert(work, []).push(timing);
    return timing.stdout;
  };
  await run("First `add`", ["add", box.notes, "--no-embed"]);
  await run("`index`, an entry at the end", ["index"], ENTRIES);
  await run("`index`, an entry at the top", ["index"], 0);
  await run("`index`, an entry in the middle", ["index"], ENTRIES / 2);
  const { hits } = JSON.parse(await run("`search` for a new entry", ["search", "--json", "search"], 0));
  if (hits.length === 0) console.log("The search did not find the new entry.");
}

const median = (work: string, key: "ms" | "cpuMs" | "megabytes"): number =>
  percentile(
    seen.get(work)!.map((each) => each[key]),
    0.5,
  );
printRow("Work", "Time", "Of the first", "Processor time", "Of the first", "Memory");
for (const work of seen.keys()) {
  const times = (["ms", "cpuMs"] as const).flatMap((key) => [
    `${median(work, key).toFixed(0)} ms`,
    (median(work, key) / median("First `add`", key)).toFixed(2),
  ]);
  printRow(work, ...times, `${median(work, "megabytes").toFixed(0)} MB`);
}
