/** A program's own provider, with the time limit and the usage log that ours have. */
import type { CustomProvider } from "../custom-models.ts";
import { BrainError, errorMessage } from "../errors.ts";
import type { Backend } from "./backend.ts";

const CONTEXT_TOKENS = 8192;

async function* piecesOf(reply: ReturnType<CustomProvider["reply"]>): AsyncGenerator<string> {
  if (Symbol.asyncIterator in reply) yield* reply;
  else yield reply;
}

export function customBackend(own: CustomProvider): Backend {
  const { name } = own;
  return {
    ...{ name: "program", model: name, destination: `the program's provider ${name}`, remote: own.local !== true },
    contextTokens: async () => own.contextTokens ?? CONTEXT_TOKENS,
    async *stream({ system, messages, maxTokens }, signal) {
      // One that ignores the signal must not keep a cancelled call, or `close`, waiting.
      const { promise: aborted, resolve } = Promise.withResolvers<IteratorResult<string>>();
      signal.addEventListener("abort", () => resolve({ done: true, value: undefined }));
      let pieces: AsyncGenerator<string> | undefined;
      try {
        pieces = piecesOf(own.reply({ system, messages, maxTokens }, signal));
        for (;;) {
          const step = await Promise.race([aborted, pieces.next()]);
          signal.throwIfAborted();
          if (step.done) return { reason: "complete", model: name, usage: null };
          if (typeof step.value !== "string") throw new TypeError("its reply is not text.");
          yield step.value;
        }
      } catch (cause) {
        throw new BrainError("provider-failed", { message: `${name} failed: ${errorMessage(cause)}`, cause });
      } finally {
        pieces?.return(undefined).catch(() => {});
      }
    },
  };
}
