/** What is offered once: the two optional models, in `init` or when the reader would first have helped, and a provider. */

import { existsSync, rmSync } from "node:fs";
import type { OptionalModel } from "../../service/hints.ts";
import { describeOffer, leaveMark, offerMark, wayToProvider } from "../../service/hints.ts";
import type { CommandContext } from "../command.ts";

/** How to get written answers, unless that has been said before. */
export function providerHint({ config }: CommandContext): string | undefined {
  const mark = offerMark(config, "provider");
  if (existsSync(mark)) return undefined;
  try {
    leaveMark(mark);
  } catch {
    // On a full disk the answer matters more, and the hint comes once again.
  }
  return wayToProvider(config);
}

/** Asks on a terminal, unless it has asked before, and downloads the model on a yes. */
export async function offerModel(context: CommandContext, kind: OptionalModel, signal = context.signal): Promise<void> {
  const { config, notify } = context;
  const mark = offerMark(config, kind);
  const offer = context.interactive && !existsSync(mark) && describeOffer(config, kind);
  if (!offer) return;
  leaveMark(mark);
  if (!(await context.confirm(`${offer} Download it?`))) {
    return notify({ type: "info", message: `It is not offered again. To get it later: brain models pull ${kind}` });
  }
  // After a yes, a download that fails is taken up again in the background.
  if (kind === "checker") rmSync(mark);
  const { pullModels } = await import("../../service/models.ts");
  await pullModels({ config, notify, confirm: async () => true }, [kind], signal);
  notify({ type: "info", message: `The ${kind} is installed, and is used from now on.` });
}
