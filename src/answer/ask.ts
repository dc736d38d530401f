/** A question from end to end: who may answer, what they are shown, and what they wrote. */

import { errorCode } from "../errors.ts";
import type { AskEvent, AskOptions } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import { atOnce, type Gathered } from "./material.ts";
import type { OpenToolbox } from "./research/toolbox.ts";
import type { Writers } from "./writers.ts";

/**
 * Without `openToolbox` the model gets no second look. `gatheredElsewhere` gives what another process found for these
 * writers, or null. The search is loaded only if it is needed here.
 */
export async function* ask(
  workspace: Workspace,
  question: string,
  options: AskOptions = {},
  openToolbox?: OpenToolbox,
  gatheredElsewhere?: (chosen: Writers) => Promise<Gathered | null>,
): AsyncGenerator<AskEvent> {
  const chosen = await (await import("./writers.ts")).chooseWriters(workspace, options);
  const { providers } = chosen;
  yield { type: "stage", stage: providers.narrower ? "narrowing" : "searching" };
  const gather = async (): Promise<Gathered> =>
    (await import("./gather.ts")).gather(workspace, question, options, chosen);
  const contextTokens = (): Promise<number> => providers.writers[0]!.contextTokens(options.signal);
  let gathered = (await gatheredElsewhere?.(chosen)) ?? (await gather());
  while ("material" in gathered) {
    const [context, { writeAnswer }] = [await contextTokens(), await import("./write.ts")];
    try {
      return yield* writeAnswer(workspace, gathered.material, providers, options, openToolbox);
    } catch (error) {
      // A provider states its limit for a minute only as it refuses. The passages are then chosen again, to fit it.
      if (errorCode(error) !== "prompt-too-long" || (await contextTokens()) >= context) throw error;
      gathered = await gather();
    }
  }
  yield* atOnce(gathered.result);
}
