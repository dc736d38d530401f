/**
 * A second look: the model searches and reads until it can answer. To `write.ts` all rounds are one reply, with steps
 * in it. Whatever goes wrong with the tools, the last resort is one plain request with all the evidence so far.
 */
import { BrainError } from "../../errors.ts";
import type { Outbound } from "../../privacy/outbound.ts";
import type { Prompt, Provider, ReplyEvent, ToolOffer, ToolRound } from "../../providers/provider.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { AskResult } from "../../types.ts";
import type { Material } from "../material.ts";
import { buildPrompt } from "../prompt.ts";
import { Evidence } from "./evidence.ts";
import { QUERY_SYSTEM, queryTask, roundsLeft } from "./instructions.ts";
import type { ResearchPlan } from "./plan.ts";
import { readQueries } from "./queries.ts";
import { type ProgressEvent, Steps } from "./steps.ts";

export type RoundEvent = ReplyEvent | ProgressEvent;
type End = Exclude<ReplyEvent, { type: "text" }>;

/** A quick answer should not be kept waiting. In research the first text is a plan, and remarks between calls are usual. */
const PREAMBLES = {
  usual: { characters: 400, ms: 1000 },
  plan: { characters: Number.POSITIVE_INFINITY },
  research: { characters: 1000 },
} satisfies Record<string, ToolOffer["preamble"]>;

export class Rounds {
  private readonly evidence: Evidence;
  private readonly steps: Steps;

  /** Sources, steps and usage are added to `result` as they come. */
  constructor(
    private readonly workspace: Workspace,
    private readonly material: Material & { outbound: Outbound },
    private readonly provider: Provider,
    private readonly plan: ResearchPlan,
    private readonly result: AskResult,
    private readonly signal?: AbortSignal,
  ) {
    this.evidence = new Evidence(workspace.store, material.shown, result.sources);
    this.steps = new Steps(plan.toolbox, this.evidence, result, plan.tokens, signal);
  }

  async *reply(): AsyncGenerator<RoundEvent> {
    const { plan, provider, result } = this;
    let end: End | null;
    try {
      end = plan.withTools && (yield* this.withTools(plan.withTools));
      if (!end && plan.isResearch && this.steps.round === 0) end = yield* this.withQueries();
      end ??= (yield* this.request(this.plainPrompt())).end;
    } catch (error) {
      if (!this.signal?.aborted) throw error;
      end = { type: "done", reason: "cancelled", provider: provider.name, model: provider.model, usage: null };
    }
    const basedOn = this.basedOn();
    if (basedOn) result.basedOn = basedOn;
    else delete result.basedOn;
    yield end.type === "done" ? { ...end, usage: result.usage } : end;
  }

  /** How many of the notes that bear on a list or a period have been seen by now, unless all have. */
  private basedOn(): AskResult["basedOn"] {
    const { basedOn, spread } = this.material;
    if (!basedOn || !spread?.bearing) return basedOn;
    const matching = new Set(spread.bearing);
    const notes = basedOn.notes + this.evidence.newNotes.intersection(matching).size;
    return notes < basedOn.of ? { notes, of: basedOn.of } : undefined;
  }

  private plainPrompt(task?: string): Prompt {
    return buildPrompt(this.workspace.config.settings, { ...this.material, basedOn: this.basedOn() }, task);
  }

  private get roundsLeft(): number {
    return this.steps.hasRoom ? this.plan.rounds - this.steps.round : 0;
  }

  /** One request. Every note that the model has been shown is checked again before it leaves. */
  private async *request(prompt: Prompt, isShown = true): AsyncGenerator<RoundEvent, { end: End; text: string }> {
    const { result } = this;
    let text = "";
    for await (const event of this.provider.reply(this.material.outbound(prompt, result.sources), this.signal)) {
      if (event.type !== "text") {
        if (event.type === "done" && event.usage) {
          const { inputTokens = 0, outputTokens = 0 } = result.usage ?? {};
          const { usage } = event;
          result.usage = {
            inputTokens: inputTokens + usage.inputTokens,
            outputTokens: outputTokens + usage.outputTokens,
          };
        }
        return { end: event, text };
      }
      // What an earlier round wrote at length before its calls is on the screen, and stays the answer's opening.
      const gap = text === "" && result.answer !== "" ? "\n\n" : "";
      text += event.text;
      if (isShown) yield { type: "text", text: gap + event.text };
    }
    throw new BrainError("internal", { message: `The reply from ${this.provider.name} had no end.` });
  }

  /** Null when the tools led to no answer. */
  private async *withTools(first: Prompt): AsyncGenerator<RoundEvent, End | null> {
    const { plan, steps } = this;
    const rounds: ToolRound[] = [];
    for (;;) {
      const isFirst = rounds.length === 0;
      const tools: ToolOffer = {
        specs: plan.toolbox.specs,
        rounds,
        calls: this.roundsLeft === 0 ? "never" : plan.isResearch || !isFirst ? "likely" : "unlikely",
        preamble: PREAMBLES[!plan.isResearch || this.roundsLeft === 0 ? "usual" : isFirst ? "plan" : "research"],
        plain: this.plainPrompt(),
      };
      const { end, text } = yield* this.request({ ...first, tools });
      if (end.type === "error") {
        if (end.error.code !== "tools-rejected") return end;
        const message = `${this.provider.model} is asked without tools: ${end.error.message}`;
        this.workspace.notify({ type: "info", message });
        return null;
      }
      const { request } = end;
      if (!request) return end.reason === "complete" && text.trim() === "" ? null : end;
      // Some servers ignore `tool_choice`.
      if (tools.calls === "never") return null;
      if (plan.isResearch && isFirst) yield* steps.plan(request.preamble);
      steps.spend(text + request.preamble + JSON.stringify(request.calls));
      const results = yield* steps.run(request.calls);
      // Mistral takes no message of the user's after a tool's, so this travels in the last result.
      results.at(-1)!.text += `\n\n${roundsLeft(this.roundsLeft)}`;
      rounds.push({ request, text: text + request.preamble, results });
    }
  }

  /** Asks for queries until two rounds in a row find nothing new. Null unless a request fails or is cancelled. */
  private async *withQueries(): AsyncGenerator<RoundEvent, End | null> {
    const { steps, result } = this;
    for (let fruitless = 0; this.roundsLeft > 0 && fruitless < 2; ) {
      const known = result.sources.length;
      const done = (result.steps ?? []).flatMap(({ tool, summary }) => (tool === "plan" ? [] : summary));
      const { end, text } = yield* this.request({ ...this.plainPrompt(queryTask(done)), system: QUERY_SYSTEM }, false);
      if (end.type === "error" || end.reason === "cancelled") return end;
      const { plan, calls } = readQueries(text);
      if (calls.length === 0) break;
      if (steps.round === 0) yield* steps.plan(plan);
      yield* steps.run(calls);
      fruitless = result.sources.length > known ? 0 : fruitless + 1;
    }
    return null;
  }
}
