/** A question from end to end: who may answer, what they are shown, and what they wrote. */

import { errorCode } from "../errors.ts";
import type { AskEvent, AskOptions } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import { atOnce, type Gathered } from "./material.ts";
import type { OpenToolbox } from "./research/toolbox.ts";

/** What is gathered elsewhere, or null if that fails, and what else this process might load while it waits. */
export type Begun = { gathered: Promise<Gathered | null>; loadTools(): Promise<unknown> };

/** Without `openToolbox` the model gets no second look. The search is loaded only if it is not `begun` elsewhere. */
export async function* ask(
  workspace: Workspace,
  question: string,
  options: AskOptions = {},
  openToolbox?: OpenToolbox,
  begun?: Begun,
): AsyncGenerator<AskEvent> {
  const chosen = await (await import("./writers.ts")).chooseWriters(workspace, options);
  const { writers, narrower } = chosen.providers;
  yield { type: "stage", stage: narrower ? "narrowing" : "searching" };
  const [writer] = writers;
  const { signal } = options;
  const gather = async (): Promise<Gathered> =>
    (await import("./gather.ts")).gather(workspace, question, options, chosen);
  const writing = (): Promise<typeof import("./write.ts")> => import("./write.ts");
  // Whatever fails here fails again where it is needed.
  if (begun && writer) await Promise.allSettled([(await writing()).warmUp(workspace, writer), begun.loadTools()]);
  for (let gathered = (await begun?.gathered) ?? (await gather()); ; gathered = await gather()) {
    if ("result" in gathered) return yield* atOnce(gathered.result);
    const context = await writer!.contextTokens(signal);
    try {
      return yield* (await writing()).writeAnswer(workspace, gathered.material, chosen.providers, options, openToolbox);
    } catch (error) {
      // A provider states its limit for a minute only as it refuses. The passages are then chosen again, to fit it.
      if (errorCode(error) !== "prompt-too-long" || (await writer!.contextTokens(signal)) >= context) throw error;
    }
  }
}
