import type { Thread } from "../platform/thread.ts";
import { clientEmbedder } from "../service/embeddings.ts";
import type { Service } from "../service/service.ts";
import { uploadThread } from "../service/uploads/jobs.ts";
import type { Tasks } from "../service/uploads/upload.worker.ts";
import { portable } from "../settings/config.ts";
import { Slots } from "./limits.ts";

/** Work on text that a client sends and gets back. It reads no note, and stores nothing. */
export class TextTools {
  private readonly slots: Slots;
  private readonly idle: Thread<Tasks>[] = [];

  constructor(private readonly service: Service) {
    this.slots = new Slots(service.config.settings["serve.concurrent_answers"], "reading or embedding as many texts");
  }

  async run<T extends "parse" | "chunk">(
    task: T,
    input: Omit<Parameters<Tasks[T]>[0], "config">,
    signal: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[T]>>> {
    using _slot = this.slots.take();
    const thread = this.idle.pop() ?? uploadThread();
    try {
      return await thread.call(
        task,
        { ...input, config: portable(this.service.config) } as Parameters<Tasks[T]>[0],
        signal,
      );
    } finally {
      this.idle.push(thread);
    }
  }

  async embedderName(): Promise<string> {
    return (await clientEmbedder(this.service)).name;
  }

  async embed(texts: string[], as: "query" | "passage", signal: AbortSignal): Promise<Float32Array[]> {
    using _slot = this.slots.take();
    return await (await clientEmbedder(this.service)).embed(texts, as, signal);
  }

  end(): void {
    for (const thread of this.idle) thread.end();
  }
}
