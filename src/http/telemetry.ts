/** What the operator can see of the server: metrics, traces and a log. None of them contains a question or a note. */
import { type Attributes, ROOT_CONTEXT, type Span, SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import { Counter, Gauge, Histogram, Registry } from "prom-client";
import type { AskResult } from "../types.ts";
import type { Tracing } from "./tracing.ts";

export type LogEntry = { level: "error" | "warning" | "info" | "debug" } & Record<string, unknown>;

export type Outcome = { status: number; token?: string; code?: string; message?: string };

export type Stage = "search" | "searching" | "narrowing" | "writing" | "checking" | "indexing";

const buckets = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120];

export class Telemetry {
  private readonly registry = new Registry();
  private readonly requests = this.counter("requests", "Requests, by route and status.", ["method", "route", "status"]);
  private readonly rejections = this.counter("rejections", "Requests that failed, by error code.", ["code"]);
  private readonly answers = this.counter("answers", "Answers, by status.", ["status"]);
  private readonly refusals = this.counter("refusals", "Questions that the notes did not cover.", []);
  private readonly tokens = this.counter("tokens", "Model tokens of answers.", ["provider", "direction"]);
  private readonly cost = this.counter("cost_dollars", "What calls of models with a price cost.", [
    "provider",
    "model",
  ]);
  private readonly jobs = this.counter("jobs", "Uploads that were indexed, or failed.", ["status"]);
  private readonly requestTime = this.histogram("request", "Whole requests, to the end of a stream.", "route");
  private readonly stageTime = this.histogram("stage", "Searches, the stages of answers, and uploads.", "stage");
  private readonly open = this.gauge("brain_requests_open", "Requests being served.");
  private readonly memory = this.gauge("process_resident_memory_bytes", "The server's memory.");

  constructor(
    private readonly log: (entry: LogEntry) => void,
    private readonly tracing: Tracing | null,
  ) {}

  /** `route` is the declared path and never the one asked for, which may name a note. */
  request(request: Request, route: string): { span?: Span; finish(outcome: Outcome): void } {
    const { method, headers } = request;
    const started = performance.now();
    const span = this.tracing?.tracer.startSpan(
      `${method} ${route}`,
      { kind: SpanKind.SERVER, attributes: { "http.request.method": method, "http.route": route } },
      this.tracing.callerOf(headers),
    );
    this.open.inc();
    const finish = ({ status, ...more }: Outcome): void => {
      const ms = performance.now() - started;
      this.open.dec();
      this.requests.inc({ method, route, status });
      this.requestTime.observe({ route }, ms / 1000);
      if (more.code) this.rejections.inc({ code: more.code });
      span?.setAttributes({ "http.response.status_code": status, "error.type": more.code });
      if (status >= 500) span?.setStatus({ code: SpanStatusCode.ERROR });
      span?.end();
      const level = status >= 500 ? "error" : route === "/healthz" ? "debug" : "info";
      this.log({ level, method, route, status, ms: Math.round(ms), ...more, trace: span?.spanContext().traceId });
    };
    return { span, finish };
  }

  /** Times a stage until it is disposed of. */
  stage(stage: Stage, parent?: Span): Disposable {
    const stop = this.stageTime.startTimer({ stage });
    const span = this.tracing?.tracer.startSpan(stage, {}, parent ? trace.setSpan(ROOT_CONTEXT, parent) : ROOT_CONTEXT);
    return {
      [Symbol.dispose](): void {
        stop();
        span?.end();
      },
    };
  }

  countAnswer({ status, provider, model, usage }: AskResult, span?: Span): void {
    this.answers.inc({ status });
    if (status === "not-found") this.refusals.inc();
    if (usage) this.tokens.inc({ provider, direction: "input" }, usage.inputTokens);
    if (usage) this.tokens.inc({ provider, direction: "output" }, usage.outputTokens);
    const attributes: Attributes = {
      "brain.answer.status": status,
      "gen_ai.provider.name": provider,
      "gen_ai.response.model": model ?? undefined,
      "gen_ai.usage.input_tokens": usage?.inputTokens,
      "gen_ai.usage.output_tokens": usage?.outputTokens,
    };
    span?.setAttributes(attributes);
  }

  countCost({ provider, model, cost }: { provider: string; model: string; cost: number }): void {
    this.cost.inc({ provider, model }, cost);
  }

  countJob(status: "done" | "failed"): void {
    this.jobs.inc({ status });
  }

  async metrics(): Promise<Response> {
    this.memory.set(process.memoryUsage.rss());
    return new Response(await this.registry.metrics(), { headers: { "content-type": this.registry.contentType } });
  }

  private counter(name: string, help: string, labelNames: string[]): Counter {
    return new Counter({ name: `brain_${name}_total`, help, labelNames, registers: [this.registry] });
  }

  private histogram(name: string, help: string, label: string): Histogram {
    const registers = [this.registry];
    return new Histogram({ name: `brain_${name}_seconds`, help, labelNames: [label], buckets, registers });
  }

  private gauge(name: string, help: string): Gauge {
    return new Gauge({ name, help, registers: [this.registry] });
  }
}
