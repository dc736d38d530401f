import { TRY_LATER } from "../endpoints/failures.ts";
import type { Provider } from "./provider.ts";
import type { Caller } from "./reply.ts";

/** Hands the prompt to `second` when `first` fails before writing anything. Half an answer is never continued. */
export function withFallback(first: Provider, second: Provider, notify: Caller["notify"]): Provider {
  return {
    ...first,
    remote: first.remote || second.remote,
    destination: `${first.destination}, or else ${second.destination}`,
    contextTokens: async (signal) =>
      Math.min(...(await Promise.all([first.contextTokens(signal), second.contextTokens(signal)]))),
    async *reply(prompt, signal) {
      let wrote = false;
      for await (const event of first.reply(prompt, signal)) {
        if (event.type === "error" && !wrote && event.error.code !== "tools-rejected") {
          const message = `Asking ${second.name}:${second.model} instead: ${event.error.message}`;
          notify({ type: "warning", message, fix: event.error.fix === TRY_LATER ? undefined : event.error.fix });
          return yield* second.reply({ ...prompt, ...prompt.tools?.plain, tools: undefined }, signal);
        }
        wrote = true;
        yield event;
      }
    },
  };
}
