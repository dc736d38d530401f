/** One request from end to end: who asks, whether they may, the route, and what the operator is told. */

import type { Span } from "@opentelemetry/api";
import { type BrainError, toBrainError } from "../errors.ts";
import { ClientHistory } from "../service/client-history.ts";
import { publicError } from "../service/public-errors.ts";
import type { Service } from "../service/service.ts";
import type { Token } from "../service/tokens.ts";
import type { Jobs } from "../service/uploads/jobs.ts";
import { headersOf, Refusal, statusOf, tryLater } from "./failures.ts";
import type { RateLimit, Slots } from "./limits.ts";
import { MeteredGuest } from "./metered-guest.ts";
import { checkHost, checkOrigin } from "./origin.ts";
import { type Call, findRoute, runRoute } from "./route.ts";
import { ROUTES } from "./routes/all.ts";
import type { Outcome, Telemetry } from "./telemetry.ts";
import type { TextTools } from "./text-tools.ts";
import { webPage } from "./web-page.ts";

/** What all requests of one server share. */
export type Services = {
  service: Service;
  includePrivate: boolean;
  includeSecrets?: boolean;
  telemetry: Telemetry;
  rateLimit: RateLimit;
  slots: Slots;
  jobs: Jobs;
  tools: TextTools;
  /** The requests in hand, each with the means to break it off. */
  open: Map<AbortController, Promise<unknown>>;
  isDraining: boolean;
};

type Exchange = Pick<Call, "request" | "signal" | "until"> & {
  url: URL;
  found: ReturnType<typeof findRoute>;
  span?: Span;
  outcome: Outcome;
  headers: Record<string, string>;
  onRead(): void;
};

const ALWAYS = { "cache-control": "no-store", "x-content-type-options": "nosniff", "referrer-policy": "no-referrer" };
const CHALLENGE = { "www-authenticate": 'Bearer realm="brain"' };

async function authenticate(service: Service, { headers }: Request): Promise<Token> {
  const secret = /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
  const token = secret && (await service.tokens.findToken(secret));
  if (token) return token;
  const message = secret ? "That token is not known." : "Send a token, as `Authorization: Bearer TOKEN`.";
  throw new Refusal(401, "unauthorized", message, { fix: "brain serve token create NAME", headers: CHALLENGE });
}

function preflight({ headers }: Request): Response {
  const allowed = {
    "access-control-allow-methods": "GET, POST, PUT, DELETE",
    "access-control-allow-headers": headers.get("access-control-request-headers") ?? "",
    "access-control-max-age": "600",
  };
  return new Response(null, { status: 204, headers: allowed });
}

async function respond(services: Services, exchange: Exchange): Promise<Response> {
  const { service, includePrivate, includeSecrets, telemetry, slots, jobs, tools } = services;
  const { request, url, found, span, signal, until } = exchange;
  const { settings } = service.config;
  if (services.isDraining) throw tryLater(503, "draining", "The server is shutting down.", 1);
  // Probes call by names of their own, and learn nothing here.
  if (url.pathname === "/healthz") {
    await service.tokens.findToken("");
    return Response.json({ status: "ok" });
  }
  checkHost(request.headers.get("host"), settings);
  exchange.headers = checkOrigin(request.headers.get("origin"), request.headers.get("host"), settings);
  if (request.method === "OPTIONS" && "access-control-allow-origin" in exchange.headers) return preflight(request);
  // A browser cannot send a token as it opens an address, so this refusal carries the page that asks for one.
  if (url.pathname === "/" && !request.headers.has("authorization")) return webPage(401, CHALLENGE);
  const token = await authenticate(service, request);
  exchange.outcome.token = token.name;
  services.rateLimit.take(token.id);
  if (found instanceof Refusal) throw found;
  const access = { collections: token.collections, includePrivate, includeSecrets, isAgent: found.id === "mcp" };
  const guest = new MeteredGuest(service, access, { slots, telemetry, span });
  const metrics = (): Promise<Response> => telemetry.metrics();
  const history = new ClientHistory(token.id, guest);
  const { config, notify } = service;
  const call: Call = { request, token, guest, history, jobs, tools, config, notify, signal, until, metrics };
  return runRoute(found, url, call, exchange.onRead);
}

/** A client's own mistakes, and a provider's complaints, may quote a question. Only the server's faults are spelt out. */
function noteFailure(outcome: Outcome, error: BrainError): void {
  outcome.code = error.code;
  if ([500, 503, 507].includes(statusOf(error))) outcome.message = error.message;
}

export async function dispatch(services: Services, request: Request, server: Bun.Server<undefined>): Promise<Response> {
  // Without a usable `Host`, the address comes as its path alone.
  const url = URL.parse(request.url, "http://localhost") ?? new URL("http://localhost/unreadable");
  const found = findRoute(ROUTES, request.method, url.pathname);
  const name = url.pathname === "/healthz" ? "/healthz" : found instanceof Refusal ? "unknown" : found.path;
  const { span, finish } = services.telemetry.request(request, name);
  const controller = new AbortController();
  const { signal } = controller;
  request.signal.addEventListener("abort", () => controller.abort());
  const failureOf = (cause: unknown): BrainError => toBrainError(signal.aborted ? signal.reason : cause);
  const outcome: Outcome = { status: 0 };
  let stream: Promise<unknown> | undefined;
  const exchange: Exchange = {
    ...{ request, url, found, span, signal, outcome, headers: {} },
    until: (work) => {
      stream = work.catch((cause) => noteFailure(outcome, failureOf(cause)));
    },
    // A slow sender is still cut off, but a model may take its time.
    onRead: () => server.timeout(request, 0),
  };
  const answered = respond(services, exchange).catch((cause) => {
    const error = failureOf(cause);
    noteFailure(outcome, error);
    return Response.json({ error: publicError(error) }, { status: statusOf(error), headers: headersOf(error) });
  });
  const finished = answered.then(async ({ status }) => {
    await stream;
    services.open.delete(controller);
    finish({ ...outcome, status });
  });
  services.open.set(controller, finished);
  const response = await answered;
  for (const [key, value] of Object.entries({ ...ALWAYS, ...exchange.headers })) response.headers.set(key, value);
  if (services.isDraining) response.headers.set("connection", "close");
  return response;
}
