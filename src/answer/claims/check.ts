/** Checks the claims of an answer, starting while it is still being written. */
import type { Outbound } from "../../indexing/outbound.ts";
import type { Provider } from "../../providers/provider.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { AskResult } from "../../types.ts";
import { claimsOf } from "./split.ts";
import { checkClaims } from "./verdicts.ts";

export type CheckOptions = { judge?: Provider | null; outbound: Outbound; signal?: AbortSignal };

/** Both read `answer` and `sources` from the result as they are then, so sources may be added while it streams. */
export type AnswerCheck = {
  /** Passes the events on, and starts on each sentence that is complete. */
  during<Event>(events: AsyncIterable<Event>): AsyncIterable<Event>;
  /** Sets the result's `citations` and `check`, and marks its cited sources. */
  finish(): Promise<void>;
};

export function startCheck(
  workspace: Workspace,
  result: AskResult,
  { judge, outbound, signal }: CheckOptions,
): AnswerCheck {
  return {
    during: (events) => events,
    async finish() {
      const { claims, cited } = claimsOf(result.answer, result.sources);
      // The last sentence of an answer that was cut off has not had its chance to cite.
      if (result.status === "incomplete" && claims.at(-1)?.cited.length === 0) claims.pop();
      const shown = result.sources.map((source) => ({ source, passageIds: [] }));
      result.citations = await checkClaims(workspace, claims, { shown, embedding: null, signal });
      result.check = "words";
      if (judge && result.status === "answered") {
        const { verify } = await import("./verify.ts");
        result.citations = await verify(workspace, judge, result.citations, result.sources, outbound, signal);
        result.check = "verify";
      }
      for (const { source } of result.citations) if (source !== null) result.sources[source]!.cited = true;
      for (const { sources } of cited) {
        if (sources.length > 0 && !sources.some((source) => result.sources[source]!.cited))
          result.sources[sources[0]!]!.cited = true;
      }
    },
  };
}
