/** Lines and counts in place of passages. They are apart from `searching.ts`, so that a plain search does not load them. */
export { count } from "../search/matches.ts";

import type { SnippetOptions, Snippets } from "../answer/snippets/snippets.ts";
import type { Workspace } from "../store/workspace.ts";
import type { LeftOutFile, Sought } from "./left-out.ts";

export async function snippets(workspace: Workspace, query: string, options: SnippetOptions): Promise<Snippets> {
  return (await import("../answer/snippets/snippets.ts")).snippets(workspace, query, options);
}

export async function leftOut(workspace: Workspace, sought: Sought): Promise<LeftOutFile[]> {
  return (await import("./left-out.ts")).leftOutFiles(workspace, sought);
}
