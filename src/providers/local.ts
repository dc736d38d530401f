/** Answers written on this machine, by a GGUF chat model in the host. */

import { existsSync } from "node:fs";
import { BrainError } from "../errors.ts";
import { callHost } from "../ipc/call.ts";
import type { ModelSpec, Writing } from "../ipc/model-types.ts";
import { CHAT_MODEL } from "../models/catalogue.ts";
import { readyModel, withModel } from "../models/ready.ts";
import { canonicalName, chosenChatModel, type ModelContext, modelPath, resolveModel } from "../models/resolve.ts";
import type { Config } from "../settings/config.ts";
import { type Backend, LOW_TEMPERATURE, modelSettings } from "./backend.ts";
import { CLAUDE_ALIASES } from "./claude-models.ts";

function chatModel(config: Config, name = ""): ModelSpec {
  return resolveModel(
    name && !CLAUDE_ALIASES.has(name) ? canonicalName(config, name) : chosenChatModel(config),
    "chat",
  );
}

/** One that is named in the settings counts, so that a mistake there is reported and not passed over. */
export function hasLocalChatModel(config: Config): boolean {
  return config.settings["local.model"] !== "" || existsSync(modelPath(config, chatModel(config)));
}

export function localBackend(context: ModelContext, name = ""): Backend {
  const { config } = context;
  const found = chatModel(config, name);
  if (!existsSync(modelPath(config, found))) {
    const message = found.source
      ? `The chat model ${found.id} is not installed.`
      : `There is no model file at ${found.file}.`;
    const fix = `brain models pull ${found.source && found.id !== CHAT_MODEL ? found.id : "chat"}`;
    throw new BrainError("no-chat-model", { message, fix });
  }
  const { temperature = LOW_TEMPERATURE, context_tokens = found.tokens } = modelSettings(config, "local", found.id);
  const spec = { ...found, tokens: context_tokens };
  // A question asks several times, and the header has the whole vocabulary.
  let tokensOfFile: number | undefined;
  return {
    name: "local",
    model: spec.id,
    destination: "this machine",
    remote: false,
    async contextTokens() {
      if (spec.tokens === found.tokens && spec.source?.weights.sha256) return spec.tokens;
      const { describeModel } = await import("../models/facts.ts");
      tokensOfFile ??= (await describeModel(await readyModel(context, spec, {}))).tokens;
      return tokensOfFile;
    },
    async *stream({ system, messages, maxTokens }, signal) {
      const writing: Writing = {
        messages: system ? [{ role: "system", content: system }, ...messages] : messages,
        maxTokens,
        temperature,
      };
      const { reason, ...usage } = yield* pieces((onText) =>
        withModel(context, spec, { download: true, signal }, (model) =>
          callHost(context, "write", { model, writing }, { signal, onText }),
        ),
      );
      return { reason, model: spec.id, usage };
    },
  };
}

/** Yields what `work` hands to its callback, then returns its result. */
async function* pieces<T>(work: (onText: (text: string) => void) => Promise<T>): AsyncGenerator<string, T> {
  const texts = new (process.getBuiltinModule("node:stream").PassThrough)({ objectMode: true });
  const result = work((text) => texts.write(text));
  const end = (): unknown => texts.end();
  result.then(end, end);
  yield* texts.iterator({ destroyOnReturn: false });
  return await result;
}
