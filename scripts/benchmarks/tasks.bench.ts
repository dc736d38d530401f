/**
 * `tasks` against `files` on 50,000 made-up notes: `tasks.bench.ts [N…]`, where every Nth note has tasks (5 and 1).
 * Such a note has four, of which two are open and one of those is due. No host runs, so both commands walk the folder.
 * BRAIN_BENCH_BASELINE adds another build. The notes and their indexes are kept under `.cache/` for the next run.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { madeUpProse } from "../../test/support/prose.ts";
import { BINARY, ROOT, writeFiles } from "../../test/support/sandbox.ts";
import { compare, printRow, type Timing, timeProcess } from "./timing.ts";

const [PLACE, NOTES, ROUNDS] = [join(ROOT, ".cache/tasks"), 50_000, 7];
const { BRAIN_BENCH_BASELINE: BASELINE } = process.env;
const prose = madeUpProse(1);

function note(at: number, hasTasks: boolean): string {
  const due = new Date(Date.UTC(2024, 0, 1 + (at % 700))).toISOString().slice(0, 10);
  const items = [`[ ] ${prose(40, " ")}📅 ${due}`, ...[" ", "x", "x"].map((box) => `[${box}] ${prose(40, " ")}`)];
  return `# Note ${at}\n\n${prose(800)}\n${hasTasks ? `\n## Next\n\n- ${items.join("\n- ")}\n` : ""}`;
}

async function indexed(binary: string, name: string, every: number): Promise<(args: string[]) => Promise<Timing>> {
  const notes = join(PLACE, `every-${every}`);
  if (!existsSync(`${notes}.written`)) {
    const files = Array.from({ length: NOTES }, (_, at) => [`${at % 100}/${at}.md`, note(at, at % every === 0)]);
    writeFiles(notes, Object.fromEntries(files));
    await Bun.write(`${notes}.written`, "");
  }
  const env = { HOME: PLACE, BRAIN_HOME: `${notes}-${name}`, BRAIN_OFFLINE: "1" };
  await timeProcess([binary, "add", notes, "--no-embed"], env);
  return (args) => timeProcess([binary, ...args], env);
}

const shown = ({ ms, cpuMs }: Timing): string => `${ms.toFixed(0)} ms, ${cpuMs?.toFixed(0)} of processor time`;
printRow("Notes with tasks", "Build", "Flags", "`files`", "`tasks`", "Ratio", "Ratio of processor time");
for (const every of process.argv.length > 2 ? process.argv.slice(2).map(Number) : [5, 1]) {
  const builds = Object.entries({ brain: BINARY, ...(BASELINE && { baseline: BASELINE }) });
  const programs = [];
  for (const [name, binary] of builds) programs.push(await indexed(binary, name, every));
  for (const flags of [[], ["-n", "20"]]) {
    const trials = programs.flatMap((brain) => ["files", "tasks"].map((command) => () => brain([command, ...flags])));
    const times = await compare(ROUNDS, ...trials);
    for (const [at, [name]] of builds.entries()) {
      const [files, tasks] = times.slice(2 * at) as [Timing, Timing];
      const ratios = [tasks.ms / files.ms, tasks.cpuMs! / files.cpuMs!].map((ratio) => ratio.toFixed(2));
      printRow(`1 in ${every}`, name, flags.join(" "), shown(files), shown(tasks), ...ratios);
    }
  }
}
