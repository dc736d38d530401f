/** Runs a model's calls one after another, and tells the user of each. A call that is wrong fails alone. */
import { BrainError } from "../../errors.ts";
import { estimateTokens } from "../../language/tokens.ts";
import { argumentsOf } from "../../providers/backend.ts";
import type { ToolCall, ToolResult } from "../../providers/provider.ts";
import type { AskEvent } from "../../requests.ts";
import type { AskResult, Mode, Step } from "../../types.ts";
import { quoted } from "../prompt.ts";
import { fitArguments } from "./arguments.ts";
import type { Evidence } from "./evidence.ts";
import { RESULTS } from "./results.ts";
import type { Toolbox, ToolName } from "./toolbox.ts";

export type ProgressEvent = Extract<AskEvent, { type: "stage" | "step" | "sources" }>;

const MOST_CALLS_AT_ONCE = 10;
/** With less than this left, a call could show nothing. */
const LEAST_TOKENS = 300;
const SUMMARY_CHARACTERS = 200;
const PLAN_CHARACTERS = 1000;

const VERBS: Record<ToolName, string> = {
  search: "Searching",
  read: "Reading",
  list: "Listing notes",
  links: "Following the links of",
  timeline: "Reading the timeline",
};

function shortened(text: string, most: number): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return line.length > most ? `${line.slice(0, most).toWellFormed()}…` : line;
}

function summaryOf(name: string, input: Step["input"]): string {
  if (!Object.hasOwn(VERBS, name))
    return shortened(`Asking for a tool that does not exist: ${name}`, SUMMARY_CHARACTERS);
  const { query, subject: topic, reference, note, adjacent, ...rest } = input;
  const subject = adjacent
    ? `the note ${adjacent === "next" ? "after" : "before"} ${reference}`
    : (query ?? topic ?? reference ?? note);
  const written = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));
  const details = Object.entries(rest).map(([key, value]) => `${key} ${[value].flat().map(written).join(", ")}`);
  const about =
    subject === undefined
      ? details.join(", ")
      : written(subject) + (details.length > 0 ? ` (${details.join(", ")})` : "");
  return shortened(VERBS[name as ToolName] + (about && `: ${about}`), SUMMARY_CHARACTERS);
}

export class Steps {
  /** How many rounds of calls have run. */
  round = 0;
  private readonly made = new Set<string>();

  /** `tokens` is how much all results together may contain. Each step is added to `result`. */
  constructor(
    private readonly toolbox: Toolbox,
    private readonly evidence: Evidence,
    private readonly result: AskResult,
    private tokens: number,
    private readonly signal?: AbortSignal,
  ) {}

  get hasRoom(): boolean {
    return this.tokens >= LEAST_TOKENS;
  }

  /** Counts what the model wrote, which is sent back to it. */
  spend(text: string): void {
    this.tokens -= estimateTokens(text);
  }

  *plan(text: string): Generator<ProgressEvent> {
    const plan = shortened(text, PLAN_CHARACTERS).replace(/^\W*plan\b\W*/i, "");
    if (plan)
      yield {
        type: "step",
        step: this.begin({ round: this.round + 1, tool: "plan", input: {}, summary: `Plan: ${plan}` }),
      };
  }

  async *run(calls: ToolCall[]): AsyncGenerator<ProgressEvent, ToolResult[]> {
    const { sources, mode, evidence } = this.result;
    const known = sources.length;
    const results: ToolResult[] = [];
    const count = Math.min(calls.length, MOST_CALLS_AT_ONCE);
    this.round++;
    yield { type: "stage", stage: "searching" };
    for (const [at, call] of calls.entries()) {
      this.signal?.throwIfAborted();
      const share = Math.min(this.tokens, Math.max(2 * LEAST_TOKENS, this.tokens / (count - at)));
      const refused = { text: `Not run: make at most ${MOST_CALLS_AT_ONCE} calls at once.`, isError: true };
      results.push(at < count ? yield* this.runOne(call, share) : refused);
      this.spend(results.at(-1)!.text);
    }
    if (sources.length > known) yield { type: "sources", sources: [...sources], mode: mode as Mode, evidence };
    yield { type: "stage", stage: "writing" };
    return results;
  }

  private begin(step: Step): Step {
    this.result.steps = [...(this.result.steps ?? []), step];
    return { ...step };
  }

  private async *runOne(call: ToolCall, tokens: number): AsyncGenerator<ProgressEvent, ToolResult> {
    const { toolbox, evidence } = this;
    const spec = toolbox.specs.find(({ name }) => name === call.name);
    const given = argumentsOf(call);
    const { input, ignored } = spec && given ? fitArguments(given, spec) : { input: {}, ignored: [] };
    const step: Step = { round: this.round, tool: call.name, input: given ?? {}, summary: summaryOf(call.name, input) };
    yield { type: "step", step: this.begin(step) };
    const failed = (error: string): ToolResult => {
      Object.assign(step, { sources: [], error });
      return { text: quoted(error), isError: true };
    };
    if (!spec) return failed(`There is no such tool. There are: ${toolbox.specs.map(({ name }) => name).join(", ")}.`);
    if (!given) return failed("The arguments were not a JSON object.");
    const key = JSON.stringify([call.name, Object.entries(input).sort()]);
    if (this.made.has(key)) return failed("You have made this call already, and its result is above.");
    if (!this.hasRoom) return failed("There is no room for more text.");
    const known = evidence.sources.length;
    try {
      const lines = await RESULTS[spec.name as ToolName]({ toolbox, evidence, input, tokens });
      this.made.add(key);
      step.sources = [...evidence.sources.keys()].slice(known);
      const remark =
        ignored.length > 0 ? `Ignored, since ${spec.name} has no such argument: ${ignored.join(", ")}.` : "";
      return {
        text: [quoted(shortened(remark, SUMMARY_CHARACTERS)), ...lines].filter(Boolean).join("\n"),
        isError: false,
      };
    } catch (error) {
      if (this.signal?.aborted || !(error instanceof BrainError)) throw error;
      return failed(shortened(error.message, PLAN_CHARACTERS));
    }
  }
}
