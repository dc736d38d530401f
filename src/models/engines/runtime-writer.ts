/** Writes text with a chat model on the built-in engine. */

import type { Writing } from "../../ipc/model-types.ts";
import type { AddonSampler } from "./addon-types.ts";
import { promptTooLong, SAMPLING, type Writer } from "./engine.ts";
import { createContext, decode, type LoadedModel } from "./runtime-context.ts";

/** Small enough that a cancelled request is noticed soon on a slow processor. */
const BATCH = 256;

export async function openWriter(loaded: LoadedModel): Promise<Writer> {
  const { model, spec, cores } = loaded;
  // One core is left free: when any of these threads loses its core, all the others spin.
  const context = await createContext(loaded, { batchSize: BATCH, threads: Math.max(1, cores - 1) });
  /** The tokens that the context holds. A chat's next prompt begins with most of them. */
  const held: number[] = [];

  async function feed(tokens: number[]): Promise<number> {
    const [slot] = await decode(spec, context, held.length, tokens, [tokens.length - 1]);
    held.push(...tokens);
    return slot!;
  }

  function keepCommonStart(prompt: number[]): void {
    let common = 0;
    while (common < prompt.length - 1 && held[common] === prompt[common]) common++;
    // Recurrent models cannot forget only the end of what they have read.
    held.length = context.removeTokenCellsFromSequence(0, common, -1) ? common : 0;
    if (held.length === 0) context.disposeSequence(0);
  }

  return {
    pid: null,
    lanes: 1,
    async write(writing, onText, signal) {
      const prompt = renderPrompt(loaded, writing);
      if (prompt.length >= spec.tokens) throw promptTooLong(spec);
      keepCommonStart(prompt);
      let slot = 0;
      while (held.length < prompt.length) {
        signal.throwIfAborted();
        slot = await feed(prompt.slice(held.length, held.length + BATCH));
        onText("");
      }
      const most = Math.min(writing.maxTokens, spec.tokens - prompt.length);
      const sampler = createSampler(loaded, writing);
      const output: number[] = [];
      let shown = 0;
      try {
        for (;;) {
          signal.throwIfAborted();
          const token = await context.sampleToken(slot, sampler);
          const complete = token === -1 || model.isEogToken(token);
          if (!complete) output.push(token);
          const ended = complete || output.length >= most;
          // A character may span tokens, and some tokenizers take a space back when punctuation follows.
          const all = model.detokenize(Uint32Array.from(output));
          const text = ended ? all : all.replace(/[ \ufffd]{1,8}$/, "");
          onText(text.slice(shown));
          shown = Math.max(shown, text.length);
          if (ended)
            return {
              reason: complete ? "complete" : "truncated",
              inputTokens: prompt.length,
              outputTokens: output.length,
            };
          slot = await feed([token]);
        }
      } finally {
        sampler.dispose();
      }
    },
    async [Symbol.asyncDispose]() {
      await context.dispose();
      await model.dispose();
    },
  };
}

function renderPrompt({ addon, model, spec }: LoadedModel, { messages }: Writing): number[] {
  const spelling = (token: number): string => (token < 0 ? "" : model.getTokenString(token));
  const text = new addon.AddonJinjaRenderer(spec.facts.chatTemplate!).render({
    messages,
    add_generation_prompt: true,
    enable_thinking: false,
    bos_token: spelling(model.tokenBos()),
    eos_token: spelling(model.tokenEos()),
  });
  const tokens = Array.from(model.tokenize(text, true));
  return model.shouldPrependBosToken() && tokens[0] !== model.tokenBos() ? [model.tokenBos(), ...tokens] : tokens;
}

function createSampler({ addon, model }: LoadedModel, { temperature, grammar }: Writing): AddonSampler {
  const sampler = new addon.AddonSampler(model);
  const rules = grammar && new addon.AddonGrammar(grammar, { addonExports: addon });
  sampler.applyConfig({
    ...SAMPLING,
    temperature,
    seed: Math.floor(Math.random() * 2 ** 31),
    ...(rules && { grammarEvaluationState: new addon.AddonGrammarEvaluationState(model, rules) }),
  });
  return sampler;
}
