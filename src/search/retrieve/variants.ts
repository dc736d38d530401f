/** Searches the variants of a query that a model wrote. */
import type { SearchOptions } from "../../requests.ts";
import type { Scope } from "../../store/store.ts";
import type { Workspace } from "../../store/workspace.ts";
import { type AnalysedQuery, analyseQuery } from "../query/analyse.ts";
import type { QueryEmbedding } from "../query/embedding.ts";
import { expandQuery } from "../query/expand.ts";
import { byKeyword } from "./keyword.ts";

/** The passages that one form of the query found, best first. */
export type NamedList = { name: string; ids: number[] };

export const DEPTH = 10;

export async function variantLists(
  workspace: Workspace,
  query: AnalysedQuery,
  scope: Scope,
  embedding: QueryEmbedding | null,
  options: SearchOptions & { model?: string },
): Promise<NamedList[]> {
  const { store } = workspace;
  const { expand = false, hyde = false, model, signal } = options;
  const variants = await expandQuery(workspace, query.text, { expand, hyde, model, signal });
  const lists: NamedList[] = [];
  for (const kind of ["lex", "vec", "hyde"] as const) {
    for (const [at, text] of variants[kind].entries()) {
      const name = `${kind}${at}`;
      if (kind === "lex" || !embedding) {
        // A model's words are never operators.
        const words = await analyseQuery(store, text.toLowerCase().replace(/["“”„():*-]/g, " "), scope);
        lists.push({ name, ids: await byKeyword(store, words, scope, DEPTH) });
        continue;
      }
      const [vector] = await embedding.embedder.embed([text], kind === "hyde" ? "passage" : "query", signal);
      const nearest = await store.nearest(embedding.embedder.id, vector!, scope, DEPTH);
      lists.push({ name, ids: nearest.map(({ id }) => id) });
    }
  }
  return lists;
}
