/** What an answer is written from. It is plain data, so that the host can gather it for another process. */

import type { Provider } from "../providers/provider.ts";
import type { AskEvent } from "../requests.ts";
import type { AskResult, Mode, QuestionPlan } from "../types.ts";
import type { Form } from "./plan/modes.ts";
import type { Prepared } from "./prepare.ts";
import type { Spread } from "./spread/spread.ts";

export type Material = Pick<
  Prepared,
  | "question"
  | "mode"
  | "evidence"
  | "isDoubtful"
  | "isWhole"
  | "shown"
  | "basedOn"
  | "collections"
  | "turns"
  | "maxTokens"
  | "pending"
> & {
  plan: QuestionPlan;
  form?: Form;
  /** `bearing` has the ids of the notes that bear on a list or a period. */
  spread?: Pick<Spread, "finding" | "matches"> & { bearing?: number[] };
};

/** The whole answer, or what a model is to write it from. */
export type Gathered = { result: AskResult } | { material: Material };

export function blankResult(
  provider: Provider | null,
  { question, mode, plan, evidence, shown, basedOn, pending }: Material,
): AskResult {
  const sources = shown.map(({ source }) => ({ ...source }));
  const by = { provider: provider?.name ?? "extractive", model: provider?.model ?? null };
  return {
    question,
    status: "answered",
    answer: "",
    mode,
    ...by,
    sources,
    citations: [],
    usage: null,
    evidence,
    plan,
    pending,
    ...(basedOn ? { basedOn } : {}),
  };
}

/** The events of an answer that nobody had to write. A refusal has no text but its result's. */
export function* atOnce(result: AskResult): Generator<AskEvent> {
  if (result.status !== "not-found") {
    yield { type: "sources", sources: [...result.sources], mode: result.mode as Mode, evidence: result.evidence };
    yield { type: "text", text: result.answer };
  }
  yield { type: "done", result };
}
