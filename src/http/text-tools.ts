import type { Service } from "../service/service.ts";
import { type Input, type Result, type Task, UploadThread } from "../service/uploads/thread.ts";
import { Slots } from "./limits.ts";

/** Work on text that a client sends and gets back. It reads no note, and stores nothing. */
export class TextTools {
  private readonly slots: Slots;
  private readonly idle: UploadThread[] = [];

  constructor(private readonly service: Service) {
    this.slots = new Slots(service.config.settings["serve.concurrent_answers"], "reading or embedding as many texts");
  }

  async run<T extends Task>(task: T, input: Input<T>, signal: AbortSignal): Promise<Result<T>> {
    using _slot = this.slots.take();
    const thread = this.idle.pop() ?? new UploadThread();
    try {
      return await thread.run(task, this.service.config, input, signal);
    } finally {
      this.idle.push(thread);
    }
  }

  async embedderName(): Promise<string> {
    return (await this.service.clientEmbedder()).name;
  }

  async embed(texts: string[], as: "query" | "passage", signal: AbortSignal): Promise<Float32Array[]> {
    using _slot = this.slots.take();
    return await (await this.service.clientEmbedder()).embed(texts, as, signal);
  }

  end(): void {
    for (const thread of this.idle) thread.end();
  }
}
