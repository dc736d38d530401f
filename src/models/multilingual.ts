/** Fetches the multilingual models for notes that English models cannot read, after saying so or asking once. */
import { existsSync } from "node:fs";
import type { ModelSpec } from "../ipc/model-types.ts";
import type { Config } from "../settings/config.ts";
import { catalogued, megabytesOf } from "./catalogue.ts";
import { consentMark, isInstalled, leaveMark, type ModelContext, offerMark, removalMark } from "./resolve.ts";

const BY_CHOICE = "brain models use multilingual";

export function isAgreed(config: Config, spec: ModelSpec): boolean {
  return !config.settings.offline && existsSync(consentMark(config, spec));
}

/** The user removed it or said no to it, and has not agreed to it since. */
export function isWithdrawn(config: Config, spec: ModelSpec): boolean {
  const marks = [offerMark(config, "multilingual"), removalMark(config, spec)];
  return spec.profile === "multilingual" && marks.some(existsSync) && !existsSync(consentMark(config, spec));
}

/**
 * Records the consent to those of the models that are missing. With nobody to ask it goes ahead, unless a setting is
 * against that. `because` is the reason to give when the user has not asked for them.
 */
export async function agreeToModels(context: ModelContext, ids: string[], because?: string): Promise<void> {
  const { config, notify, confirm } = context;
  const { settings, origins } = config;
  const wanted = ids.map((id) => catalogued(id)!).filter((spec) => !isInstalled(config, spec));
  const missing = wanted.filter((spec) => !isAgreed(config, spec) && !(because && isWithdrawn(config, spec)));
  // An embedder that was removed takes its reranker with it.
  if (missing.length === 0 || (because && isWithdrawn(config, wanted[0]!))) return;
  const what = missing.map((spec) => `${spec.id} (${megabytesOf(spec)} MB)`).join(" and ");
  // The default limit gives way to the notice, but one that the user has set does not.
  const limit = origins["download.ask_over_mb"] === undefined ? null : settings["download.ask_over_mb"];
  const isOver = limit !== null && missing.some((spec) => megabytesOf(spec) > limit);
  if (settings.offline || (because && !settings["download.offer"]) || (isOver && !confirm)) {
    const fix = `${settings.offline ? "BRAIN_OFFLINE=0 " : ""}brain models pull multilingual --yes`;
    if (because) notify({ type: "info", message: `${because} Search would be better with ${what}.`, fix });
    return;
  }
  const reason = because ? `${because} ` : "";
  if (!confirm || (limit !== null && !isOver)) notify({ type: "info", message: `${reason}Fetching ${what}.` });
  else if (!(await confirm(`${reason}Fetch ${what}?`, true))) {
    leaveMark(offerMark(config, "multilingual"));
    return notify({ type: "info", message: `They are not offered again. To get them later: ${BY_CHOICE}` });
  }
  for (const spec of missing) leaveMark(consentMark(config, spec));
}
