/** The two optional models, each offered once: in `init`, or when it would first have helped. */

import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { OptionalModel } from "../../service/hints.ts";
import { describeOffer } from "../../service/hints.ts";
import type { Config } from "../../settings/config.ts";
import type { CommandContext } from "../command.ts";

const markOf = ({ paths }: Config, kind: OptionalModel): string => join(paths.home, "offered", kind);

/** Asks on a terminal, unless it has asked before, and downloads the model on a yes. */
export async function offerModel(context: CommandContext, kind: OptionalModel, signal = context.signal): Promise<void> {
  const { config, notify } = context;
  const mark = markOf(config, kind);
  const offer = context.interactive && !existsSync(mark) && describeOffer(config, kind);
  if (!offer) return;
  mkdirSync(dirname(mark), { recursive: true, mode: 0o700 });
  writeFileSync(mark, "");
  if (!(await context.confirm(`${offer} Download it?`))) {
    return notify({ type: "info", message: `It is not offered again. To get it later: brain models pull ${kind}` });
  }
  const { pullModels } = await import("../../service/models.ts");
  await pullModels({ config, notify, confirm: async () => true }, [kind], signal);
  notify({ type: "info", message: `The ${kind} is installed, and is used from now on.` });
}
