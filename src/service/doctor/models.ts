/** The checks of the models, each made by running the model. */
import { BrainError, toBrainError } from "../../errors.ts";
import { callRunningHost } from "../../ipc/client.ts";
import { openChecker } from "../../models/checker.ts";
import { chosenEmbedder, embedderName, openEmbedder, unappliedChoice } from "../../models/embedder.ts";
import { wantedServer } from "../../models/engines/choose.ts";
import { loadOnnxRuntime } from "../../models/engines/onnx.ts";
import { probeServer } from "../../models/engines/server-process.ts";
import { openReader } from "../../models/reader.ts";
import { openReranker } from "../../models/reranker.ts";
import { choseLlama, type ModelContext } from "../../models/resolve.ts";
import { suggestProfile } from "../../models/suggest.ts";
import { findCollections } from "../../store/collections.ts";
import type { Workspace } from "../../store/workspace.ts";
import { dot } from "../../vectors/quantise.ts";
import type { Finding } from "./check.ts";

const QUESTION = "When does the train to Paris leave?";
const PASSAGES = ["The next train for Paris departs at nine.", "Simmer the soup with two onions."];

const isMissing = (error: unknown): error is BrainError =>
  error instanceof BrainError && error.code === "model-missing";
const paid = (id: string): Finding => ({ status: "skipped", message: `${id} is remote, and a call might cost money.` });

export async function checkEngine({ config }: ModelContext): Promise<Finding> {
  const program = wantedServer(config);
  const llama = program ?? "The built-in llama.cpp";
  try {
    if (program) await probeServer(config, program);
  } catch (error) {
    const { message, fix } = toBrainError(error);
    if (config.settings.engine === "llama-server") throw error;
    return { status: "warn", message: `${message} The built-in engine is used instead.`, fix };
  }
  if (choseLlama(config)) return { status: "ok", message: `${llama} runs the models.` };
  try {
    await loadOnnxRuntime(config.paths.home);
    return { status: "ok", message: `onnxruntime runs the small models. ${llama} runs any others.` };
  } catch (error) {
    const { message, fix } = toBrainError(error);
    return { status: "warn", message: `${message} ${llama} is used instead, which is slower.`, fix };
  }
}

/** The embedder of the index is the one that searches use. */
export async function checkEmbedder(
  context: ModelContext,
  workspace: Workspace | null,
  signal?: AbortSignal,
): Promise<Finding> {
  const current = await workspace?.store.embedder();
  const embedder = await openEmbedder(context, current ?? chosenEmbedder(context.config).id, { download: false });
  const name = embedderName(embedder.id);
  if (embedder.remote) return paid(name);
  try {
    const [query] = await embedder.embed([QUESTION], "query", signal);
    const [right, wrong] = await embedder.embed(PASSAGES, "passage", signal);
    if (dot(query!, right!) <= dot(query!, wrong!)) {
      return { status: "fail", message: `${name} runs, but its vectors mean nothing.`, fix: "brain models use fast" };
    }
    const host = await callRunningHost(context, "status", null, { signal });
    const failed = host?.embedding.find(({ index, running }) => index === context.config.index && !running)?.error;
    if (failed)
      return { status: "warn", message: `Embedding in the background stopped: ${failed.message}`, fix: failed.fix };
    const unapplied = unappliedChoice(context.config, embedder.id);
    if (unapplied) return { status: "warn", ...unapplied };
    return { status: "ok", message: `${name} gives vectors of ${query!.length} dimensions.` };
  } catch (error) {
    if (!isMissing(error)) throw error;
    if (!current && (await workspace?.store.counts({}))?.passages === 0)
      return { status: "skipped", message: `${name} is downloaded when the first notes are added.` };
    // The model alone would change nothing for notes that were added with --no-embed.
    const isOff = !current && workspace && !(await findCollections(workspace.data)).some(({ embed }) => embed);
    return {
      status: current ? "fail" : "warn",
      message: `${error.message} Search is by keywords only.`,
      fix: isOff ? "brain index --embed" : error.fix,
    };
  }
}

export async function checkReranker(
  context: ModelContext,
  store?: Workspace["store"],
  signal?: AbortSignal,
): Promise<Finding> {
  const reranker = await openReranker(context, { embedder: await store?.embedder() });
  if (reranker.remote) return paid(reranker.id);
  try {
    const [right, wrong] = await reranker.score(QUESTION, PASSAGES, signal);
    if (right! > wrong!) return { status: "ok", message: `${reranker.id} ranks the right passage first.` };
    return {
      status: "fail",
      message: `${reranker.id} runs, but its scores mean nothing.`,
      fix: "brain models use fast",
    };
  } catch (error) {
    if (!isMissing(error)) throw error;
    return { status: "skipped", message: error.message, fix: error.fix };
  }
}

function optional(kind: string, use: string): Finding {
  return { status: "skipped", message: `Not installed. It ${use}.`, fix: `brain models pull ${kind}` };
}

function senseless(id: string): Finding {
  return { status: "fail", message: `${id} runs, but its scores mean nothing.`, fix: `brain models rm ${id}` };
}

export async function checkReader(context: ModelContext, signal?: AbortSignal): Promise<Finding> {
  const reader = openReader(context);
  if (!reader) return optional("reader", "finds the answer's own words in what is quoted");
  const [span] = await reader.read(QUESTION, [PASSAGES[0]!], signal);
  if (!PASSAGES[0]!.slice(span!.start, span!.end).includes("nine")) return senseless(reader.id);
  return { status: "ok", message: `${reader.id} finds the answer in a passage.` };
}

export async function checkChecker(context: ModelContext, signal?: AbortSignal): Promise<Finding> {
  const checker = openChecker(context);
  if (!checker) return optional("checker", "checks written answers against their sources");
  const [right, wrong] = await checker.judge(
    PASSAGES.map((source) => ({ source, claim: "A train goes to Paris." })),
    signal,
  );
  if (!(right!.entailment > wrong!.entailment)) return senseless(checker.id);
  return { status: "ok", message: `${checker.id} tells which source supports a claim.` };
}

export async function checkProfile(workspace: Workspace): Promise<Finding> {
  const better = await suggestProfile(workspace);
  if (!better) return { status: "ok", message: "The models suit this machine and these notes." };
  const message = `The ${better.profile} profile would suit better: ${better.because}.`;
  return {
    status: better.profile === "multilingual" ? "warn" : "ok",
    message,
    fix: `brain models use ${better.profile}`,
  };
}
