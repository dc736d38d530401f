/** The two optional models, each offered once: in `init`, or when it would first have helped. */
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CHECKER, catalogued, READER } from "../../models/catalogue.ts";
import { installedModel } from "../../models/resolve.ts";
import type { Config } from "../../settings/config.ts";
import type { CommandContext } from "../command.ts";

export type OptionalModel = "reader" | "checker";

const OFFERS = {
  reader: { id: READER, use: "finds the answer's own words in what is quoted" },
  checker: { id: CHECKER, use: "checks written answers against their sources" },
};

const markOf = ({ paths }: Config, kind: OptionalModel): string => join(paths.home, "offered", kind);

/** What the model is good for, or null when there is no point in offering it. Both models know English alone. */
export function describeOffer(config: Config, kind: OptionalModel): string | null {
  const { settings } = config;
  const { id, use } = OFFERS[kind];
  if (settings.offline || !settings["download.offer"] || settings.profile === "multilingual") return null;
  if (installedModel(config, id)) return null;
  return `The ${kind}, a local model, ${use} (${Math.ceil(catalogued(id)!.source!.weights.bytes! / 1e6)} MB).`;
}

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
  const { pullModels } = await import("../../models/manage.ts");
  await pullModels({ config, notify, confirm: async () => true }, [kind], signal);
  notify({ type: "info", message: `The ${kind} is installed, and is used from now on.` });
}
