/** A question from end to end: who may answer, what they are shown, and what they wrote. */

import { errorCode } from "../errors.ts";
import type { AskEvent, AskOptions } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import { atOnce, type Gathered } from "./material.ts";
import type { OpenToolbox } from "./research/toolbox.ts";

/**
 * Without `openToolbox` the model gets no second look. `begun` is what another process is gathering for this question, or
 * null if it gives up. This one loads meanwhile what it will need to write, and none of the search.
 */
export async function* ask(
  workspace: Workspace,
  question: string,
  options: AskOptions = {},
  openToolbox?: OpenToolbox,
  begun?: Promise<Gathered | null>,
): AsyncGenerator<AskEvent> {
  const chosen = await (await import("./writers.ts")).chooseWriters(workspace, options);
  const { writers, narrower } = chosen.providers;
  yield { type: "stage", stage: narrower ? "narrowing" : "searching" };
  const [writer] = writers;
  const { signal } = options;
  const gather = async (): Promise<Gathered> =>
    (await import("./gather.ts")).gather(workspace, question, options, chosen);
  const loading = writer && import("./write.ts");
  for (let gathered = (await begun) ?? (await gather()); ; gathered = await gather()) {
    if ("result" in gathered) return yield* atOnce(gathered.result);
    const context = await writer!.contextTokens(signal);
    try {
      return yield* (await loading!).writeAnswer(workspace, gathered.material, chosen.providers, options, openToolbox);
    } catch (error) {
      // A provider states its limit for a minute only as it refuses. The passages are then chosen again, to fit it.
      if (errorCode(error) !== "prompt-too-long" || (await writer!.contextTokens(signal)) >= context) throw error;
    }
  }
}
