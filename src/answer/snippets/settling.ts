/** For a question of how a matter ended or changed. The lines that resemble it are those of the debate, so these go first. */

import type { SearchOptions } from "../../requests.ts";
import type { Retrieved, SearchScope } from "../../search/search.ts";
import type { Workspace } from "../../store/workspace.ts";
import { bestFirst, type Scored } from "../../timeline/telling.ts";
import { planQuestion } from "../plan/plan.ts";

const MOST_LINES = 3;

/** Best first. There are none for any other question, or where the matter has no course in time. */
export async function settlingLines(
  workspace: Workspace,
  question: string,
  within: SearchScope,
  retrieved: Retrieved,
  { signal, outcome }: SearchOptions & { outcome?: boolean },
): Promise<Scored[]> {
  const planned = await planQuestion(workspace, question, within, { signal });
  const plan = outcome ? { ...planned, kind: "outcome" as const } : planned;
  if ((plan.kind !== "outcome" && plan.kind !== "history") || plan.subject === "") return [];
  const { askedOf, gatherSpread } = await import("../spread/gather.ts");
  const spread = await gatherSpread(await askedOf(workspace, plan, within, retrieved));
  return bestFirst(spread?.sections[0]?.lines ?? []).slice(0, MOST_LINES);
}
