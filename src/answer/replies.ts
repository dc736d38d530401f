/** Gives the best mail among the sources the messages before and after it. "Yes, at nine" means nothing alone. */

import { threadOf } from "../browse/thread.ts";
import { citationName } from "../document/citations.ts";
import type { View } from "../graph/notes.ts";
import { hitOf } from "../search/search.ts";
import type { Workspace } from "../store/workspace.ts";
import { FRAME_TOKENS, type Shown, shownTokens } from "./widen.ts";

/** How many of the first sources get their neighbours, and how many on each side. */
const MOST = { sources: 3, before: 1, after: 2 };
/** Of the budget for sources. */
const SHARE = 0.3;

/** `view` has the caller's collections and privacy. Each neighbour is a source of its own, and is cited as itself. */
export async function withReplies(workspace: Workspace, view: View, shown: Shown[], budget: number): Promise<Shown[]> {
  const { store } = workspace;
  const names = new Set(shown.map(({ source }) => citationName(source)));
  let tokens = budget * SHARE;

  async function neighboursOf({ source }: Shown): Promise<Shown[]> {
    const [document] = await store.documents({ within: view.scope, notes: [source] }, { limit: 1 });
    const thread = document ? await threadOf(workspace, view, document) : [];
    const at = thread.findIndex(({ id }) => id === document?.id);
    const found: Shown[] = [];
    for (const message of at < 0 ? [] : thread.slice(Math.max(0, at - MOST.before), at + MOST.after + 1)) {
      if (names.has(citationName(message))) continue;
      const text = (await store.texts([message.id])).get(message.id) ?? "";
      const cost = ({ end }: { end: number }): number => shownTokens(text.slice(0, end)) + FRAME_TOKENS;
      const body = (await store.passagesOf(message.id)).filter(
        ({ start }) => start < text.length - message.mail.attached,
      );
      const passages = body.slice(0, 3).filter((each) => cost(each) <= tokens);
      if (passages.length === 0) continue;
      tokens -= cost(passages.at(-1)!);
      names.add(citationName(message));
      const hit = hitOf(message, { ...passages[0]!, end: passages.at(-1)!.end }, text, source.score);
      const stale = message.stale && { stale: message.stale };
      found.push({ source: { ...hit, ...stale, cited: false }, passageIds: passages.map(({ id }) => id) });
    }
    return found;
  }

  const all: Shown[] = [];
  for (const [at, each] of shown.entries())
    all.push(each, ...(at < MOST.sources && each.source.startLine === null ? await neighboursOf(each) : []));
  return all;
}
