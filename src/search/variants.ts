/** Searches the variants of a query that a model wrote, and lets them second the query's own ranking. */
import type { SearchOptions } from "../requests.ts";
import type { Scope } from "../store/store.ts";
import type { Workspace } from "../workspace.ts";
import type { Candidate } from "./candidates.ts";
import { expandQuery } from "./expand.ts";
import { byKeyword } from "./keyword.ts";
import type { Meaning } from "./meaning.ts";
import { type Plan, planQuery } from "./plan.ts";
import { WEIGHTS } from "./weights.ts";

/** The passages that one form of the query found, best first. */
export type NamedList = { name: string; ids: number[] };

const DEPTH = 10;

export async function variantLists(
  workspace: Workspace,
  plan: Plan,
  scope: Scope,
  meaning: Meaning | null,
  options: SearchOptions & { model?: string },
): Promise<NamedList[]> {
  const { store } = workspace;
  const { expand = false, hyde = false, model, signal } = options;
  const variants = await expandQuery(workspace, plan.text, { expand, hyde, model, signal });
  const lists: NamedList[] = [];
  for (const kind of ["lex", "vec", "hyde"] as const) {
    for (const [at, text] of variants[kind].entries()) {
      const name = `${kind}${at}`;
      if (kind === "lex" || !meaning) {
        // A model's words are never operators.
        const words = await planQuery(store, text.toLowerCase().replace(/["“”„():*-]/g, " "), scope);
        lists.push({ name, ids: await byKeyword(store, words, scope, DEPTH) });
        continue;
      }
      const [vector] = await meaning.embedder.embed([text], kind === "hyde" ? "passage" : "query", signal);
      const nearest = await store.nearest(meaning.embedder.id, vector!, scope, DEPTH);
      lists.push({ name, ids: nearest.map(({ id }) => id) });
    }
  }
  return lists;
}

/**
 * A variant counts as far as it agrees with the query's own best hits, and all of them together count for less than
 * the query. So one that is junk changes nothing at the top.
 */
export function addVariants(ranked: Candidate[], lists: NamedList[]): void {
  const own = new Set(ranked.slice(0, 2 * DEPTH).flatMap(({ id, score }) => (score > 0 ? id : [])));
  for (const list of lists) {
    const agreement = own.size === 0 ? 1 : list.ids.filter((id) => own.has(id)).length / Math.min(3, list.ids.length);
    const weight = (WEIGHTS.variants / lists.length) * Math.min(1, 0.25 + agreement);
    for (const candidate of ranked) {
      const place = list.ids.indexOf(candidate.id);
      if (place < 0) continue;
      const gain = (weight * 3) / (3 + place);
      candidate.score += gain;
      candidate.signals.variants = (candidate.signals.variants ?? 0) + gain;
    }
  }
}
