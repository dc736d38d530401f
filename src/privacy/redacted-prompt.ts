/** The last look for secrets in a prompt. Sources come redacted already; the question and earlier turns do not. */
import { conceal, hider } from "../document/secrets/redact.ts";
import type { Prompt } from "../providers/provider.ts";
import type { Workspace } from "../store/workspace.ts";
import { secretValues } from "./redacted-store.ts";

/** `isRedacted`: the notes in its last message were read through the redacting view. */
export async function redactPrompt<Given extends Pick<Prompt, "messages">>(
  { store, audience }: Pick<Workspace, "store" | "audience">,
  prompt: Given,
  isRedacted: boolean,
): Promise<Given> {
  if (audience.secrets === "shared") return prompt;
  const { messages } = prompt;
  const written = messages.length - (isRedacted ? 1 : 0);
  // An earlier answer may give a value without its label. An agent has seen none, and could test guesses by what is replaced.
  const hide = written > 0 && audience.secrets === "local" ? hider(await secretValues(store)) : String;
  return {
    ...prompt,
    messages: messages.map(({ role, content }, at) => ({
      role,
      content: conceal(at < written ? hide(content) : content),
    })),
  };
}
