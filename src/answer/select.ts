/** Chooses the passages that an answer is written from. */

import { citationName } from "../document/citations.ts";
import { during } from "../language/periods.ts";
import type { Candidate, Retrieved, SearchScope } from "../search/search.ts";
import { firstPerNote, gather, timeliness } from "../search/search.ts";
import type { Workspace } from "../store/workspace.ts";
import { mmr } from "./mmr.ts";

/** `matching` is how many notes bear on a question that needs them all. */
export type Selection = { candidates: Candidate[]; matching: Set<number> | null };

/**
 * A share of the best score. A model can ignore a weak passage, but cannot use one that it was not shown, so it is low. A
 * reranker's scores fall steeply where one passage answers, and little else is then sent.
 */
export const FLOOR = { firstStage: 0.3, reranked: 0.15 };
const LINKED = { from: 2, most: 3, firstStage: 0.5 };
const MOST_NOTES = 400;

const noteOf = ({ document }: Candidate): number => document.id;

/** For a question about the notes as a whole: the latest ones, and where those are few, passages spread over each. */
async function latest(
  { store }: Workspace,
  retrieved: Retrieved,
  { scope }: SearchScope,
  count: number,
): Promise<Candidate[]> {
  const ids: number[] = [];
  const documents = await store.documents(scope, { limit: count, newestFirst: true });
  const perNote = Math.floor(count / documents.length);
  for (const { id, passages } of documents) {
    const step = Math.ceil(passages / perNote);
    ids.push(...(await store.passagesOf(id)).flatMap((passage, at) => (at % step === 0 ? passage.id : [])));
  }
  const all = await gather(store, retrieved.query, scope, [{ ids }], count);
  const score = (retrieved.candidates[0]?.score ?? 1) / 2;
  return ids.flatMap((id) => all.find((candidate) => candidate.id === id) ?? []).map((each) => ({ ...each, score }));
}

async function matchingNotes({ store }: Workspace, retrieved: Retrieved, { scope }: SearchScope): Promise<Set<number>> {
  const { candidates, query, evidence } = retrieved;
  const { period } = query;
  if (evidence.broad)
    return new Set((await store.documents(period ? during(scope, period) : scope)).map(({ id }) => id));
  const timely = candidates.filter((each) => timeliness(each, period) > 0);
  const enough = 0.8 * evidence.features.coverage!;
  const matches = (timely.length > 0 ? timely : candidates).filter((each) => each.signals.coverage! >= enough);
  return new Set(enough > 0 ? matches.map(noteOf) : []);
}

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

export async function select(
  workspace: Workspace,
  retrieved: Retrieved,
  searchScope: SearchScope,
  { count, all }: { count: number; all: boolean },
): Promise<Selection> {
  const { candidates, evidence, query } = retrieved;
  const floor = retrieved.reranker ? FLOOR.reranked : FLOOR.firstStage;
  const strong = candidates.filter(({ score }) => score >= floor * candidates[0]!.score);
  let chosen = mmr(strong, count, workspace.config.settings["answer.variety"]);
  const needed = linked(candidates)
    .filter((each) => !chosen.includes(each))
    .slice(0, Math.floor(count / 2));
  chosen = [...chosen.slice(0, count - needed.length), ...needed];
  const matching = all || query.period ? await matchingNotes(workspace, retrieved, searchScope) : null;
  if (matching?.size) {
    const hasTimely = candidates.some((each) => timeliness(each, query.period) > 0);
    const isTimely = (each: Candidate): boolean =>
      !hasTimely || timeliness(each, query.period) > (evidence.broad ? 0.8 * Number(each.date !== null) : 0);
    const entries = Map.groupBy(
      candidates.filter((each) => matching.has(noteOf(each)) && isTimely(each)),
      (each) => `${noteOf(each)} ${each.date}`,
    );
    const oneEach = [...entries.values()].slice(0, MOST_NOTES).map(([first]) => first!);
    chosen =
      query.period && evidence.broad
        ? [...oneEach, ...chosen.filter((each) => matching.has(noteOf(each)) && isTimely(each))]
        : [...chosen.slice(0, 5), ...oneEach, ...chosen];
  }
  if (evidence.broad && !(query.period && matching?.size)) {
    const best = chosen.slice(0, Math.ceil(count / 2));
    chosen = [...best, ...(await latest(workspace, retrieved, searchScope, all ? MOST_NOTES : count))].slice(
      0,
      all ? undefined : count,
    );
  }
  return { candidates: firstPerNote(chosen, ({ id }) => id, Number.POSITIVE_INFINITY), matching };
}
