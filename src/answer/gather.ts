/** All of `ask` that needs no model to write: the whole answer where none will, and else what it is written from. */

import type { AskOptions } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult } from "../types.ts";
import { gatherEvidence } from "./evidence.ts";
import type { Gathered } from "./material.ts";
import type { Plan } from "./plan/plan.ts";
import { planFor, visibleTo } from "./prepare.ts";
import { answerOrMaterial } from "./unwritten.ts";
import type { Writers } from "./writers.ts";

/** Nothing is searched for it, and nothing is sent. */
function smallTalk(question: string): AskResult {
  const plan = { kind: "small-talk" as const, subject: "", period: null, inherited: null };
  const by = { mode: "recall", provider: "extractive", model: null, usage: null };
  const answer = "Ask me anything about your notes.";
  return { question, status: "answered", answer, ...by, sources: [], citations: [], evidence: "none", plan };
}

/** The answer where the plan calls for no search. */
export async function unsearched(
  workspace: Workspace,
  question: string,
  options: AskOptions,
  plan: Plan,
): Promise<AskResult | null> {
  if (plan.kind === "small-talk") return smallTalk(question);
  return plan.listing && (await import("./lists.ts")).answerByList(workspace, question, options, plan);
}

export async function gather(
  workspace: Workspace,
  question: string,
  options: AskOptions,
  { providers, failure }: Writers,
): Promise<Gathered> {
  const planned = await planFor(workspace, question, options, providers);
  const result = await unsearched(workspace, question, options, planned.plan);
  if (result) return { result };
  if (failure) throw failure;
  const prepared = await gatherEvidence(workspace, question, options, providers, planned);
  return answerOrMaterial(visibleTo(workspace, providers), prepared, providers.writers[0], options.signal);
}
