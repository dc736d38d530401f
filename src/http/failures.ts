/** Failures as HTTP statuses. */
import { BrainError } from "../errors.ts";

/** A refusal by the server itself, before or instead of any work. */
export class Refusal extends BrainError {
  constructor(
    readonly status: number,
    code: string,
    message: string,
    readonly extra: { fix?: string; headers?: Record<string, string> } = {},
  ) {
    super(code, { message, fix: extra.fix });
  }
}

const CODES: Record<number, string[]> = {
  400: ["usage", "query-too-long"],
  403: ["address-refused", "forbidden"],
  404: ["not-found", "unknown-collection"],
  409: ["ambiguous-path", "collection-exists", "document-exists", "no-vectors", "embedder-changed", "history-off"],
  429: ["queue-full"],
  // As nginx logs a request whose client left. Nobody receives it.
  499: ["cancelled"],
  502: [
    ...["provider-failed", "bad-key", "bad-address", "no-credit", "rate-limited", "unknown-model", "refused"],
    ...["prompt-too-long", "stream-cut", "empty-answer", "not-logged-in", "fetch-failed"],
  ],
  503: ["database-unavailable", "no-key", "no-model", "no-provider", "no-chat-model", "no-claude-cli", "model-missing"],
  504: ["provider-timeout"],
  507: ["disk-full"],
};

export function statusOf(error: BrainError): number {
  if (error instanceof Refusal) return error.status;
  // A file that cannot be read is at fault, and not the server.
  if ("reason" in error) return 422;
  return Number(Object.entries(CODES).find(([, codes]) => codes.includes(error.code))?.[0] ?? 500);
}

export function headersOf(error: BrainError): Record<string, string> {
  if (error instanceof Refusal) return error.extra.headers ?? {};
  const seconds = { "database-unavailable": 5, "queue-full": 10 }[error.code];
  return seconds ? { "retry-after": String(seconds) } : {};
}

export function tryLater(status: 429 | 503, code: string, message: string, seconds: number): Refusal {
  return new Refusal(status, code, message, { headers: { "retry-after": String(Math.ceil(seconds)) } });
}
