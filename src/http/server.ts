/** How do programs and browsers reach the notes? Listens, runs the upload jobs, and drains. It contains no state of its own. */

import { BrainError, errorCode, errorMessage } from "../errors.ts";
import { within } from "../platform/waiting.ts";
import type { Service } from "../service/service.ts";
import { expireClientData } from "../service/uploads/expire.ts";
import { Jobs } from "../service/uploads/jobs.ts";
import type { Notice } from "../types.ts";
import { dispatch, type Services } from "./dispatch.ts";
import { tryLater } from "./failures.ts";
import { RateLimit, Slots } from "./limits.ts";
import { type LogEntry, Telemetry } from "./telemetry.ts";
import { TextTools } from "./text-tools.ts";

export type ServerOptions = { includePrivate: boolean; includeSecrets?: boolean; log(entry: LogEntry): void };

export type RunningServer = {
  url: string;
  /** Takes no more requests, lets those in hand finish for `serve.drain_seconds`, and then cancels them. */
  stop(): Promise<void>;
};

const HOUR_MS = 3_600_000;
/** For cancelled answers to send their last event. */
const LAST_WORDS_MS = 2000;
const REPEAT_MS = 60_000;

/** Warnings go to the log, once a minute each, as every search repeats them. Other notices may quote a query. */
function logging(service: Service, log: ServerOptions["log"]): Service {
  const recent = new Set<string>();
  const notify = (notice: Notice): void => {
    if ((notice.type !== "warning" && notice.type !== "info") || recent.has(notice.message)) return;
    recent.add(notice.message);
    setTimeout(() => recent.delete(notice.message), REPEAT_MS).unref();
    log({ level: notice.type, message: notice.message, fix: notice.fix ?? undefined });
  };
  return service.for({ notify });
}

function listen(services: Services): Bun.Server<undefined> {
  const { "serve.host": hostname, "serve.port": port } = services.service.config.settings;
  try {
    return Bun.serve({
      hostname,
      port,
      development: false,
      // Outside development Bun would share a port with whoever has it, and the two would split the requests.
      reusePort: false,
      idleTimeout: 30,
      // Each route has a limit of its own, and answers with a reason.
      maxRequestBodySize: Number.MAX_SAFE_INTEGER,
      fetch: (request, server) => dispatch(services, request, server),
    });
  } catch (cause) {
    const reason = errorCode(cause) === "EADDRINUSE" ? "the port is in use, or that is no address of this machine" : "";
    throw new BrainError("cannot-listen", {
      message: `Cannot listen on ${hostname}, port ${port}: ${reason || errorMessage(cause)}.`,
      fix: "choose another with --port or --host",
      cause,
    });
  }
}

export async function startServer(opened: Service, { log, ...including }: ServerOptions): Promise<RunningServer> {
  const service = logging(opened, log).for({ onCost: (call) => telemetry.countCost(call) });
  const { settings } = service.config;
  const tracing = settings["serve.otlp_endpoint"] ? (await import("./tracing.ts")).startTracing(opened.config) : null;
  const telemetry = new Telemetry(log, tracing);
  const services: Services = {
    ...{ service, ...including, telemetry, open: new Map(), isDraining: false },
    rateLimit: new RateLimit(settings["serve.requests_per_minute"]),
    slots: new Slots(settings["serve.concurrent_answers"], "writing as many answers"),
    tools: new TextTools(service),
    jobs: new Jobs(service, telemetry),
  };
  const server = listen(services);
  const jobInHand = new AbortController();
  const working = services.jobs.work(jobInHand.signal);
  let tidied = expireClientData(service);
  const tidying = setInterval(() => {
    tidied = expireClientData(service);
  }, HOUR_MS);

  async function stop(): Promise<void> {
    services.isDraining = true;
    services.jobs.stop();
    clearInterval(tidying);
    const drained = Promise.all([server.stop(), working, tidied, ...services.open.values()]);
    await within(drained, settings["serve.drain_seconds"] * 1000);
    const reason = tryLater(503, "draining", "The server is shutting down.", 1);
    for (const controller of [jobInHand, ...services.open.keys()]) controller.abort(reason);
    await within(drained, LAST_WORDS_MS);
    await server.stop(true);
    services.tools.end();
    await tracing?.close();
  }
  return { url: server.url.origin, stop };
}
