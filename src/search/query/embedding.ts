/** Turns a query into a vector. */
import { BrainError, toBrainError } from "../../errors.ts";
import { type Calibration, calibrate } from "../../models/calibration.ts";
import { openEmbedder, unappliedChoice } from "../../models/embedder.ts";
import type { Embedder } from "../../models/model.ts";
import type { SearchOptions } from "../../requests.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { Retrieval } from "../../types.ts";
import type { AnalysedQuery } from "./analyse.ts";

export type QueryEmbedding = { embedder: Embedder; calibration: Calibration; vector: Float32Array };

/** A model that knows only English sees noise in other languages, and would spoil what the keywords found. */
export function understands(model: { englishOnly: boolean }, { language, statistics }: AnalysedQuery): boolean {
  return !model.englishOnly || (language === "en" && (statistics.languages.en ?? 0) > 0.02 * statistics.passages);
}

/** No embedding where the index has no vectors, where they would not help, or (after a warning) the embedder fails. */
export async function embedQuery(
  workspace: Workspace,
  query: AnalysedQuery,
  { retrieval = "hybrid", signal }: SearchOptions,
): Promise<{ embedding: QueryEmbedding | null; retrieval: Retrieval }> {
  const id = await workspace.store.embedder();
  if (!id && retrieval === "vector") {
    throw new BrainError("no-vectors", { message: "These notes have no vectors yet.", fix: "brain index --embed" });
  }
  if (!id) return { embedding: null, retrieval: "keyword" };
  const unapplied = unappliedChoice(workspace.config, id);
  if (unapplied) workspace.notify({ type: "warning", ...unapplied });
  const embedder = await openEmbedder(workspace, id);
  if (!query.hasTerms || (retrieval === "hybrid" && !understands(embedder, query)))
    return { embedding: null, retrieval };
  try {
    // A correction is a word of some note, which may be a private one.
    const text = embedder.remote ? query.text : (query.corrected ?? query.text);
    const [vector] = await embedder.embed([text], "query", signal);
    const calibration = await calibrate(workspace, embedder, signal);
    return { embedding: { embedder, calibration, vector: vector! }, retrieval };
  } catch (error) {
    if (retrieval === "vector" || signal?.aborted) throw error;
    const { message, fix } = toBrainError(error);
    workspace.notify({ type: "warning", message: `Searching by keywords only. ${message}`, fix });
    return { embedding: null, retrieval: "keyword" };
  }
}
