/** How often a quoted answer holds the right one. */
import { ask } from "../../src/answer/ask.ts";
import { finalResult } from "../../src/requests.ts";
import type { Retrieval } from "../../src/types.ts";
import { openSet, percent, queryFields } from "./sets.ts";

async function quotedAnswers(retrieval: Retrieval): Promise<void> {
  const workspace = await openSet("xquad-en");
  const right: boolean[] = [];
  for (const { text, answer } of (await queryFields("xquad-en")).values()) {
    const result = await finalResult(ask(workspace, String(text), { retrieval, model: "extractive" }));
    right.push(result.citations.some(({ claim }) => claim.includes(String(answer))));
  }
  console.log(
    `Quoted answers on xquad-en that hold the gold answer, ${retrieval}: ${percent(right)} of ${right.length}`,
  );
}

for (const retrieval of ["hybrid", "keyword"] as const) await quotedAnswers(retrieval);
