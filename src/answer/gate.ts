/** Decides from the evidence, before any model is called, whether the notes cover a question. */
import type { AskOptions } from "../requests.ts";
import { type Retrieved, retrieve, type SearchScope } from "../search/search.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult } from "../types.ts";
import { isFollowUp, topicOf } from "./follow-up.ts";

export type Gated = { retrieved: Retrieved; evidence: AskResult["evidence"] };

export function grade({ settings }: Workspace["config"], { evidence }: Retrieved): AskResult["evidence"] {
  if (evidence.broad) return evidence.confidence >= settings["answer.thin_below"] ? "strong" : "thin";
  if (evidence.confidence < settings["answer.refuse_below"]) return "none";
  return evidence.confidence < settings["answer.thin_below"] ? "thin" : "strong";
}

/** Searches for the question, with the conversation's topic if it is a follow-up, and grades what comes back. */
export async function gate(
  workspace: Workspace,
  question: string,
  searchScope: SearchScope,
  options: AskOptions,
  depth: number,
): Promise<Gated> {
  const attempt = async (query: string): Promise<Gated> => {
    // Reranking waits until the question has passed: it is slow, and a refusal should not be.
    const retrieved = await retrieve(workspace, query, searchScope, { ...options, rerank: false }, depth);
    return { retrieved, evidence: grade(workspace.config, retrieved) };
  };
  const turns = options.turns ?? [];
  if (turns.length === 0) return attempt(question);
  const topic = topicOf(turns);
  if (!isFollowUp(question)) {
    const alone = await attempt(question);
    // "What is the budget?" has no word that points back, yet means the budget of what was being discussed.
    const { terms } = alone.retrieved.query;
    if (terms.length !== 1 || terms[0]!.frequency === 0) return alone;
    const together = await attempt(`${question} ${topic}`);
    return together.retrieved.evidence.coverage > 0.95 ? together : alone;
  }
  const together = await attempt(`${question} ${topic}`);
  if (together.evidence !== "none") return together;
  const earlier = await attempt(topic);
  return earlier.evidence === "none" ? attempt(question) : { ...earlier, evidence: "thin" };
}
