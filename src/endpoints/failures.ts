/** Turns whatever a provider or its SDK reports into an error that says what to do. */

import { BrainError, errorMessage } from "../errors.ts";
import type { RetryPolicy } from "../platform/retry.ts";
import type { Config } from "../settings/config.ts";
import type { Endpoint } from "./endpoint.ts";

/** A failure that may pass by itself. */
export class RetryableError extends BrainError {
  /** How long the provider asked us to wait. */
  waitMs: number | undefined;
}

export type Failure = {
  /** The HTTP status, or the one that an error inside a stream stands for. */
  status: number | undefined;
  /** The provider's own words. */
  detail: string;
  /** Its own name for the failure. */
  kind?: string;
  waitMs?: number;
};

type Who = { name: string; model: string; keyFix: string };

const STATUS_OF_TYPE: Record<string, number> = {
  invalid_request_error: 400,
  authentication_error: 401,
  billing_error: 402,
  permission_error: 403,
  not_found_error: 404,
  rate_limit_error: 429,
  overloaded_error: 529,
};
/** Not "exceeded your current quota", which Gemini also says of its limit for a minute. */
const NO_CREDIT = /insufficient_quota|credit balance/i;
const BAD_KEY = /api key not valid|(invalid|incorrect) api key/i;
const NO_MODEL = /model_not_found|(invalid|unknown|not a valid) model|model\b.{0,80}(not found|not exist)/i;
const TOO_LONG = /context[ _](length|size|window)|prompt is too long|too many tokens/i;

/** A request that is larger by itself than the limit for a minute, as Groq and OpenAI word it. No wait helps. */
export function statedTokenLimit(detail: string): { limit: number; requested: number } | null {
  const [, limit, requested] = (/Limit:? (\d+), Requested:? (\d+)/.exec(detail) ?? []).map(Number);
  return limit && requested && requested > limit ? { limit, requested } : null;
}

export const TRY_LATER = "try again later";

export function describeFailure({ name, model, keyFix }: Who, failure: Failure): BrainError {
  const { status = 500, detail, kind, waitMs } = failure;
  const said = detail ? ` It said: ${detail}` : "";
  const error = (code: string, message: string, fix: string): BrainError =>
    new BrainError(code, { message: message + said, fix });
  const passing = (code: string, message: string): BrainError => {
    return Object.assign(new RetryableError(code, { message: message + said, fix: TRY_LATER }), { waitMs });
  };
  if (status === 402 || NO_CREDIT.test(`${kind} ${detail}`)) {
    return error("no-credit", `The account at ${name} is out of credit.`, "add credit, or pick another with -m");
  }
  if (status === 401 || BAD_KEY.test(detail)) return error("bad-key", `${name} rejected the API key.`, keyFix);
  if (status === 403) return error("forbidden", `${name} does not allow this request with this key.`, keyFix);
  const stated = statedTokenLimit(detail);
  if (stated) {
    const message = `The request is larger than the ${stated.limit} tokens a minute that ${name} takes for ${model}.`;
    return error("prompt-too-long", message, "send less, or pick another model with -m");
  }
  if (status === 429) return passing("rate-limited", `${name} is over its rate limit.`);
  if (NO_MODEL.test(detail) || (status === 404 && (/model/i.test(detail) || (model && detail.includes(model))))) {
    return error("unknown-model", `${name} has no model "${model}".`, "brain models");
  }
  if (status === 404 || status === 405 || (status >= 300 && status < 400)) {
    const what = model ? `has no model "${model}", or its` : "was not found: its";
    const message = `${name} ${what} address is wrong or has moved (HTTP ${status}).`;
    return error("bad-address", message, "check base_url in `brain config`; OpenAI-compatible ones end in /v1");
  }
  if (status === 413 || TOO_LONG.test(detail)) {
    const fix = `brain config set per_model.${model}.context_tokens TOKENS`;
    return error("prompt-too-long", `The prompt is too long for ${model}.`, fix);
  }
  if (status === 503 || status === 529) return passing("overloaded", `${name} is overloaded.`);
  if (status >= 500 || status === 408 || status === 409) return passing("provider-failed", `${name} failed.`);
  return error("provider-rejected", `${name} rejected the request (HTTP ${status}).`, "brain doctor");
}

/** Reads an error of either SDK, which share their shape, or of the connection under them. */
export function sdkFailure(endpoint: Endpoint, model: string, cause: unknown, answering: boolean): BrainError {
  if (cause instanceof BrainError) return cause;
  const { status, headers, error: body } = Object(cause) as { status?: number; headers?: Headers; error?: unknown };
  if (status === undefined && body === undefined) {
    return answering ? cutStream(endpoint.name) : unreachable(endpoint, cause);
  }
  // Gemini may wrap its error in an array.
  const [first] = [body].flat();
  const { message, type, code, details } = Object(Object(first).error ?? first) as Record<string, unknown>;
  const words = typeof body === "string" ? body : String(message ?? errorMessage(cause).replace(/^\d+ /, ""));
  return describeFailure(
    { ...endpoint, model },
    {
      status: status ?? (typeof code === "number" ? code : STATUS_OF_TYPE[String(type)]),
      detail: tidy(endpoint.key.length < 8 ? words : words.replaceAll(endpoint.key, "[key]")),
      kind: `${type} ${code}`,
      waitMs: retryAfter(headers) ?? waitInWords(`${words} ${JSON.stringify(details)}`),
    },
  );
}

/** One short line: a proxy may answer with a whole web page. */
export function tidy(words: string): string {
  if (/^\s*<|^status code \(no body\)$/.test(words)) return "";
  return words.slice(0, 2000).replace(/\s+/g, " ").trim().slice(0, 300).toWellFormed();
}

function retryAfter(headers: Headers | undefined): number | undefined {
  const value = headers?.get("retry-after");
  const fromSeconds = value ? Number(value) * 1000 : Number.NaN;
  const waits = [
    Number(headers?.get("retry-after-ms") ?? Number.NaN),
    fromSeconds,
    Date.parse(value ?? "") - Date.now(),
  ];
  const wait = waits.find(Number.isFinite);
  return wait === undefined ? undefined : Math.max(0, wait);
}

/** "Please retry in 20.5s", "try again in 1m3s", or Gemini's `"retryDelay":"20s"`. */
function waitInWords(words: string): number | undefined {
  const asked = /(?:retry in |try again in |"retryDelay":")(?=\d)(?:(\d+)h)?(?:(\d+)m(?!s))?(?:([\d.]+) ?(ms|s))?/i;
  const [, hours = 0, minutes = 0, rest = 0, unit] = asked.exec(words) ?? [];
  return (Number(hours) * 60 + Number(minutes)) * 60_000 + Number(rest) * (unit === "ms" ? 1 : 1000) || undefined;
}

function unreachable({ name, baseUrl, preset }: Endpoint, cause: unknown): BrainError {
  const reason = errorMessage(cause instanceof Error && cause.cause ? cause.cause : cause);
  const fix = preset === "ollama" ? "ollama serve" : "check the network, and base_url in `brain config`";
  const message = `${name} could not be reached at ${baseUrl}: ${tidy(reason)}`;
  return new RetryableError("provider-unreachable", { message, fix, cause });
}

export function cutStream(name: string): BrainError {
  const message = `The reply from ${name} was cut off before its end.`;
  return new BrainError("stream-cut", { message, fix: "ask again" });
}

export function refused(model: string, explanation?: string | null): BrainError {
  const message = `${model} declined to answer${explanation ? `: ${tidy(explanation)}` : "."}`;
  return new BrainError("refused", { message, fix: "reword the question, or pick another model with -m" });
}

export function requestPolicy({ settings }: Config): Pick<RetryPolicy, "retries" | "longestWaitMs"> {
  return { retries: settings["request.retries"], longestWaitMs: settings["request.max_wait_seconds"] * 1000 };
}

/**
 * Whether a request with tools may succeed without them. Servers refuse them in many words and with several statuses:
 * Ollama with 400, OpenRouter with 404, llama-server with 500, and Groq when its model writes a call that it cannot parse.
 */
export function mayBeAboutTools({ code, message }: BrainError): boolean {
  if (code === "provider-rejected") return true;
  return (
    ["provider-failed", "bad-address", "unknown-model"].includes(code) && /It said:.*\b(tool|function)/i.test(message)
  );
}

/** Whether it will refuse the next request with tools too. A call that its model wrote badly is a single mishap. */
export function refusesAllTools({ message }: BrainError): boolean {
  return /It said:(?=.*\b(?:tool|function))(?=.*(?:support|requires --))/is.test(message);
}
