/** Finishes the embedding that commands leave to the host. */

import { rmSync, writeFileSync } from "node:fs";
import { type ErrorJson, toBrainError } from "../errors.ts";
import { isUnfinished, unfinishedMark } from "../ipc/protocol.ts";
import { hostCommand, hostFailure } from "../ipc/start.ts";
import type { Config } from "../settings/config.ts";
import { ownConfig } from "../settings/saved.ts";

type Job = { index: string; running: boolean; error: ErrorJson | null; next: Config | null };

/** A few saved notes are done sooner by the model that is loaded than a worker could start. */
const IN_THE_HOST_MS = 1500;
/** A worker that the system kills, as for want of memory, is started again, but not for ever. */
const WORKER_STARTS = 3;

export class Background {
  private readonly jobs = new Map<string, Job>();

  constructor(private readonly signal: AbortSignal) {}

  /** The indexes being embedded, and those whose last run failed. */
  list(): Omit<Job, "next">[] {
    return [...this.jobs.values()].map(({ index, running, error }) => ({ index, running, error }));
  }

  /** Whether an earlier host ended before it had embedded this index. */
  wasCutShort(config: Config): boolean {
    return !this.signal.aborted && !this.jobs.has(config.paths.index) && isUnfinished(config);
  }

  /**
   * One run for an index at a time. A request that comes during a run gets one more after it. It runs on the
   * index's own settings; `addsRules` lets the caller's private rules count too, as those of a server must.
   */
  async embed(caller: Config, { addsRules = true } = {}): Promise<void> {
    const config = ownConfig(caller, { addsRules });
    const known = this.jobs.get(config.paths.index);
    if (known?.running) {
      known.next = config;
      return;
    }
    const job: Job = { index: config.index, running: true, error: null, next: config };
    this.jobs.set(config.paths.index, job);
    while (job.next && !this.signal.aborted) {
      const next = job.next;
      job.next = null;
      job.error = await this.run(next).catch((error) => toBrainError(error).toJSON());
    }
    job.running = false;
    if (job.error || this.signal.aborted) return;
    rmSync(unfinishedMark(config), { force: true });
    this.jobs.delete(config.paths.index);
  }

  private async run(config: Config): Promise<ErrorJson | null> {
    writeFileSync(unfinishedMark(config), "");
    const { embedBriefly } = await import("../service/background-embedding.ts");
    if (await embedBriefly(config, IN_THE_HOST_MS, this.signal)) return null;
    for (let start = 0; start < WORKER_STARTS && !this.signal.aborted; start++) {
      const outcome = await this.runWorker(config);
      if (outcome !== "lost") return outcome;
    }
    return hostFailure(config, "lost its worker").toJSON();
  }

  /** A process cannot get its priority back once it has lowered it, so long work gets a process of its own. */
  private async runWorker(config: Config): Promise<ErrorJson | null | "lost"> {
    const worker = Bun.spawn([...hostCommand(config, "embed"), "--json"], {
      env: { ...config.env, BRAIN_HOST_WORKER: "1" },
      stdio: ["pipe", "pipe", "inherit"],
      signal: this.signal,
      killSignal: "SIGKILL",
    });
    worker.stdin.write(`${JSON.stringify(config)}\n`);
    await worker.stdin.flush();
    const [output, code] = await Promise.all([worker.stdout.text(), worker.exited]);
    await worker.stdin.end();
    if (code === 0) return null;
    const report = output.trim().split("\n").at(-1)!;
    return report.startsWith("{") ? JSON.parse(report).error : "lost";
  }
}
