/** Notes that the user has pinned are read whatever the question: whole where they fit, and else at their best passages. */

import { findTarget } from "../browse/reference.ts";
import { citationName } from "../document/citations.ts";
import { BrainError, usageError } from "../errors.ts";
import type { View } from "../graph/notes.ts";
import { hidesPrivate } from "../privacy/audience.ts";
import type { AskOptions } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Prepared, type Providers, prepareEvidence, visibleTo } from "./prepare.ts";
import { wholeInput } from "./whole.ts";

const MOST_PINNED = 20;
/** Of the budget for sources. What the question finds in other notes has the rest. */
const SHARE = 0.8;

export async function withPinned(
  workspace: Workspace,
  view: View,
  prepared: Prepared,
  { options, providers, budget }: { options: AskOptions; providers: Providers; budget: number },
): Promise<Prepared> {
  const { pinned = [], collections, turns, signal } = options;
  if (pinned.length > MOST_PINNED) throw usageError(`At most ${MOST_PINNED} notes can be pinned.`);
  const { config, notify } = workspace;
  const share = Math.floor((budget * SHARE) / pinned.length);
  const settings = { ...config.settings, "answer.context_tokens": share };
  const parts = new Map<string, Prepared>();
  for (const reference of pinned) {
    const target = await findTarget(view, reference);
    if (!target) {
      // Only an audience that sees private notes may be told that a private note exists.
      const isPrivate =
        !hidesPrivate(workspace) &&
        (await findTarget({ ...view, scope: { ...view.scope, hidePrivate: undefined } }, reference));
      if (!isPrivate)
        throw new BrainError("not-found", { message: `No note is called "${reference}".`, fix: "/unpin" });
      const message = `${reference} is private, and was left out since the model is remote.`;
      notify({ type: "warning", message, fix: "pass --include-private to send it" });
      continue;
    }
    const name = citationName(target.document);
    const within = { notes: [target.document], within: workspace.within };
    const own = await prepareEvidence(
      { ...visibleTo(workspace, providers), within, config: { ...config, settings }, notify() {} },
      prepared.question,
      { collections, turns, signal, anyway: true },
      { writers: providers.writers },
    );
    const whole = await wholeInput(view.store, { ...view.scope, notes: [target.document] }, share);
    const shown = whole ?? own.shown;
    if (own.shown.length > 0) parts.set(name, { ...own, shown });
  }
  const all = [...parts.values()];
  if (all.length === 0) return prepared;
  const others = prepared.shown.filter(
    ({ source }) => ![source.item, undefined].some((item) => parts.has(citationName({ ...source, item }))),
  );
  // Scores compare only within one search, so a pinned note's best passage is given that of the best one found.
  const best = prepared.found[0]?.candidate.score ?? 1;
  const scaled = all.flatMap(({ found }) =>
    found.map((each) => ({
      ...each,
      candidate: { ...each.candidate, score: (best * each.candidate.score) / (found[0]!.candidate.score || 1) },
    })),
  );
  return {
    ...(prepared.shown.length > 0 ? prepared : { ...all[0]!, outbound: prepared.outbound }),
    evidence: "strong",
    isDoubtful: false,
    basedOn: undefined,
    spread: undefined,
    shown: [...all.flatMap(({ shown }) => shown), ...others],
    found: [...scaled, ...prepared.found.filter(({ hit }) => !parts.has(citationName(hit)))],
  };
}
