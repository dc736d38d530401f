/** Makes a `Provider` of a vendor's backend: what every reply needs, whoever writes it. */
import { RetryableError, requestPolicy } from "../endpoints/failures.ts";
import { BrainError, errorMessage, toBrainError } from "../errors.ts";
import { backoff } from "../platform/retry.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Backend, type Finish, type ModelSettings, modelSettings } from "./backend.ts";
import { CLAUDE_ALIASES } from "./claude-models.ts";
import type { Prompt, Provider, ReplyEvent, Task } from "./provider.ts";
import { ThinkingFilter } from "./thinking.ts";
import { costOf, logCall } from "./usage.ts";

export type Caller = Pick<Workspace, "config" | "notify" | "custom" | "onCost">;
type TextEvent = Extract<ReplyEvent, { type: "text" }>;

/** `beforeSending` runs before each request. */
export function providerOf(caller: Caller, backend: Backend, task: Task, beforeSending?: () => void): Provider {
  const { stream: _stream, ...facts } = backend;
  return {
    ...facts,
    async *reply(prompt, signal = new AbortController().signal) {
      const provider = backend.name;
      try {
        signal.throwIfAborted();
        beforeSending?.();
        const started = performance.now();
        const finish = yield* withRetries(caller, backend, prompt, signal);
        record(caller, backend, task, finish, performance.now() - started);
        yield { type: "done", reason: finish.reason, provider, model: finish.model, usage: finish.usage };
      } catch (error) {
        if (signal.aborted) yield { type: "done", reason: "cancelled", provider, model: backend.model, usage: null };
        else yield { type: "error", error: toBrainError(error) };
      }
    },
  };
}

/** The SDKs' own retries are silent, obey a `retry-after` of any length, and miss errors inside a stream. */
async function* withRetries(
  caller: Caller,
  backend: Backend,
  prompt: Prompt,
  signal: AbortSignal,
): AsyncGenerator<TextEvent, Finish> {
  const mayRetry = backoff({ ...requestPolicy(caller.config), notify: caller.notify, signal });
  for (;;) {
    const progress = { wrote: false };
    try {
      return yield* attempt(caller, backend, prompt, signal, progress);
    } catch (error) {
      if (!(error instanceof RetryableError) || progress.wrote || signal.aborted) throw error;
      if (!(await mayRetry(error, error.waitMs))) throw error;
    }
  }
}

async function* attempt(
  { config, notify }: Caller,
  backend: Backend,
  prompt: Prompt,
  signal: AbortSignal,
  progress: { wrote: boolean },
): AsyncGenerator<TextEvent, Finish> {
  const seconds = config.settings["request.timeout_seconds"];
  const filter = new ThinkingFilter(settingsOf(config, backend).thinks_first);
  const stop = new AbortController();
  notify({ type: "debug", message: `Asking ${backend.name}:${backend.model} at ${backend.destination}.` });
  const pieces = backend.stream(prompt, AbortSignal.any([signal, stop.signal]));
  try {
    for (;;) {
      // Our own model may read a long prompt for minutes, and a host that dies is noticed without a timer.
      const timer = backend.name === "local" ? undefined : setTimeout(() => stop.abort(), seconds * 1000);
      const step = await pieces.next().finally(() => clearTimeout(timer));
      signal.throwIfAborted();
      const text = step.done ? filter.end(step.value.reason === "complete") : filter.push(step.value);
      progress.wrote ||= text !== "";
      if (text) yield { type: "text", text };
      if (step.done) return step.value;
    }
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    const fix = `brain config set request.timeout_seconds ${Math.ceil(seconds * 2)}`;
    throw new BrainError("provider-timeout", { message: `${backend.name} was silent for ${seconds} s.`, fix });
  } finally {
    // Reached too when the reader walks away, which must not leave a request or a child running.
    stop.abort();
    await pieces.return(undefined as never).catch(() => {});
  }
}

function settingsOf(config: Caller["config"], { name, model }: Backend, ...more: string[]): ModelSettings {
  const aliases = [...CLAUDE_ALIASES].flatMap(([alias, id]) => (id === model ? [alias] : []));
  return modelSettings(config, name, ...aliases, model, ...more);
}

function record({ config, notify, onCost }: Caller, backend: Backend, task: Task, finish: Finish, ms: number): void {
  const usage = finish.usage ?? { inputTokens: 0, outputTokens: 0 };
  const tokens = `${usage.inputTokens} tokens in, ${usage.outputTokens} out`;
  notify({ type: "debug", message: `${finish.model} replied in ${Math.round(ms)} ms: ${tokens}, ${finish.reason}.` });
  const cost = costOf(finish, settingsOf(config, backend, finish.model));
  if (cost !== null) onCost?.({ provider: backend.name, model: finish.model, cost });
  if (!config.settings["log.usage"]) return;
  try {
    logCall(config, { provider: backend.name, model: finish.model, task, ...usage, cost });
  } catch (error) {
    notify({ type: "warning", message: `The tokens used could not be logged: ${errorMessage(error)}` });
  }
}
