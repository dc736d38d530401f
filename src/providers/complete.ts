import { BrainError } from "../errors.ts";
import type { ClearedPrompt, Provider } from "./provider.ts";

/** The whole reply as one text. A reply that failed, was cancelled or ran into `maxTokens` is thrown as an error. */
export async function complete(provider: Provider, prompt: ClearedPrompt, signal?: AbortSignal): Promise<string> {
  let text = "";
  for await (const event of provider.reply(prompt, signal)) {
    if (event.type === "text") text += event.text;
    else if (event.type === "error") throw event.error;
    else if (event.reason === "cancelled") throw new BrainError("cancelled", { message: "Cancelled." });
    else if (event.reason === "truncated") {
      const message = `The reply of ${event.model} stopped before its end, with a limit of ${prompt.maxTokens} tokens.`;
      throw new BrainError("truncated", { message, fix: "pick another model with -m" });
    }
  }
  return text;
}
