/** Query variants from qmd's expansion model, which runs on this machine. */
import { BrainError } from "../errors.ts";
import { callHost } from "../ipc/call.ts";
import type { Writing } from "../ipc/model-types.ts";
import { EXPANDER } from "./catalogue.ts";
import { withModel } from "./ready.ts";
import { canonicalName, type ModelContext, resolveModel } from "./resolve.ts";

const GRAMMAR = `root ::= line{1,8}
line ::= ("lex" | "vec" | "hyde") ": " [^\\n]+ "\\n"`;
const LONGEST_QUERY = 1500;

/** Lines of `lex:`, `vec:` and `hyde:`. Null when the model is not installed and cannot be fetched. */
export async function expandWithLocalModel(
  context: ModelContext,
  query: string,
  signal?: AbortSignal,
): Promise<string | null> {
  const { settings, origins } = context.config;
  const name = canonicalName(context.config, settings.expander || EXPANDER, origins.expander);
  const writing: Writing = {
    messages: [{ role: "user", content: `/no_think Expand this search query: ${query.slice(0, LONGEST_QUERY)}` }],
    grammar: GRAMMAR,
    maxTokens: settings.expander_max_tokens,
    // At 0 this model repeats itself without end.
    temperature: 0.7,
  };
  let text = "";
  const onText = (piece: string): void => {
    text += piece;
  };
  try {
    await withModel(context, resolveModel(name, "expander"), { download: true, signal }, (model) =>
      callHost(context, "write", { model, writing }, { signal, onText }),
    );
  } catch (error) {
    if (!(error instanceof BrainError) || !["model-missing", "download-failed"].includes(error.code)) throw error;
    context.notify({
      type: error.code === "download-failed" || settings.expander ? "warning" : "debug",
      message: error.message,
      fix: error.fix,
    });
    return null;
  }
  return text;
}
