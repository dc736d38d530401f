/** The last look for secrets in a prompt. Sources come redacted already; the question and earlier turns do not. */
import { findSecrets, isDistinctive } from "../document/secrets/find.ts";
import { conceal, hider } from "../document/secrets/redact.ts";
import type { Prompt } from "../providers/provider.ts";
import type { Workspace } from "../store/workspace.ts";
import { secretValues } from "./redacted-store.ts";

/** The numbers before a source's lines hide a table's columns from the search for secrets, so it is also read without them. */
function concealNumbered(text: string): string {
  const concealed = conceal(text);
  const bare = concealed.replace(/^\d+\|/gm, "");
  const values = bare === concealed ? [] : findSecrets(bare).map(({ start, end }) => bare.slice(start, end));
  return hider(new Map(), values)(concealed);
}

/** `isRedacted`: the notes in its last message were read through the redacting view. `told`: the secrets of its earlier turns. */
export async function redactPrompt<Given extends Pick<Prompt, "messages">>(
  { store, audience }: Pick<Workspace, "store" | "audience">,
  prompt: Given,
  isRedacted: boolean,
  told: string[] = [],
): Promise<Given> {
  if (audience.secrets === "shared") return prompt;
  const { messages } = prompt;
  const written = messages.length - (isRedacted ? 1 : 0);
  // An earlier answer or another note may give a value without its label. An agent could test guesses by what is replaced.
  const values = audience.secrets === "local" ? await secretValues(store) : new Map<string, string>();
  const hideAll = hider(values, told);
  const hideOdd = hider(new Map([...values].filter(([, value]) => isDistinctive(value))), told.filter(isDistinctive));
  return {
    ...prompt,
    messages: messages.map(({ role, content }, at) => ({
      role,
      content: concealNumbered((at < written ? hideAll : hideOdd)(content)),
    })),
  };
}
