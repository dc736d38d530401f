/** What a person is asked before the first answer: which collections, and who writes it. */

import { toBrainError } from "../../errors.ts";
import { needsChoice } from "../../service/hints.ts";
import type { DetectedProvider } from "../../service/models.ts";
import type { Service } from "../../service/service.ts";
import { loadConfig } from "../../settings/config.ts";
import type { CommandContext } from "../command.ts";
import type { Choice } from "../prompts.ts";

/** Shows the picker with `ticked`, or else the last choice, ticked. Undefined means every collection. */
export async function pickCollections(service: Service, ticked?: string[]): Promise<string[] | undefined> {
  const all = await service.collections();
  const names = all.map(({ name }) => name);
  const last = (ticked ?? (await service.pickedCollections())).filter((name) => names.includes(name));
  const choices = all.map(({ name, context }) => ({ value: name, hint: context || undefined }));
  const { pickSeveral } = await import("../prompts.ts");
  const picked = await pickSeveral("Which collections?", choices, last.length > 0 ? last : names);
  // All of them is remembered as no choice, so that a collection added later is ticked too.
  const chosen = picked.length === names.length ? [] : picked;
  await service.pickedCollections(chosen);
  return chosen.length > 0 ? chosen : undefined;
}

/** The collections to search when none is named: the settings', else the user's pick where there are several. */
export async function defaultCollections(service: Service, interactive: boolean): Promise<string[] | undefined> {
  const preset = service.config.settings["terminal.collections"];
  if (preset.length > 0) return preset;
  return interactive && (await service.collections()).length > 1 ? pickCollections(service) : undefined;
}

function costOf({ name, remote }: DetectedProvider): string {
  if (name === "claude-cli") return "uses your Claude subscription";
  return remote ? "billed to your API key" : "free, on this machine";
}

/** Each way to write answers that would work now. A value is what `-m` and the `provider` setting take. */
export function providerChoices(detected: DetectedProvider[]): Choice[] {
  const usable = detected.filter(({ problem }) => !problem);
  return [
    ...usable.map((each) => ({
      value: each.automatic || !each.model ? each.name : `${each.name}:${each.model}`,
      label: `${each.name}: ${costOf(each)}`,
      hint: each.because,
    })),
    { value: "extractive", label: "No model: quote my notes", hint: "nothing is sent" },
  ];
}

/** A preset has no default model, so one is picked from its list. Gives what the `provider` setting takes. */
export async function withModel({ config, signal, stage }: CommandContext, provider: string): Promise<string> {
  const { presetModels } = await import("../../service/models.ts");
  stage(`Asking ${provider} for its models`);
  const models = await presetModels(config, provider, signal).finally(() => stage(null));
  if (models.length === 0) return provider;
  const { pickOne } = await import("../prompts.ts");
  const choices = models.map(({ id, name }) => ({ value: id, hint: name ?? undefined }));
  return `${provider}:${await pickOne(`Which model of ${provider}?`, choices)}`;
}

/** Saves a setting, and puts it in force for the rest of this run. */
export async function saveSetting(
  { config, configOptions }: CommandContext,
  key: string,
  value: string,
): Promise<void> {
  (await import("../../settings/file.ts")).writeSetting(config, key, value);
  Object.assign(config, loadConfig(configOptions));
}

/** Asks once which provider to use, when one was found and none was chosen: a key is billed, a subscription is not. */
export async function confirmProvider(context: CommandContext, model = ""): Promise<void> {
  const { config, notify } = context;
  if (!needsChoice(config, model)) return;
  const { detectProviders } = await import("../../service/models.ts");
  const { pickOne } = await import("../prompts.ts");
  const picked = await pickOne("Who should write the answers?", providerChoices(await detectProviders(config)));
  const provider = await withModel(context, picked);
  try {
    await saveSetting(context, "provider", provider);
    notify({ type: "info", message: "Saved. To change it: brain config set provider NAME" });
  } catch (error) {
    config.settings.provider = provider;
    notify({ type: "warning", message: `The choice applies to this run only. ${toBrainError(error).message}` });
  }
}
