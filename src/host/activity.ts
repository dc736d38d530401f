import { toBrainError } from "../errors.ts";

/** The work under way, and a timer that runs while there is none. */
export class Activity {
  private readonly work = new Set<Promise<unknown>>();
  private timer: Timer;

  constructor(
    public idleSeconds: number,
    private readonly onIdle: () => void,
  ) {
    this.timer = setTimeout(onIdle, idleSeconds * 1000).unref();
  }

  add(work: Promise<unknown>): void {
    clearTimeout(this.timer);
    this.work.add(work);
    work
      .catch((error) => process.stderr.write(`${toBrainError(error).message}\n`))
      .finally(() => {
        this.work.delete(work);
        if (this.work.size === 0) this.timer = setTimeout(this.onIdle, this.idleSeconds * 1000).unref();
      });
  }

  async settle(patienceMs: number): Promise<void> {
    for (let waited = 0; this.work.size > 0 && waited < patienceMs; waited += 10) await Bun.sleep(10);
  }
}
