/** Runs a few jobs at a time, and lets urgent ones pass those that are waiting. */
export class Lanes {
  private running = 0;
  private readonly urgent: (() => void)[] = [];
  private readonly patient: (() => void)[] = [];

  constructor(private readonly width: number) {}

  /** Results are in the order of the items. It ends only when none of its jobs is running, even after a failure. */
  async map<T, R>(items: T[], urgent: boolean, job: (item: T) => Promise<R>, signal?: AbortSignal): Promise<R[]> {
    const results: R[] = [];
    const queue = items.entries();
    let failure: { error: unknown } | undefined;
    const work = async (): Promise<void> => {
      for (const [at, item] of queue) {
        await this.enter(urgent);
        try {
          signal?.throwIfAborted();
          if (failure) return;
          results[at] = await job(item);
        } catch (error) {
          failure ??= { error };
          return;
        } finally {
          this.leave();
        }
      }
    };
    // Twice the width, so that a lane never waits for the next job to be queued.
    await Promise.all(Array.from({ length: 2 * this.width }, work));
    if (failure) throw failure.error;
    return results;
  }

  private async enter(urgent: boolean): Promise<void> {
    if (this.running < this.width) this.running++;
    else await new Promise<void>((start) => (urgent ? this.urgent : this.patient).push(start));
  }

  private leave(): void {
    const next = this.urgent.shift() ?? this.patient.shift();
    if (next) next();
    else this.running--;
  }
}
