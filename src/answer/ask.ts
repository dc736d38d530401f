/** A question from end to end: who may answer, what they are shown, and what they wrote. */

import { errorCode } from "../errors.ts";
import { estimateTokens } from "../language/tokens.ts";
import { redactPrompt } from "../privacy/redacted-prompt.ts";
import { chooseProvider } from "../providers/choose.ts";
import type { Provider, Task } from "../providers/provider.ts";
import type { AskEvent, AskOptions, AskPreview } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult } from "../types.ts";
import { gatherEvidence } from "./evidence.ts";
import { type Plan, publicPlan } from "./plan/plan.ts";
import { type Prepared, type Providers, planFor, visibleTo } from "./prepare.ts";
import { buildPrompt } from "./prompt.ts";
import type { ResearchPlan } from "./research/plan.ts";
import type { OpenToolbox } from "./research/toolbox.ts";
import { answerFrom } from "./write.ts";

async function chooseProviders(
  workspace: Workspace,
  { model, deep, verify, research }: AskOptions,
): Promise<Providers & { writers: [Provider | null] }> {
  const choose = (task: Task): Promise<Provider | null> => chooseProvider(workspace, { model, task });
  const writer = await choose("answer");
  const [narrower, judge] = [deep ? await choose("deep") : null, verify ? await choose("verify") : null];
  if (deep && !narrower)
    workspace.notify({ type: "warning", message: "--deep needs a model, and none is set up.", fix: "brain init" });
  if (research && !writer)
    workspace.notify({ type: "warning", message: "--research needs a model, and none is set up.", fix: "brain init" });
  return { writers: [writer], narrower, judge };
}

/** A provider that cannot be used fails only a question that needs one, so `failure` waits for the plan. */
async function usableProviders(
  workspace: Workspace,
  options: AskOptions,
): Promise<{ providers: Providers & { writers: [Provider | null] }; failure?: unknown }> {
  try {
    return { providers: await chooseProviders(workspace, options) };
  } catch (failure) {
    return { providers: { writers: [null] }, failure };
  }
}

/** Nothing is searched for it, and nothing is sent. */
function smallTalk(question: string): AskResult {
  const plan = { kind: "small-talk" as const, subject: "", period: null, inherited: null };
  const by = { mode: "recall", provider: "extractive", model: null, usage: null };
  const answer = "Ask me anything about your notes.";
  return { question, status: "answered", answer, ...by, sources: [], citations: [], evidence: "none", plan };
}

/** The answer where the plan calls for no search. */
async function unsearched(
  workspace: Workspace,
  question: string,
  options: AskOptions,
  plan: Plan,
): Promise<AskResult | null> {
  if (plan.kind === "small-talk") return smallTalk(question);
  return plan.listing && (await import("./lists.ts")).answerByList(workspace, question, options, plan);
}

function* atOnce(result: AskResult): Generator<AskEvent> {
  yield { type: "sources", sources: result.sources, mode: "recall", evidence: result.evidence };
  yield { type: "text", text: result.answer };
  yield { type: "done", result };
}

function unsent({ question, sources, plan }: AskResult): AskPreview {
  const by = { mode: "recall" as const, provider: "extractive", model: null, destination: null };
  return { question, status: "ready", ...by, system: "", messages: [], sources, plan, estimatedTokens: 0 };
}

/** Null when the writer answers from the first passages alone. */
async function researchFor(
  workspace: Workspace,
  prepared: Prepared,
  options: AskOptions,
  providers: Providers,
  openToolbox?: OpenToolbox,
): Promise<ResearchPlan | null> {
  const [writer] = providers.writers;
  if (!writer || !openToolbox) return null;
  const { planResearch } = await import("./research/plan.ts");
  return planResearch(workspace, prepared, writer, options, () =>
    openToolbox(visibleTo(workspace, providers), options),
  );
}

/** Without `openToolbox` the model gets no second look. */
export async function* ask(
  workspace: Workspace,
  question: string,
  options: AskOptions = {},
  openToolbox?: OpenToolbox,
): AsyncGenerator<AskEvent> {
  const { providers, failure } = await usableProviders(workspace, options);
  yield { type: "stage", stage: providers.narrower ? "narrowing" : "searching" };
  const planned = await planFor(workspace, question, options, providers);
  const direct = await unsearched(workspace, question, options, planned.plan);
  if (direct) return yield* atOnce(direct);
  if (failure) throw failure;
  const [writer] = providers.writers;
  const { signal } = options;
  for (;;) {
    const prepared = await gatherEvidence(workspace, question, options, providers, planned);
    const research = await researchFor(workspace, prepared, options, providers, openToolbox);
    const context = prepared.shown.length > 0 ? await writer?.contextTokens(signal) : undefined;
    try {
      return yield* answerFrom(visibleTo(workspace, providers), prepared, writer, {
        judge: providers.judge,
        research,
        signal,
      });
    } catch (error) {
      // A provider states its limit for a minute only as it refuses. The passages are then chosen again, to fit it.
      if (errorCode(error) !== "prompt-too-long" || !context || (await writer!.contextTokens(signal)) >= context)
        throw error;
    }
  }
}

/** What `ask` would send. It sends nothing itself, so it leaves out the steps that need a model. */
export async function previewAsk(
  workspace: Workspace,
  question: string,
  options: AskOptions = {},
  openToolbox?: OpenToolbox,
): Promise<AskPreview> {
  const { providers, failure } = await usableProviders(workspace, options);
  const { writers } = providers;
  const [provider] = writers;
  const visible = visibleTo(workspace, providers);
  const planned = await planFor(visible, question, options, { writers });
  const direct = await unsearched(workspace, question, options, planned.plan);
  if (direct) return unsent(direct);
  if (failure) throw failure;
  const plain = { ...options, expand: false, hyde: false };
  const prepared = await gatherEvidence(visible, question, plain, { writers }, planned);
  const ready = prepared.shown.length > 0;
  const research = await researchFor(visible, prepared, options, { writers }, openToolbox);
  const tools = research?.withTools ? research.toolbox.specs : undefined;
  const prompt =
    research?.withTools ??
    (ready && provider ? buildPrompt(workspace.config.settings, prepared) : { system: "", messages: [] });
  const { system, messages } = provider?.remote ? await redactPrompt(workspace, prompt, true) : prompt;
  return {
    question,
    status: ready ? "ready" : "not-found",
    mode: prepared.mode,
    plan: publicPlan(prepared.plan),
    provider: provider?.name ?? "extractive",
    model: provider?.model ?? null,
    destination: ready ? (provider?.destination ?? null) : null,
    system,
    messages,
    sources: prepared.shown.map(({ source }) => source),
    ...(tools && { tools: tools.map(({ name }) => name) }),
    estimatedTokens: estimateTokens(
      system + messages.map(({ content }) => content).join("") + (JSON.stringify(tools) ?? ""),
    ),
  };
}
