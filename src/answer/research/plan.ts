/** Whether a model may look beyond its first passages, in which way, and how far. */

import { estimateTokens } from "../../language/tokens.ts";
import type { Prompt, Provider } from "../../providers/provider.ts";
import type { AskOptions } from "../../requests.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { Material } from "../material.ts";
import { buildPrompt, sourceElement } from "../prompt.ts";
import { researchInstructions, toolInstructions } from "./instructions.ts";
import type { Toolbox } from "./toolbox.ts";

export type ResearchPlan = {
  isResearch: boolean;
  /** The first request when it offers tools. Null: further queries are asked for in plain text. */
  withTools: Prompt | null;
  rounds: number;
  /** What all rounds together may add to the first request. */
  tokens: number;
  toolbox: Toolbox;
};

/** Under these the tools' descriptions and results would crowd out the notes. A limit for a minute counts as a context. */
const LEAST_CONTEXT = { usual: 32_000, research: 16_000 };
/** Our count of tokens is an estimate. */
const USABLE_SHARE = 0.85;
const LEAST_TOKENS = 1000;

function sizeOf({ system, messages }: Pick<Prompt, "system" | "messages">): number {
  return estimateTokens(system + messages.map(({ content }) => content).join(""));
}

/** Null when there is to be one call. For research in a small context, the last of `material.shown` make way. */
export async function planResearch(
  { config: { settings } }: Workspace,
  material: Material,
  provider: Provider,
  { research: isResearch = false, signal }: AskOptions,
  openToolbox: () => Promise<Toolbox>,
): Promise<ResearchPlan | null> {
  const rounds = settings[isResearch ? "answer.research_rounds" : "answer.rounds"];
  const allowed = settings[isResearch ? "answer.research_tokens" : "answer.round_tokens"];
  if (rounds === 0 || allowed === 0 || material.isWhole) return null;
  const context = await provider.contextTokens(signal);
  const offersTools = provider.takesTools && context >= LEAST_CONTEXT[isResearch ? "research" : "usual"];
  if (!offersTools && !isResearch) return null;

  const toolbox = await openToolbox();
  const instructions = (isResearch ? researchInstructions : toolInstructions)(rounds);
  const overhead = offersTools ? estimateTokens(instructions + JSON.stringify(toolbox.specs)) : 0;
  const usable = context * USABLE_SHARE - material.maxTokens - overhead;
  const { shown } = material;
  for (let size = sizeOf(buildPrompt(settings, material)); isResearch && size > usable / 2 && shown.length > 1; ) {
    size -= estimateTokens(sourceElement(shown.pop()!.source));
  }
  const first = buildPrompt(settings, material);
  // A first request that found little is where a second look is needed most, so it is not held to twice its own size.
  const ceiling = isResearch ? usable : Math.max(2 * sizeOf(first), settings["answer.context_tokens"]) - overhead;
  const room = Math.min(usable, ceiling) - sizeOf(first);
  if (room < LEAST_TOKENS && !isResearch) return null;
  const withTools = offersTools ? { ...first, system: `${first.system}\n\n${instructions}` } : null;
  return { isResearch, withTools, rounds, tokens: Math.min(allowed, room), toolbox };
}
