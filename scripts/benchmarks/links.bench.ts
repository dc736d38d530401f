/** Recall@10 of the note that holds the answer, one link away from the note that the question describes. */
import { linkedQuestions, linkedRecall, linkedVault } from "../../test/graph/linked.ts";

const questions = linkedQuestions();
console.log(`${questions.length} model-labelled questions\n`);
console.log("| Retrieval | Step | Links | Backlinks | All |\n|---|---|---|---|---|");
await using box = await linkedVault(true);
for (const retrieval of ["keyword", "hybrid"] as const) {
  for (const follow of [false, true]) {
    const sets = [...Map.groupBy(questions, ({ step }) => step).values(), questions];
    const recalls: string[] = [];
    for (const set of sets) recalls.push((await linkedRecall(box.workspace, set, retrieval, follow)).toFixed(2));
    console.log(`| ${retrieval} | ${follow ? "on" : "off"} | ${recalls.join(" | ")} |`);
  }
}
