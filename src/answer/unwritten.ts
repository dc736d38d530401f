/** From the sources to an answer that no model writes, or to the material for one that does. */

import type { Provider } from "../providers/provider.ts";
import type { Workspace } from "../store/workspace.ts";
import { blankResult, type Gathered, type Material } from "./material.ts";
import { publicPlan } from "./plan/plan.ts";
import type { Prepared } from "./prepare.ts";

export function materialOf(prepared: Prepared): Material {
  const { question, mode, evidence, isDoubtful, isWhole, shown, basedOn, collections, turns, maxTokens } = prepared;
  const { plan, spread, pending } = prepared;
  const bearing = spread?.bearing && [...new Set(spread.bearing.entries.map(({ document }) => document.id))];
  return {
    ...{ question, mode, evidence, isDoubtful, isWhole, shown, basedOn, collections, turns, maxTokens, pending },
    plan: publicPlan(plan),
    form: plan.form,
    spread: spread && { finding: spread.finding, matches: spread.matches, bearing },
  };
}

/** With no writer the answer is made of quotations. A refusal, and a count of nothing, need none. */
export async function answerOrMaterial(
  workspace: Workspace,
  prepared: Prepared,
  writer: Provider | null,
  signal?: AbortSignal,
): Promise<Gathered> {
  const { shown, spread, nearest } = prepared;
  const material = materialOf(prepared);
  if (writer && shown.length > 0) return { material };
  const blank = blankResult(null, material);
  if (spread) return { result: { ...blank, ...(await import("./spread/render.ts")).renderSpread(spread) } };
  if (shown.length > 0)
    return { result: { ...blank, ...(await (await import("./quotes/quote.ts")).quote(workspace, prepared, signal)) } };
  const answer = "Not found: your notes do not seem to cover this.";
  return { result: { ...blankResult(writer, material), status: "not-found", answer, model: null, nearest } };
}
