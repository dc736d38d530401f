import type { Span } from "@opentelemetry/api";
import type { AskOptions, SearchOptions } from "../requests.ts";
import { type Access, Guest } from "../service/guest.ts";
import type { Service } from "../service/service.ts";
import type { Memory, TurnEvent } from "../service/turn.ts";
import type { AskResult, SearchResult } from "../types.ts";
import type { Slots } from "./limits.ts";
import type { Telemetry } from "./telemetry.ts";

/** A guest whose work is limited and measured, by whichever route it comes: `/v1/ask`, a chat completion or MCP. */
export class MeteredGuest extends Guest {
  constructor(
    service: Service,
    access: Access,
    private readonly meters: { slots: Slots; telemetry: Telemetry; span?: Span },
  ) {
    super(service, access);
  }

  override async search(query: string, options: SearchOptions): Promise<SearchResult> {
    const { slots, telemetry, span } = this.meters;
    using _slot = options.expand || options.hyde ? slots.take() : null;
    using _timer = telemetry.stage("search", span);
    return await super.search(query, options);
  }

  override async *ask<Result extends AskResult = AskResult>(
    question: string,
    options: AskOptions,
    memory?: Memory<Result>,
  ): AsyncGenerator<TurnEvent<Result>> {
    const { slots, telemetry, span } = this.meters;
    using _slot = slots.take();
    let timer: Disposable | undefined;
    const timings: Record<string, number> = {};
    let current: { stage: string; since: number } | undefined;
    try {
      for await (const event of super.ask(question, options, memory)) {
        const now = Math.round(performance.now());
        if (current && (event.type === "stage" || event.type === "done"))
          timings[current.stage] = (timings[current.stage] ?? 0) + now - current.since;
        if (event.type === "stage") {
          current = { stage: event.stage, since: now };
          timer?.[Symbol.dispose]();
          timer = telemetry.stage(event.stage, span);
        }
        if (event.type === "done") telemetry.countAnswer(Object.assign(event.result, { timings }), span);
        yield event;
      }
    } finally {
      timer?.[Symbol.dispose]();
    }
  }
}
