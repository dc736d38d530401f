/** Times whole processes. */
import { readFileSync } from "node:fs";
import { percentile } from "../../src/eval/metrics.ts";

export type Env = Record<string, string | undefined>;
/** `cpuMs` is a process's own processor time. `leastMs` is of the quickest round, which a busy machine disturbs least. */
export type Timing = { ms: number; megabytes: number; cpuMs?: number; leastMs?: number };

const HAS_TIME = process.platform === "linux" && (await Bun.file("/usr/bin/time").exists());

export async function timeProcess(command: string[], env: Env): Promise<Timing & { cpuMs: number; stdout: string }> {
  const began = performance.now();
  // The system's own count for a child includes the memory of the process that started it, so GNU time measures it.
  const child = Bun.spawn(HAS_TIME ? ["/usr/bin/time", "-f", "\n%M", ...command] : command, {
    env,
    stdin: "ignore",
    stdout: "pipe",
    stderr: "pipe",
  });
  const [stdout, stderr, code] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  const ms = performance.now() - began;
  if (code !== 0) throw new Error(`${command.join(" ")} failed: ${stderr}`);
  const cpuMs = Number(child.resourceUsage()!.cpuTime.total) / 1000;
  return { ms, cpuMs, stdout, megabytes: HAS_TIME ? Number(stderr.trim().split("\n").at(-1)) * 0.001024 : Number.NaN };
}

/** What a process has used so far. Only Linux tells. */
export function processorMsOf(pid: number): number {
  if (process.platform !== "linux") return Number.NaN;
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(" ");
  return 10 * (Number(fields[13]) + Number(fields[14]));
}

export async function timed(work: () => unknown): Promise<Timing> {
  const began = performance.now();
  await work();
  return { ms: performance.now() - began, megabytes: 0 };
}

/** The median time and the peak memory of each. They are timed alternately, so that a busy moment slows all alike. */
export async function compare(rounds: number, ...trials: ((round: number) => Promise<Timing>)[]): Promise<Timing[]> {
  const seen: Timing[][] = trials.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [at, trial] of trials.entries()) seen[at]!.push(await trial(round));
  }
  const median = (values: number[]): number => percentile(values, 0.5);
  return seen.map((all) => ({
    ms: median(all.map(({ ms }) => ms)),
    cpuMs: median(all.map(({ cpuMs = Number.NaN }) => cpuMs)),
    leastMs: Math.min(...all.map(({ ms }) => ms)),
    megabytes: Math.max(...all.map(({ megabytes }) => megabytes)),
  }));
}

export function shown({ ms, megabytes }: Timing): string {
  return `${ms < 100 ? ms.toFixed(1) : ms.toFixed(0)} ms, ${megabytes.toFixed(0)} MB`;
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}
