import { proposeFiling } from "../../src/curate/propose.ts";
import type { Remarks } from "../fixtures/near-misses.ts";
import { vault } from "../graph/vault.ts";

/** The near misses that were not made new notes, and the other remarks by whether they reached their own note. */
export async function fileRemarks({ notes, misses, belonging }: Remarks, env: Record<string, string> = {}) {
  await using box = await vault(notes, env);
  const outcome = { guessed: [] as string[], right: [] as string[], wrong: [] as string[] };
  for (const text of misses)
    if ((await proposeFiling(box.workspace, { text })).action !== "new") outcome.guessed.push(text);
  for (const [text, own] of belonging) {
    const { action, path } = await proposeFiling(box.workspace, { text });
    if (action !== "new") outcome[path === own ? "right" : "wrong"].push(text);
  }
  return outcome;
}
