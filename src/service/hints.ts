/** What the terminal may offer or ask around an answer. Every `ask` loads this, so it stays light. */

import { identify } from "../language/identify.ts";
import { CHECKER, catalogued, megabytesOf, profileOf, READER } from "../models/catalogue.ts";
import { installedModel } from "../models/resolve.ts";
import { presentProviders, wantedTarget } from "../providers/target.ts";
import type { Config } from "../settings/config.ts";

export { isFileName, isServed, leaveMark, offerMark } from "../models/resolve.ts";
export { CLAUDE_ALIASES } from "../providers/claude-models.ts";
export { wayToProvider } from "../providers/target.ts";

export type OptionalModel = "reader" | "checker";

const OFFERS = {
  reader: { id: READER, use: "finds the answer's own words in what is quoted" },
  checker: { id: CHECKER, use: "checks written answers against their sources" },
};

/** What the model is good for, or null when there is no point in offering it. Both models know English alone. */
export function describeOffer(config: Config, kind: OptionalModel): string | null {
  const { settings } = config;
  const { id, use } = OFFERS[kind];
  if (settings.offline || !settings["download.offer"] || settings.profile === "multilingual") return null;
  if (installedModel(config, id)) return null;
  return `The ${kind}, a local model, ${use} (${megabytesOf(catalogued(id)!)} MB).`;
}

/** The reader reads only English, and for an index that English models serve. */
export function suitsReader(embedder: string | null, answer = ""): boolean {
  return profileOf(embedder) !== "multilingual" && (identify(answer) ?? "en") === "en";
}

/** Whether a provider was found and none was chosen. */
export function needsChoice(config: Config, model: string): boolean {
  return !wantedTarget(config, model, "answer").provider && !presentProviders(config).next().done;
}
