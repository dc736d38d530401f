/** Chooses the passages that an answer is written from. */

import { citationName } from "../document/citations.ts";
import { type Candidate, firstPerNote, type Retrieved } from "../search/search.ts";
import type { Workspace } from "../store/workspace.ts";
import { mmr } from "./mmr.ts";

/**
 * A share of the best score. A model can ignore a weak passage, but cannot use one that it was not shown, so it is low. A
 * reranker's scores fall steeply where one passage answers, and little else is then sent.
 */
export const FLOOR = { firstStage: 0.3, reranked: 0.15 };
const LINKED = { from: 2, most: 3, firstStage: 0.5 };

const noteOf = ({ document }: Candidate): number => document.id;

/**
 * What the best notes link to, where the first stage ranked it well for that. A reranker knows nothing of links, and drops
 * the second half of "the leader of X lives in…" for sharing no word with the question.
 */
function linked(candidates: Candidate[]): Candidate[] {
  const best = firstPerNote(candidates, noteOf, LINKED.from).map(({ document }) => citationName(document));
  return candidates
    .filter(({ via, signals }) => via && best.includes(via) && signals.firstStage! >= LINKED.firstStage)
    .sort((a, b) => b.signals.firstStage! - a.signals.firstStage!)
    .slice(0, LINKED.most);
}

export function select({ config }: Workspace, { candidates, reranker }: Retrieved, count: number): Candidate[] {
  const floor = reranker ? FLOOR.reranked : FLOOR.firstStage;
  const strong = candidates.filter(({ score }) => score >= floor * candidates[0]!.score);
  const chosen = mmr(strong, count, config.settings["answer.variety"]);
  const needed = linked(candidates)
    .filter((each) => !chosen.includes(each))
    .slice(0, Math.floor(count / 2));
  return [...chosen.slice(0, count - needed.length), ...needed];
}
