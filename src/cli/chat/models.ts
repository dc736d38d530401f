import { toBrainError } from "../../errors.ts";
import { type DetectedProvider, detectProviders, listModels } from "../../providers/choose.ts";
import { CLAUDE_ALIASES } from "../../providers/claude-models.ts";
import type { CommandContext } from "../command.ts";
import type { Choice } from "../prompts.ts";

async function modelsOf(
  { name, model }: DetectedProvider,
  context: CommandContext,
  signal: AbortSignal,
): Promise<string[]> {
  const known = [...(name === "anthropic" ? CLAUDE_ALIASES.keys() : []), ...(model ? [model] : [])];
  try {
    const listed = (await listModels(context.config, name, signal)).map(({ id }) => id);
    return [...new Set([...known, ...listed.filter((id) => !/embed|rerank/i.test(id))])];
  } catch (error) {
    signal.throwIfAborted();
    context.notify({ type: "warning", message: toBrainError(error).message });
    return known;
  }
}

/** Every model that could answer now, as `-m` names it. A provider that cannot list its own offers its default. */
export async function modelChoices(context: CommandContext, signal: AbortSignal): Promise<Choice[]> {
  context.stage("Looking for models");
  const usable = (await detectProviders(context.config)).filter(({ problem }) => !problem);
  const lists = await Promise.all(
    usable.map(async (each) => (await modelsOf(each, context, signal)).map((id) => ({ value: `${each.name}:${id}` }))),
  );
  return [...lists.flat(), { value: "extractive", hint: "quotes your notes, with no model" }];
}
