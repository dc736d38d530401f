/** Writes the answer to a prepared question, by a model or by quoting, and checks it. */

import { BrainError } from "../errors.ts";
import { readBy } from "../privacy/audience.ts";
import type { Prompt, Provider } from "../providers/provider.ts";
import type { AskEvent } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult } from "../types.ts";
import { publicPlan } from "./plan/plan.ts";
import type { Prepared } from "./prepare.ts";
import { buildPrompt } from "./prompt.ts";
import type { ResearchPlan } from "./research/plan.ts";
import type { RoundEvent } from "./research/rounds.ts";

export type WriteOptions = {
  judge?: Provider | null;
  prompt?: Prompt;
  research?: ResearchPlan | null;
  signal?: AbortSignal;
};

function blankResult(
  provider: Provider | null,
  { question, mode, plan, evidence, shown, basedOn, pending }: Prepared,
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
    plan: publicPlan(plan),
    pending,
    ...(basedOn ? { basedOn } : {}),
  };
}

async function* stream(reply: AsyncIterable<RoundEvent>, result: AskResult): AsyncGenerator<AskEvent> {
  let failure: BrainError | undefined;
  for await (const event of reply) {
    if (event.type === "text") {
      result.answer += event.text;
      yield event;
    } else if (event.type === "error") {
      if (result.answer === "" && event.error.code !== "stream-cut") throw event.error;
      failure = event.error;
    } else if (event.type === "done") {
      Object.assign(result, { provider: event.provider, model: event.model, usage: event.usage });
      if (event.reason !== "complete") failure = event.limit ?? new BrainError("cancelled", { message: "Cancelled." });
    } else yield event;
  }
  if (!failure && result.answer.trim() === "") {
    failure = new BrainError("empty-answer", {
      message: `${result.model} wrote nothing.`,
      fix: "ask again, or pick another model with -m",
    });
  }
  if (failure) Object.assign(result, { status: "incomplete", error: failure.toJSON() });
}

/** With no provider the answer is made of quotations. A refused question calls nobody. */
export async function* answerFrom(
  opened: Workspace,
  prepared: Prepared,
  given: Provider | null,
  options: WriteOptions = {},
): AsyncGenerator<AskEvent> {
  const workspace = readBy(opened, [given, options.judge]);
  const { spread } = prepared;
  // A count of nothing has no source, and needs no model.
  const provider = spread && prepared.shown.length === 0 ? null : given;
  const result = blankResult(provider, prepared);
  if (prepared.shown.length === 0 && !spread) {
    const answer = "Not found: your notes do not seem to cover this.";
    yield { type: "done", result: { ...result, status: "not-found", answer, model: null, nearest: prepared.nearest } };
    return;
  }
  if (!provider && spread) Object.assign(result, (await import("./spread/render.ts")).renderSpread(spread));
  else if (!provider)
    Object.assign(result, await (await import("./quotes/quote.ts")).quote(workspace, prepared, options.signal));
  yield { type: "sources", sources: [...result.sources], mode: prepared.mode, evidence: result.evidence };
  if (provider) {
    yield { type: "stage", stage: "writing" };
    const { outbound } = prepared;
    const check = (await import("./claims/check.ts")).startCheck(workspace, result, { ...options, outbound });
    const { prompt = buildPrompt(workspace.config.settings, prepared), research, signal } = options;
    const reply = research
      ? new (await import("./research/rounds.ts")).Rounds(
          workspace,
          prepared,
          provider,
          research,
          result,
          signal,
        ).reply()
      : provider.reply(outbound(prompt, result.sources), signal);
    yield* check.during(stream(reply, result));
    yield { type: "stage", stage: "checking" };
    await check.finish();
  } else {
    yield { type: "text", text: result.answer };
  }
  yield { type: "done", result };
}
