/** The two optional models, each offered once: in `init`, or the reader when it would first have helped. */

import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { OptionalModel } from "../../service/hints.ts";
import { describeOffer, offerMark } from "../../service/hints.ts";
import type { CommandContext } from "../command.ts";

/** Asks on a terminal, unless it has asked before, and downloads the model on a yes. */
export async function offerModel(context: CommandContext, kind: OptionalModel, signal = context.signal): Promise<void> {
  const { config, notify } = context;
  const mark = offerMark(config, kind);
  const offer = context.interactive && !existsSync(mark) && describeOffer(config, kind);
  if (!offer) return;
  mkdirSync(dirname(mark), { recursive: true, mode: 0o700 });
  writeFileSync(mark, "");
  if (!(await context.confirm(`${offer} Download it?`))) {
    return notify({ type: "info", message: `It is not offered again. To get it later: brain models pull ${kind}` });
  }
  // After a yes, a download that fails is taken up again in the background.
  if (kind === "checker") rmSync(mark);
  const { pullModels } = await import("../../service/models.ts");
  await pullModels({ config, notify, confirm: async () => true }, [kind], signal);
  notify({ type: "info", message: `The ${kind} is installed, and is used from now on.` });
}
