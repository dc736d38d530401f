/** A question from end to end: who may answer, what they are shown, and what they wrote. */
import { chooseProvider } from "../providers/choose.ts";
import type { Provider, Task } from "../providers/provider.ts";
import type { AskEvent, AskOptions, AskPreview } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import { estimateTokens } from "../text/tokens.ts";
import type { AskResult } from "../types.ts";
import { gatherEvidence } from "./evidence.ts";
import type { Readers } from "./prepare.ts";
import { buildPrompt } from "./prompt.ts";
import { answerFrom } from "./write.ts";

async function chooseReaders(
  workspace: Workspace,
  { model, deep, verify }: AskOptions,
): Promise<Readers & { writers: [Provider | null] }> {
  const choose = (task: Task): Promise<Provider | null> => chooseProvider(workspace, { model, task });
  const writer = await choose("answer");
  const [narrower, judge] = [deep ? await choose("deep") : null, verify ? await choose("verify") : null];
  if (deep && !narrower)
    workspace.notify({ type: "warning", message: "--deep needs a model, and none is set up.", fix: "brain init" });
  return { writers: [writer], narrower, judge };
}

async function byList(workspace: Workspace, question: string, options: AskOptions): Promise<AskResult | null> {
  if (!/\b(?:to[- ]?do|task|action item|check ?box|tag|due|overdue)|#/i.test(question)) return null;
  return (await import("./lists.ts")).answerByList(workspace, question, options);
}

export async function* ask(workspace: Workspace, question: string, options: AskOptions = {}): AsyncGenerator<AskEvent> {
  const listed = await byList(workspace, question, options);
  if (listed) {
    yield { type: "sources", sources: listed.sources, mode: "recall", evidence: listed.evidence };
    yield { type: "text", text: listed.answer };
    yield { type: "done", result: listed };
    return;
  }
  const readers = await chooseReaders(workspace, options);
  yield { type: "stage", stage: readers.narrower ? "narrowing" : "searching" };
  const prepared = await gatherEvidence(workspace, question, options, readers);
  yield* answerFrom(workspace, prepared, readers.writers[0], { judge: readers.judge, signal: options.signal });
}

/** What `ask` would send. It sends nothing itself, so it leaves out the steps that need a model. */
export async function previewAsk(
  workspace: Workspace,
  question: string,
  options: AskOptions = {},
): Promise<AskPreview> {
  const listed = await byList(workspace, question, options);
  if (listed) {
    const unsent = { destination: null, system: "", messages: [], estimatedTokens: 0 };
    return {
      question,
      status: "ready",
      mode: "recall",
      provider: "extractive",
      model: null,
      sources: listed.sources,
      ...unsent,
    };
  }
  const { writers, narrower, judge } = await chooseReaders(workspace, options);
  const [provider] = writers;
  const includePrivate = options.includePrivate ?? ![provider, narrower, judge].some((reader) => reader?.remote);
  const prepared = await gatherEvidence(
    workspace,
    question,
    { ...options, includePrivate, expand: false, hyde: false },
    { writers },
  );
  const ready = prepared.shown.length > 0;
  const { system, messages } =
    ready && provider ? buildPrompt(workspace.config.settings, prepared) : { system: "", messages: [] };
  return {
    question,
    status: ready ? "ready" : "not-found",
    mode: prepared.mode,
    provider: provider?.name ?? "extractive",
    model: provider?.model ?? null,
    destination: ready ? (provider?.destination ?? null) : null,
    system,
    messages,
    sources: prepared.shown.map(({ source }) => source),
    estimatedTokens: estimateTokens(system + messages.map(({ content }) => content).join("")),
  };
}
