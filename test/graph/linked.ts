import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { updateIndex } from "../../src/indexing/update.ts";
import { search } from "../../src/search/search.ts";
import type { Workspace } from "../../src/store/workspace.ts";
import type { Retrieval } from "../../src/types.ts";
import { vault } from "./vault.ts";

type Question = { question: string; step: "link" | "backlink"; start: string; answer: string };

const FIXTURE = join(import.meta.dir, "../fixtures/linked-notes");

export function linkedQuestions() {
  return Bun.JSONL.parse(readFileSync(join(FIXTURE, "questions.jsonl"), "utf8")) as Question[];
}

export async function linkedVault(embed: boolean) {
  const box = await vault({});
  cpSync(join(FIXTURE, "notes"), box.notes, { recursive: true });
  await updateIndex(box.workspace, { embed });
  return box;
}

export async function linkedRecall(workspace: Workspace, questions: Question[], retrieval: Retrieval, follow: boolean) {
  workspace.config.settings["search.follow_links"] = follow;
  let found = 0;
  for (const { question, answer } of questions) {
    const result = await search(workspace, question, { retrieval, limit: 10 });
    if (result.retrieval !== retrieval) throw new Error(`Searched by ${result.retrieval}, not ${retrieval}.`);
    if (result.hits.some(({ path }) => path === answer)) found++;
  }
  return found / questions.length;
}
