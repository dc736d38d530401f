/** The checker model for one piece of work, which goes on by words alone if the model fails. */
import { toBrainError } from "../../errors.ts";
import { openChecker } from "../../models/checker.ts";
import type { ModelContext } from "../../models/resolve.ts";
import type { Judge } from "./premises.ts";

export type RunningChecker = {
  judge: Judge;
  /** Has the model loaded now, ahead of the first claim. */
  load(): void;
  /** Whether it has read something, and never failed. */
  hasJudged(): boolean;
};

/** Undefined when it is not installed, or is turned off. */
export function startChecker(context: ModelContext, signal?: AbortSignal): RunningChecker | undefined {
  const checker = context.config.settings["answer.checker"] ? openChecker(context) : null;
  if (!checker) return undefined;
  let state: "unused" | "used" | "failed" = "unused";
  let loaded: Promise<unknown> | undefined;
  const ask: Judge = async (pairs) => {
    try {
      return state === "failed" ? null : await checker.judge(pairs, signal);
    } catch (error) {
      if (state !== "failed" && !signal?.aborted) {
        const { message, fix } = toBrainError(error);
        context.notify({ type: "warning", message: `Claims are compared by their words alone. ${message}`, fix });
      }
      state = "failed";
      return null;
    }
  };
  return {
    async judge(pairs) {
      // Only one request starts the host.
      await loaded;
      if (state === "unused") state = "used";
      return ask(pairs);
    },
    load() {
      loaded = ask([{ source: "Yes.", claim: "Yes." }]);
    },
    hasJudged: () => state === "used",
  };
}
