/** Embedders and rerankers behind an OpenAI-compatible address, named `provider:model`. */

import { conceal } from "../document/secrets/redact.ts";
import { type Endpoint, fetchOptions, findEndpoint, requireKey } from "../endpoints/endpoint.ts";
import { RetryableError, requestPolicy, sdkFailure } from "../endpoints/failures.ts";
import { isRemote } from "../endpoints/locality.ts";
import { parseProvider } from "../endpoints/names.ts";
import { BrainError } from "../errors.ts";
import { parseJson } from "../platform/json.ts";
import { backoff } from "../platform/retry.ts";
import { anySignal } from "../platform/waiting.ts";
import { logitOf, unitVector } from "./encoding.ts";
import type { Embedder, Reranker } from "./model.ts";
import type { ModelContext } from "./resolve.ts";

type Service = ModelContext & { endpoint: Endpoint; model: string };
type Item = { index?: number; embedding?: unknown; relevance_score?: unknown };

/** Within 8,192 tokens in nearly any script. A server that takes less says so, and gets less. */
const MOST_CHARACTERS = 8000;
const TOO_LARGE = /too (long|large|many)|maximum|max allowed|exceed/i;
/** Any reranker that gives logits gives this one a negative score, which tells it from one that gives probabilities. */
const NONSENSE = "qzx vvk jjw";

function serviceOf(context: ModelContext, name: string): Service {
  const { provider, model } = parseProvider(context.config, name);
  return { config: context.config, notify: context.notify, endpoint: findEndpoint(context.config, provider), model };
}

/** A provider that is not set up fails when it is used, as a missing model does, and counts as remote until then. */
async function leavesMachine(context: ModelContext, name: string): Promise<boolean> {
  try {
    const { endpoint, model } = serviceOf(context, name);
    return await isRemote(context, endpoint, model);
  } catch {
    return true;
  }
}

const fitted = (text: string, most = MOST_CHARACTERS): string => text.slice(0, most).toWellFormed() || " ";

export async function servedEmbedder(
  context: ModelContext,
  id: string,
  name: string,
  prefixes: Record<"query" | "passage", string>,
): Promise<Embedder> {
  return {
    id,
    englishOnly: false,
    remote: await leavesMachine(context, name),
    async embed(written, as, signal) {
      const texts = written.map(conceal);
      const service = serviceOf(context, name);
      const size = context.config.settings["embedding.batch"];
      const vectors: Float32Array[] = [];
      for (let at = 0; at < texts.length; at += size) {
        const batch = texts.slice(at, at + size).map((text) => fitted(prefixes[as] + text));
        vectors.push(...(await embedBatch(service, batch, as, signal)));
      }
      if (vectors.some((vector) => vector.length !== vectors[0]!.length))
        throw badReply(service, "vectors of unequal lengths");
      return vectors;
    },
  };
}

async function embedBatch(
  service: Service,
  input: string[],
  as: "query" | "passage",
  signal?: AbortSignal,
): Promise<Float32Array[]> {
  // Voyage wants to be told what a text is, and refuses the name of the format that it uses anyway.
  const dialect = service.model.startsWith("voyage-")
    ? { input_type: as === "query" ? "query" : "document" }
    : { encoding_format: "float" };
  try {
    const items = await post(service, "/embeddings", { input, ...dialect }, input.length, signal);
    return items.map(({ embedding }) => {
      if (Array.isArray(embedding) && embedding.every(Number.isFinite)) return unitVector(embedding, service.model);
      throw badReply(service, "something other than a vector");
    });
  } catch (error) {
    if (!isTooLarge(error) || (input.length === 1 && input[0]!.length < 64)) throw error;
    if (input.length === 1) return embedBatch(service, [fitted(input[0]!, input[0]!.length / 2)], as, signal);
    const half = Math.ceil(input.length / 2);
    return [
      ...(await embedBatch(service, input.slice(0, half), as, signal)),
      ...(await embedBatch(service, input.slice(half), as, signal)),
    ];
  }
}

function isTooLarge(error: unknown): boolean {
  if (!(error instanceof BrainError)) return false;
  return (
    error.code === "prompt-too-long" ||
    (/^provider-(rejected|failed)$/.test(error.code) && TOO_LARGE.test(error.message))
  );
}

export async function servedReranker(context: ModelContext, id: string): Promise<Reranker> {
  return {
    id,
    englishOnly: false,
    remote: await leavesMachine(context, id),
    async score(written, passages, signal) {
      const query = conceal(written);
      const service = serviceOf(context, id);
      const size = context.config.settings["embedding.batch"];
      const all = passages.length > 0 ? [...passages, NONSENSE].map((text) => fitted(text)) : [];
      const scores: number[] = [];
      for (let at = 0; at < all.length; at += size) {
        const documents = all.slice(at, at + size);
        for (const item of await post(
          service,
          "/rerank",
          { query: fitted(query), documents },
          documents.length,
          signal,
        )) {
          if (!Number.isFinite(item.relevance_score)) throw badReply(service, "something other than a score");
          scores.push(item.relevance_score as number);
        }
      }
      const probabilities = scores.every((score) => score >= 0 && score <= 1);
      return scores.slice(0, -1).map((score) => (probabilities ? logitOf(score) : score));
    },
  };
}

function badReply({ endpoint, model }: Service, what: string): BrainError {
  return new BrainError("bad-vectors", {
    message: `${endpoint.name}:${model} returned ${what}.`,
    fix: "check the model's name with `brain models`",
  });
}

/** Returns one item for each input, in the order of the inputs. */
async function post(
  service: Service,
  route: string,
  body: object,
  count: number,
  signal?: AbortSignal,
): Promise<Item[]> {
  const { data, results } = Object(await withRetries(service, () => request(service, route, body, signal), signal));
  const items: (Item | null)[] = data ?? results;
  if (!Array.isArray(items)) throw badReply(service, "no list of results");
  if (items.length !== count) throw badReply(service, `${items.length} results for ${count} texts`);
  const byIndex = new Map(items.map((item, at) => [item?.index ?? at, item]));
  return items.map((_, at) => {
    const item = byIndex.get(at);
    if (!item) throw badReply(service, `nothing for text ${at + 1} of ${count}`);
    return item;
  });
}

async function request(
  { config, endpoint, model }: Service,
  route: string,
  body: object,
  signal?: AbortSignal,
): Promise<unknown> {
  requireKey(endpoint);
  const timeout = AbortSignal.timeout(Math.ceil(config.settings["request.timeout_seconds"] * 1000));
  try {
    const response = await fetch(endpoint.baseUrl + route, {
      ...fetchOptions(endpoint),
      method: "POST",
      headers: { "content-type": "application/json", ...(endpoint.key && { authorization: `Bearer ${endpoint.key}` }) },
      body: JSON.stringify({ model, ...body }),
      signal: anySignal(signal, timeout),
    });
    const text = await response.text();
    const reply = parseJson(text) ?? null;
    if (response.ok && !Object(reply).error) return reply;
    const { status, headers } = response;
    throw sdkFailure(
      endpoint,
      model,
      { status: response.ok ? undefined : status, headers, error: Object(reply).error ?? Object(reply).detail ?? text },
      false,
    );
  } catch (error) {
    signal?.throwIfAborted();
    throw sdkFailure(endpoint, model, error, false);
  }
}

async function withRetries<T>(
  { config, notify }: Service,
  attempt: () => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const mayRetry = backoff({ ...requestPolicy(config), notify, signal });
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof RetryableError) || isTooLarge(error)) throw error;
      if (!(await mayRetry(error, error.waitMs))) {
        throw new BrainError(error.code, {
          message: error.message,
          fix: error.code === "provider-unreachable" ? error.fix : "try again later",
        });
      }
    }
  }
}
