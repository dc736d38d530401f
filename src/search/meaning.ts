/** Turns a query into a vector. */
import { BrainError, toBrainError } from "../errors.ts";
import { openEmbedder, unappliedChoice } from "../models/embedder.ts";
import type { Embedder } from "../models/model.ts";
import type { SearchOptions } from "../requests.ts";
import type { Retrieval } from "../types.ts";
import type { Workspace } from "../workspace.ts";
import { type Calibration, calibrate } from "./calibration.ts";
import type { Plan } from "./plan.ts";

export type Meaning = { embedder: Embedder; calibration: Calibration; vector: Float32Array };

/** A model that knows only English sees noise in other languages, and would spoil what the keywords found. */
export function understands(model: { englishOnly: boolean }, { language, statistics }: Plan): boolean {
  return !model.englishOnly || (language === "en" && (statistics.languages.en ?? 0) > 0.02 * statistics.passages);
}

/** No meaning where the index has no vectors, where they would not help, or (after a warning) the embedder fails. */
export async function meaningOf(
  workspace: Workspace,
  plan: Plan,
  { retrieval = "hybrid", signal }: SearchOptions,
): Promise<{ meaning: Meaning | null; retrieval: Retrieval }> {
  const id = await workspace.store.embedder();
  if (!id && retrieval === "vector") {
    throw new BrainError("no-vectors", { message: "These notes have no vectors yet.", fix: "brain index --embed" });
  }
  if (!id) return { meaning: null, retrieval: "keyword" };
  const unapplied = unappliedChoice(workspace.config, id);
  if (unapplied) workspace.notify({ type: "warning", ...unapplied });
  const embedder = openEmbedder(workspace, id);
  if (!plan.wordy || (retrieval === "hybrid" && !understands(embedder, plan))) return { meaning: null, retrieval };
  try {
    const [vector] = await embedder.embed([plan.corrected ?? plan.text], "query", signal);
    const calibration = await calibrate(workspace, embedder, signal);
    return { meaning: { embedder, calibration, vector: vector! }, retrieval };
  } catch (error) {
    if (retrieval === "vector" || signal?.aborted) throw error;
    const { message, fix } = toBrainError(error);
    workspace.notify({ type: "warning", message: `Searching by keywords only. ${message}`, fix });
    return { meaning: null, retrieval: "keyword" };
  }
}
