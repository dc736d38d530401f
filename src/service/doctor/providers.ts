/** The checks of whatever writes answers. Only servers on this machine are contacted. */
import type { ModelContext } from "../../models/resolve.ts";
import { chooseProvider, type DetectedProvider } from "../../providers/choose.ts";
import { wayToProvider } from "../../providers/target.ts";
import type { Finding } from "./check.ts";

export async function checkProvider(context: ModelContext, detected: DetectedProvider[]): Promise<Finding> {
  const provider = await chooseProvider(context);
  if (!provider && context.config.settings.provider === "extractive")
    return { status: "ok", message: "Answers are extractive, as chosen." };
  if (!provider) {
    const fix = `${wayToProvider(context.config)}, or: brain models pull chat`;
    return { status: "skipped", message: "There is none, so answers are quoted sentences and not written ones.", fix };
  }
  const problem = detected.find(({ name }) => name === provider.name)?.problem;
  if (problem) return { status: "fail", message: problem.message, fix: problem.fix };
  const untried = provider.remote ? " It was not called." : "";
  return { status: "ok", message: `${provider.name}:${provider.model} (${provider.destination}).${untried}` };
}

export async function checkOllama(
  context: ModelContext,
  detected: DetectedProvider[],
  signal?: AbortSignal,
): Promise<Finding> {
  const ollama = detected.find(({ name }) => name === "ollama");
  if (!ollama) return { status: "skipped", message: "Not installed." };
  if (ollama.problem) return { status: "skipped", message: ollama.problem.message, fix: ollama.problem.fix };
  const inUse = await chooseProvider(context).catch(() => null);
  if (inUse?.name !== "ollama") {
    return {
      status: "ok",
      message: "Ollama is there, and could write the answers.",
      fix: `brain config set model ollama:${ollama.model ?? "MODEL"}`,
    };
  }
  const tokens = await inUse.contextTokens(signal);
  const fix = tokens < 16_384 ? "for room for more notes: OLLAMA_CONTEXT_LENGTH=16384 ollama serve" : null;
  return { status: "ok", message: `Prompts are fitted to its context of ${tokens} tokens.`, fix };
}
