/** What `ask` would send. */

import { estimateTokens } from "../language/tokens.ts";
import { redactPrompt } from "../privacy/redacted-prompt.ts";
import type { AskOptions, AskPreview } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult } from "../types.ts";
import { gatherEvidence } from "./evidence.ts";
import { unsearched } from "./gather.ts";
import { planFor, visibleTo } from "./prepare.ts";
import { buildPrompt } from "./prompt.ts";
import { planResearch } from "./research/plan.ts";
import type { OpenToolbox } from "./research/toolbox.ts";
import { materialOf } from "./unwritten.ts";
import { chooseWriters } from "./writers.ts";

function unsent({ question, sources, plan }: AskResult): AskPreview {
  const by = { mode: "recall" as const, provider: "extractive", model: null, destination: null };
  return { question, status: "ready", ...by, system: "", messages: [], sources, plan, estimatedTokens: 0 };
}

/** It sends nothing itself, so it leaves out the steps that need a model. */
export async function previewAsk(
  workspace: Workspace,
  question: string,
  options: AskOptions = {},
  openToolbox?: OpenToolbox,
): Promise<AskPreview> {
  const { providers, failure } = await chooseWriters(workspace, options);
  const { writers } = providers;
  const [provider] = writers;
  const visible = visibleTo(workspace, providers);
  const planned = await planFor(visible, question, options, { writers });
  const direct = await unsearched(workspace, question, options, planned.plan);
  if (direct) return unsent(direct);
  if (failure) throw failure;
  const plain = { ...options, expand: false, hyde: false };
  const material = materialOf(await gatherEvidence(visible, question, plain, { writers }, planned));
  const ready = material.shown.length > 0;
  const research =
    ready && provider && openToolbox
      ? await planResearch(visible, material, provider, options, () => openToolbox(visible, options))
      : null;
  const tools = research?.withTools ? research.toolbox.specs : undefined;
  const prompt =
    research?.withTools ??
    (ready && provider ? buildPrompt(workspace.config.settings, material) : { system: "", messages: [] });
  const { system, messages } = provider?.remote ? await redactPrompt(workspace, prompt, true) : prompt;
  return {
    question,
    status: ready ? "ready" : "not-found",
    mode: material.mode,
    plan: material.plan,
    provider: provider?.name ?? "extractive",
    model: provider?.model ?? null,
    destination: ready ? (provider?.destination ?? null) : null,
    system,
    messages,
    sources: material.shown.map(({ source }) => source),
    ...(tools && { tools: tools.map(({ name }) => name) }),
    estimatedTokens: estimateTokens(
      system + messages.map(({ content }) => content).join("") + (JSON.stringify(tools) ?? ""),
    ),
  };
}
