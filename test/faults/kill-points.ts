/** Kills a command at a chosen write. strace counts the system calls, so a point does not depend on the machine's speed. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { seeded } from "../support/random.ts";
import { BINARY } from "../support/sandbox.ts";
import { type Box, works } from "./support.ts";

/** The `nth` call of its kind that the main thread makes. */
export type Point = { call: string; nth: number; line: string };

const WRITES = "/^(pwrite64|write|fsync|fdatasync|ftruncate|(unlink|rename|link|mkdir)(at2?)?)$";

export const canTrace = works("strace", "-o", "/dev/null", "true");

async function trace(box: Box, args: string[], ...options: string[]) {
  const log = join(box.dir, "trace");
  const command = ["strace", "-o", log, "-y", "-s0", "-e", `trace=${WRITES}`, ...options, BINARY, ...args];
  await Bun.spawn(command, { env: box.env, cwd: box.dir, stdio: ["ignore", "ignore", "ignore"] }).exited;
  return readFileSync(log, "utf8").trim().split("\n");
}

/** Runs the command to its end, and lists every call with which it changed the home. */
export async function writesOf(box: Box, args: string[]) {
  const lines = await trace(box, args);
  if (lines.at(-1) !== "+++ exited with 0 +++") throw new Error(`brain ${args.join(" ")}: ${lines.at(-1)}`);
  const counts: Record<string, number> = {};
  return lines.flatMap((line): Point[] => {
    const call = line.split("(")[0]!;
    counts[call] = (counts[call] ?? 0) + 1;
    return line.includes(box.home) ? [{ call, nth: counts[call], line }] : [];
  });
}

/** One point from each of `count` equal stretches of the run. */
export function spread(points: Point[], count: number, seed: number) {
  if (points.length < count) throw new Error(`There are only ${points.length} points.`);
  const random = seeded(seed);
  return Array.from({ length: count }, (_, at) => points[Math.floor(((at + random.next()) * points.length) / count)]!);
}

/** Fails unless the command died in a call that changes the home. */
export async function killAt(box: Box, args: string[], { call, nth }: Point) {
  const [last, end] = (await trace(box, args, "-e", `inject=${call}:signal=KILL:when=${nth}`)).slice(-2);
  if (end !== "+++ killed by SIGKILL +++" || !last!.includes(box.home)) {
    throw new Error(`The kill at ${call} ${nth} missed: ${last} ${end}`);
  }
}
