/** The sources of an answer: what the question finds, the notes that are pinned, what any of them embeds, and the mail around them. */

import { MAY_EMBED } from "../document/wikilinks.ts";
import type { AskOptions } from "../requests.ts";
import { withoutEnded } from "../scope/memories.ts";
import { resolveScope } from "../scope/scope.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Planned, type Prepared, type Providers, prepareEvidence, visibleTo } from "./prepare.ts";
import { FRAME_TOKENS, type Shown, shownTokens } from "./widen.ts";

/** What sources may take of a model's context at the most, beside the instructions, the conversation and the reply. */
const CONTEXT_SHARE = 0.35;

function tokensOf(shown: Shown[]): number {
  return shown.reduce((sum, { source }) => sum + shownTokens(source.text) + FRAME_TOKENS, 0);
}

function mayEmbed({ shown }: Prepared): boolean {
  return shown.some(({ source }) => MAY_EMBED.test(source.text));
}

export async function gatherEvidence(
  workspace: Workspace,
  question: string,
  options: AskOptions,
  providers: Providers,
  planned?: Planned,
): Promise<Prepared> {
  const found = await prepareEvidence(workspace, question, options, providers, planned);
  // A quoted answer shows only what matches.
  const mayHaveReplies = providers.writers.some(Boolean) && found.shown.some(({ source }) => source.startLine === null);
  if (!options.pinned?.length && (found.spread || !(mayEmbed(found) || mayHaveReplies))) return found;

  const { writers } = providers;
  const visible = visibleTo(workspace, providers);
  const { scope, collections } = await resolveScope(visible, { collections: options.collections });
  const view = { store: visible.store, scope: await withoutEnded(visible.store, scope), collections };
  const contexts = await Promise.all(writers.map((writer) => writer?.contextTokens(options.signal) ?? Infinity));
  const budget = Math.min(workspace.config.settings["answer.context_tokens"], CONTEXT_SHARE * Math.min(...contexts));
  const pinned = options.pinned?.length
    ? await (await import("./pinned.ts")).withPinned(workspace, view, found, { options, providers, budget })
    : found;
  const all = mayEmbed(pinned)
    ? await (await import("./embedded.ts")).withEmbeds(visible, view, pinned, budget)
    : pinned;

  // The weakest sources make room for what was added. The best keeps what it embeds.
  const shown =
    mayHaveReplies && !all.spread
      ? await (await import("./replies.ts")).withReplies(visible, view, all.shown, budget)
      : [...all.shown];
  const room = Math.max(budget, tokensOf(found.shown));
  while (shown.length > 1 && tokensOf(shown) > room && shown.at(-1)!.source.embeddedIn === undefined) shown.pop();
  while (shown.length > 2 && tokensOf(shown) > room) shown.pop();
  return { ...all, shown };
}
