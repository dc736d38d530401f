/** Has a model write the answer to a prepared question, and checks it. */

import { BrainError } from "../errors.ts";
import { catchUp } from "../indexing/fresh.ts";
import { readBy } from "../privacy/audience.ts";
import { type Outbound, outboundFor } from "../privacy/outbound.ts";
import { redactPrompt } from "../privacy/redacted-prompt.ts";
import type { Prompt, Provider } from "../providers/provider.ts";
import type { AskEvent, AskOptions } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult } from "../types.ts";
import { startCheck } from "./claims/check.ts";
import { atOnce, blankResult, type Material } from "./material.ts";
import type { Prepared, Providers } from "./prepare.ts";
import { buildPrompt } from "./prompt.ts";
import { planResearch, type ResearchPlan } from "./research/plan.ts";
import { type RoundEvent, Rounds } from "./research/rounds.ts";
import type { OpenToolbox } from "./research/toolbox.ts";

export type WriteOptions = {
  judge?: Provider | null;
  prompt?: Prompt;
  research?: ResearchPlan | null;
  signal?: AbortSignal;
};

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

/** A model writes, and its claims are checked as they come. `outbound` clears each prompt for it. */
async function* write(
  opened: Workspace,
  material: Material,
  provider: Provider,
  options: WriteOptions & { outbound: Outbound },
): AsyncGenerator<AskEvent> {
  const workspace = readBy(opened, [provider, options.judge]);
  const result = blankResult(provider, material);
  yield { type: "sources", sources: [...result.sources], mode: material.mode, evidence: result.evidence };
  yield { type: "stage", stage: "writing" };
  const check = startCheck(workspace, result, options);
  const { prompt = buildPrompt(workspace.config.settings, material), research, outbound, signal } = options;
  const reply = research
    ? new Rounds(workspace, { ...material, outbound }, provider, research, result, signal).reply()
    : provider.reply(outbound(prompt, result.sources), signal);
  yield* check.during(stream(reply, result));
  yield { type: "stage", stage: "checking" };
  await check.finish();
  yield { type: "done", result };
}

/** A pattern is compiled when it first runs, and most run only near a label, an address or a long word. */
const SAMPLE = "1|The user’s key is in https://example.org/a/0123456789abcdef0123456789abcdef01234567, token: -p x / y";

/** Gets ready what a first request waits for: the SDK, the patterns of secrets and the index's own secrets. It sends nothing. */
export async function warmUp(workspace: Workspace, writer: Provider): Promise<void> {
  await writer.load?.();
  if (writer.remote) await redactPrompt(workspace, { messages: [{ role: "user", content: SAMPLE }] }, true);
}

/** With a second look, where the model and the settings allow one. */
export async function* writeAnswer(
  opened: Workspace,
  material: Material,
  { writers, narrower, judge }: Providers,
  options: AskOptions,
  openToolbox?: OpenToolbox,
): AsyncGenerator<AskEvent> {
  const [writer, workspace] = [writers[0]!, readBy(opened, [...writers, narrower, judge])];
  const research =
    openToolbox && (await planResearch(workspace, material, writer, options, () => openToolbox(workspace, options)));
  const outbound = outboundFor(opened, { turns: options.turns ?? [], catchUp }, true);
  yield* write(workspace, material, writer, { judge, research, outbound, signal: options.signal });
}

/** For sources that the caller has prepared itself. A refused question calls nobody. */
export async function* answerFrom(
  opened: Workspace,
  prepared: Prepared,
  provider: Provider | null,
  options: WriteOptions = {},
): AsyncGenerator<AskEvent> {
  const { answerOrMaterial } = await import("./unwritten.ts");
  const gathered = await answerOrMaterial(
    readBy(opened, [provider, options.judge]),
    prepared,
    provider,
    options.signal,
  );
  if ("result" in gathered) yield* atOnce(gathered.result);
  else yield* write(opened, gathered.material, provider!, { ...options, outbound: prepared.outbound });
}
