/** Tests an answer against notes that it was not written from. */

import { citationName } from "../document/citations.ts";
import { BrainError } from "../errors.ts";
import { catchUp } from "../indexing/fresh.ts";
import { outboundFor } from "../privacy/outbound.ts";
import { chooseProvider } from "../providers/choose.ts";
import type { AskEvent, AskOptions, Turn } from "../requests.ts";
import { findCollections } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Source } from "../types.ts";
import { prepareEvidence } from "./prepare.ts";
import { buildPrompt } from "./prompt.ts";
import { materialOf } from "./unwritten.ts";
import { answerFrom } from "./write.ts";

const TASK = `Test your last answer against these sources, which it did not use. Use these sections: What holds, What is contradicted, What is new. Cite only these sources.`;

function overlaps(a: Source, b: Source): boolean {
  if (citationName(a) !== citationName(b) || a.page !== b.page) return false;
  if (a.startLine === null || b.startLine === null) return a.text.includes(b.text) || b.text.includes(a.text);
  return a.startLine <= b.endLine! && b.startLine <= a.endLine!;
}

/**
 * Looks only in `options.collections`: first in those that the answer did not cite and, where they have nothing on the
 * question, at the other passages of all of them. `options.turns` are the turns before this one, which give a follow-up its topic.
 */
export async function* challenge(
  workspace: Workspace,
  turn: Turn,
  sources: Source[],
  options: AskOptions = {},
): AsyncGenerator<AskEvent> {
  const provider = await chooseProvider(workspace, { model: options.model });
  if (!provider) {
    throw new BrainError("no-provider", { message: "Challenging an answer needs a model.", fix: "brain init" });
  }
  yield { type: "stage", stage: "searching" };
  const used = sources.some(({ cited }) => cited) ? sources.filter(({ cited }) => cited) : sources;
  const all = (await findCollections(workspace.data, options.collections)).map(({ name }) => name);
  const others = all.filter((name) => !used.some(({ collection }) => collection === name));
  const search = (collections: string[]): ReturnType<typeof prepareEvidence> =>
    prepareEvidence(workspace, turn.question, { ...options, collections }, { writers: [provider] });
  const elsewhere = others.length > 0 ? await search(others) : null;
  const prepared = elsewhere?.shown.length ? elsewhere : await search(all);
  prepared.shown = prepared.shown.filter(({ source }) => !used.some((each) => overlaps(each, source)));
  prepared.outbound = outboundFor(workspace, { turns: [turn], catchUp }, true);
  const prompt = buildPrompt(workspace.config.settings, { ...materialOf(prepared), turns: [turn] }, TASK);
  yield* answerFrom(workspace, prepared, provider, { prompt, signal: options.signal });
}
