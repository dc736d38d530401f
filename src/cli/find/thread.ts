/** The finder's side of `finder.worker.ts`. */
import { BrainError } from "../../errors.ts";
import type { Config } from "../../settings/config.ts";
import type { Calls, Reply, Request } from "./finder.worker.ts";

export class SearchThread implements Disposable {
  // In the binary, a worker is named from the main entry's folder.
  private readonly worker = new Worker(
    Bun.isStandaloneExecutable ? "./cli/find/finder.worker.ts" : `${import.meta.dir}/finder.worker.ts`,
  );
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private sent = 0;

  constructor(private readonly config: Config) {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.waiting.get(data.id)?.(data);
    this.worker.onerror = ({ message }) => {
      for (const [id, settle] of this.waiting)
        settle({ id, error: { code: "internal", message, fix: "brain doctor" } });
    };
  }

  async call<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    const id = this.sent++;
    const config = id === 0 ? { ...this.config, env: { ...this.config.env } } : undefined;
    const { result, error } = await new Promise<Reply>((resolve) => {
      this.waiting.set(id, resolve);
      this.worker.postMessage({ id, name, args, config } satisfies Request);
    });
    this.waiting.delete(id);
    if (error) throw new BrainError(error.code, error);
    return result as Awaited<ReturnType<Calls[Name]>>;
  }

  [Symbol.dispose](): void {
    this.worker.terminate();
  }
}
