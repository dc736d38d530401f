/** Makes a `Provider` of a vendor's backend: what every reply needs, whoever writes it. */
import { mayBeAboutTools, RetryableError, refusesAllTools, requestPolicy, TRY_LATER } from "../endpoints/failures.ts";
import { BrainError, errorMessage, toBrainError } from "../errors.ts";
import { backoff } from "../platform/retry.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Backend, CALL_BEGINS, type Finish, type ModelSettings, modelSettings, type Piece } from "./backend.ts";
import { CLAUDE_ALIASES } from "./claude-models.ts";
import { truncation } from "./limits.ts";
import { withoutPreamble } from "./preamble.ts";
import type { ClearedPrompt, Prompt, Provider, ReplyEvent, Task } from "./provider.ts";
import { refusalsOf, rememberRefusals } from "./refusals.ts";
import { ThinkingFilter } from "./thinking.ts";
import { costOf, logCall } from "./usage.ts";

export type Caller = Pick<Workspace, "config" | "notify" | "custom" | "onCost">;
type TextEvent = Extract<ReplyEvent, { type: "text" }>;
type Ending = Finish & { preamble?: string };

/** `beforeSending` runs before each request. */
export function providerOf(caller: Caller, backend: Backend, task: Task, beforeSending?: () => void): Provider {
  const { stream: _stream, ...facts } = backend;
  return {
    ...facts,
    takesTools: backend.takesTools && !refusalsOf(caller.config, backend).tools,
    async *reply(prompt, signal = new AbortController().signal) {
      const provider = backend.name;
      try {
        signal.throwIfAborted();
        beforeSending?.();
        const started = performance.now();
        const finish = yield* withRetries(caller, backend, task, prompt, signal);
        record(caller, backend, task, finish, performance.now() - started);
        if (finish.remark) caller.notify({ type: "info", ...finish.remark });
        const { reason, model, usage, calls, echo, preamble = "" } = finish;
        yield {
          ...{ type: "done", reason, provider, model, usage },
          ...(reason === "truncated" && {
            limit: truncation(caller.config, backend, prompt.maxTokens, finish.maxTokens),
          }),
          ...(calls?.length && { request: { calls, preamble, echo } }),
        };
      } catch (error) {
        if (signal.aborted) yield { type: "done", reason: "cancelled", provider, model: backend.model, usage: null };
        else yield { type: "error", error: withAdvice(caller, toBrainError(error)) };
      }
    },
  };
}

function withAdvice({ config }: Caller, error: BrainError): BrainError {
  if (error.fix !== TRY_LATER || config.settings.fallback) return error;
  const fix = `${TRY_LATER}, or name a second provider: brain config set fallback PROVIDER`;
  return new BrainError(error.code, { message: error.message, fix, cause: error });
}

/** The SDKs' own retries are silent, obey a `retry-after` of any length, and miss errors inside a stream. */
async function* withRetries(
  caller: Caller,
  backend: Backend,
  task: Task,
  prompt: ClearedPrompt,
  signal: AbortSignal,
): AsyncGenerator<TextEvent, Ending> {
  const mayRetry = backoff({ ...requestPolicy(caller.config), notify: caller.notify, signal });
  for (;;) {
    const { name, model, destination } = backend;
    const sent = backend.remote
      ? await prompt.clear({ to: `${name}:${model}`, purpose: task, destination }, prompt)
      : prompt;
    const progress = { wrote: false };
    try {
      return yield* attempt(caller, backend, sent, signal, progress);
    } catch (error) {
      if (!(error instanceof BrainError) || progress.wrote || signal.aborted) throw error;
      if (prompt.tools && mayBeAboutTools(error)) {
        if (prompt.tools.rounds.length === 0 && refusesAllTools(error))
          rememberRefusals(caller.config, backend, { tools: true });
        throw new BrainError("tools-rejected", error);
      }
      if (!(error instanceof RetryableError && (await mayRetry(error, error.waitMs)))) throw error;
    }
  }
}

async function* attempt(
  caller: Caller,
  backend: Backend,
  prompt: Prompt,
  signal: AbortSignal,
  progress: { wrote: boolean },
): AsyncGenerator<TextEvent, Ending> {
  const stop = new AbortController();
  caller.notify({ type: "debug", message: `Asking ${backend.name}:${backend.model} at ${backend.destination}.` });
  const source = backend.stream(prompt, AbortSignal.any([signal, stop.signal]));
  const visible = withoutReasoning(caller, backend, source, signal, stop);
  const pieces = prompt.tools ? withoutPreamble(visible, prompt.tools.preamble) : visible;
  try {
    for (;;) {
      const { done, value } = await pieces.next();
      if (done) return value;
      if (value === CALL_BEGINS || value === "") continue;
      progress.wrote = true;
      yield { type: "text", text: value };
    }
  } finally {
    // Reached too when the reader walks away, which must not leave a request or a child running.
    stop.abort();
    await source.return(undefined as never).catch(() => {});
  }
}

/** Aborts `stop` when the backend stays silent for too long. */
async function* withoutReasoning(
  { config }: Caller,
  backend: Backend,
  source: AsyncGenerator<Piece, Finish>,
  signal: AbortSignal,
  stop: AbortController,
): AsyncGenerator<Piece, Finish> {
  const seconds = config.settings["request.timeout_seconds"];
  const filter = new ThinkingFilter(settingsOf(config, backend).thinks_first);
  try {
    for (;;) {
      // Our own model may read a long prompt for minutes, and a host that dies is noticed without a timer.
      const timer = backend.name === "local" ? undefined : setTimeout(() => stop.abort(), seconds * 1000);
      const { done, value } = await source.next().finally(() => clearTimeout(timer));
      signal.throwIfAborted();
      if (done) {
        yield filter.end(value.reason === "complete");
        return value;
      }
      yield value === CALL_BEGINS ? value : filter.push(value);
    }
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    const fix = `brain config set request.timeout_seconds ${Math.ceil(seconds * 2)}`;
    throw new BrainError("provider-timeout", { message: `${backend.name} was silent for ${seconds} s.`, fix });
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
