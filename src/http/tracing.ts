/** Sends spans to an OpenTelemetry collector. It is loaded only when one is named. */
import { type Context, ROOT_CONTEXT, type Tracer, trace } from "@opentelemetry/api";
import { OTLPTraceExporter } from "@opentelemetry/exporter-trace-otlp-http";
import { resourceFromAttributes } from "@opentelemetry/resources";
import { BasicTracerProvider, BatchSpanProcessor } from "@opentelemetry/sdk-trace-base";
import { BrainError } from "../errors.ts";
import { VERSION } from "../platform/version.ts";
import type { Config } from "../settings/config.ts";

export type Tracing = {
  tracer: Tracer;
  /** The caller's own span, from its `traceparent` header. */
  callerOf(headers: Headers): Context;
  /** Sends what is left. A collector that is away does not keep the server from ending. */
  close(): Promise<void>;
};

const EXPORT_MS = 3000;

export function startTracing({ settings, env }: Config): Tracing {
  const url = `${settings["serve.otlp_endpoint"].replace(/\/+$/, "")}/v1/traces`;
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
    const fix = "brain config set serve.otlp_endpoint http://localhost:4318";
    throw new BrainError("bad-setting", { message: "serve.otlp_endpoint must be an http or https address.", fix });
  }
  const provider = new BasicTracerProvider({
    resource: resourceFromAttributes({ "service.name": env.OTEL_SERVICE_NAME || "brain", "service.version": VERSION }),
    spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter({ url, timeoutMillis: EXPORT_MS }))],
  });
  return {
    tracer: provider.getTracer("brain", VERSION),
    callerOf(headers) {
      const [, traceId, spanId, flags] = /^00-(\w{32})-(\w{16})-(\w{2})$/.exec(headers.get("traceparent") ?? "") ?? [];
      if (!traceId || !spanId) return ROOT_CONTEXT;
      return trace.setSpanContext(ROOT_CONTEXT, { traceId, spanId, traceFlags: Number(`0x${flags}`), isRemote: true });
    },
    close: () => provider.shutdown().catch(() => {}),
  };
}
