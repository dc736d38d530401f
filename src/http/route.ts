/** How a route is declared. The same schemas check its requests and describe it in the OpenAPI document. */

import type { z } from "zod";
import { usageError } from "../errors.ts";
import type { ClientHistory } from "../service/client-history.ts";
import type { Guest } from "../service/guest.ts";
import type { Token } from "../service/tokens.ts";
import type { Jobs } from "../service/uploads/jobs.ts";
import type { Config } from "../settings/config.ts";
import type { Notice } from "../types.ts";
import { Refusal } from "./failures.ts";
import { readBody } from "./limits.ts";
import type { TextTools } from "./text-tools.ts";

/** One request of a known token. */
export type Call = {
  request: Request;
  token: Token;
  /** The only way to the notes. */
  guest: Guest;
  history: ClientHistory;
  jobs: Jobs;
  tools: TextTools;
  config: Config;
  notify(notice: Notice): void;
  /** Aborted when the client leaves, or the server can wait no longer. */
  signal: AbortSignal;
  metrics(): Promise<Response>;
  /** Keeps the request open in the log, the metrics and a drain until this settles, which a stream outlasts. */
  until(work: Promise<unknown>): void;
};

type ParamNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | ParamNames<Rest> : never;

type Definition<Path, Query, Body, Result> = {
  id: string;
  method: "GET" | "POST" | "PUT" | "DELETE";
  /** `{name}` is one part of the path, but `{path}` is all the rest. */
  path: Path;
  summary: string;
  /** Needs a token that may write. */
  write?: true;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** The body may come as `multipart/form-data` instead, and be as large as an upload. */
  form?: z.ZodType<Body>;
  /** Without it the route gives its own `Response`, or none for a 204. */
  result?: z.ZodType<Result>;
  status?: 201 | 202 | 204;
  /** Another media type that it may answer in, and what that contains. */
  also?: { type: string; about: string };
  handle(
    input: { params: Record<ParamNames<Path>, string>; query: Query; body: Body },
    call: Call,
  ): Promise<NoInfer<Result> | Response>;
};

export type Route = Definition<string, unknown, unknown, unknown> & { pattern: RegExp };

const JSON_BYTES = 2 ** 20;

export function route<const Path extends string, Query, Body, Result = void>(
  definition: Definition<Path, Query, Body, Result>,
): Route {
  const source = definition.path
    .replaceAll(".", "\\.")
    .replace(/\{(\w+)\}/g, (_, name) => `(?<${name}>${name === "path" ? ".+" : "[^/]+"})`);
  return { ...definition, pattern: new RegExp(`^${source}$`) } as Route;
}

export function findRoute(routes: Route[], method: string, pathname: string): Route | Refusal {
  const onPath = routes.filter(({ pattern }) => pattern.test(pathname));
  const found = onPath.find((each) => each.method === (method === "HEAD" ? "GET" : method));
  if (found) return found;
  if (onPath.length === 0)
    return new Refusal(404, "no-route", "There is no such route; openapi.json under /v1 lists them.");
  const allow = onPath.map((each) => each.method).join(", ");
  return new Refusal(405, "wrong-method", `This route takes ${allow}.`, { headers: { allow } });
}

async function checked<T>(schema: z.ZodType<T>, value: unknown): Promise<T> {
  const result = await schema.safeParseAsync(value);
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => [path.join("."), message].filter(Boolean).join(": "));
  throw usageError(`${problems.slice(0, 5).join("; ").slice(0, 1000)}.`);
}

async function orMalformed<T>(what: string, parse: () => T | Promise<T>): Promise<T> {
  try {
    return await parse();
  } catch {
    throw usageError(`${what} is malformed.`);
  }
}

async function bodyOf({ body, form }: Route, { request, config }: Call): Promise<unknown> {
  if (!body) return undefined;
  const blob = await readBody(request, form ? config.settings["serve.upload_mb"] * 2 ** 20 : JSON_BYTES);
  const type = request.headers.get("content-type") ?? "";
  if (form && /^multipart\/form-data/i.test(type)) {
    const parts = new Response(blob, { headers: { "content-type": type } });
    const entries = [...(await orMalformed("The form", () => parts.formData()))];
    if (new Set(entries.map(([name]) => name)).size < entries.length) throw usageError("Send one file at a time.");
    return checked(form, Object.fromEntries(entries));
  }
  return checked(body, blob.size === 0 ? {} : await orMalformed("The body's JSON", () => blob.json()));
}

/** `onRead` is called once the client has nothing more to send. */
export async function runRoute(found: Route, url: URL, call: Call, onRead: () => void): Promise<Response> {
  if (found.write && !call.token.write) {
    throw new Refusal(403, "read-only", "This token may only read.", { fix: "brain serve token create NAME --write" });
  }
  const groups = Object.entries(found.pattern.exec(url.pathname)?.groups ?? {});
  const params = await orMalformed("The address", () => groups.map(([name, part]) => [name, decodeURIComponent(part)]));
  if (params.some(([, part]) => part!.includes("\0"))) throw usageError("The address is malformed.");
  const query = found.query && (await checked(found.query, Object.fromEntries(url.searchParams)));
  const body = await bodyOf(found, call);
  onRead();
  const result = await found.handle({ params: Object.fromEntries(params), query, body }, call);
  if (result instanceof Response) return result;
  return found.result ? Response.json(result, { status: found.status }) : new Response(null, { status: 204 });
}
