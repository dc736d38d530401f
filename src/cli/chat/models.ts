import { detectProviders, writersOf } from "../../service/models.ts";
import type { CommandContext } from "../command.ts";
import type { Choice } from "../prompts.ts";

/** Every model that could answer now, as `-m` names it. A provider that cannot list its own offers its default. */
export async function modelChoices(context: CommandContext, signal: AbortSignal): Promise<Choice[]> {
  context.stage("Looking for models");
  const usable = (await detectProviders(context.config)).filter(({ problem }) => !problem);
  const lists = await Promise.all(
    usable.map(async (each) => (await writersOf(context, each, signal)).map((id) => ({ value: `${each.name}:${id}` }))),
  );
  return [...lists.flat(), { value: "extractive", hint: "quotes your notes, with no model" }];
}
