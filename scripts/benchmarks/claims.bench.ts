/** How the check of claims does on true and false ones, and how often a quoted answer holds the right one. */
import { join } from "node:path";
import { ask } from "../../src/answer/ask.ts";
import { checkClaims } from "../../src/answer/claims/verdicts.ts";
import type { Shown } from "../../src/answer/widen.ts";
import { beirQuestions } from "../../src/eval/beir.ts";
import { finalResult } from "../../src/requests.ts";
import { hitOf } from "../../src/search/hits.ts";
import { prepareScope, retrieve } from "../../src/search/search.ts";
import type { StoredDocument } from "../../src/store/documents.ts";
import type { Workspace } from "../../src/store/workspace.ts";
import type { Retrieval } from "../../src/types.ts";
import { openSet, percent, queryFields, ROOT, SETS } from "./sets.ts";
import { printRow } from "./timing.ts";

type Case = { set: string; notes: string[]; claim: string; changed?: string; negated?: string };

async function paraphrases(): Promise<Case[]> {
  const lines = (await Bun.file(join(ROOT, "test/fixtures/paraphrases.tsv")).text()).trim().split("\n").slice(1);
  return lines.map((line) => {
    const [set, id, marked] = line.split("\t") as [string, string, string];
    const form = (negate: string, change: string): string =>
      marked.replace(/\{(.*?)\|(.*?)\}/, negate).replace(/<(.*?)\|(.*?)>/, change);
    return {
      set,
      notes: [`${id}.md`],
      claim: form("$1", "$1"),
      negated: form("$2", "$1"),
      changed: marked.includes("<") ? form("$1", "$2") : undefined,
    };
  });
}

/** SciFact's supported claims. Their false twins are made by rule: a figure raised, and a "not" put in. */
async function scifact(): Promise<Case[]> {
  const fields = await queryFields("scifact");
  const supported = (await beirQuestions(join(SETS, "scifact"))).filter(
    ({ id }) => fields.get(id)!.category === "support",
  );
  return supported.map(({ question: claim, expected }) => {
    const changed = claim.replace(/(?<![\w-])\d+\b/, (number) => String(Number(number) + 17));
    const negated = /\b(?:not|no)\b/.test(claim)
      ? claim
      : claim
          .replace(/\b(is|are|can|was|were)\b/, "$1 not")
          .replace(
            /^(?!.* not )(.*?)\b(increase|reduce|cause|promote|induce|regulate|improve|decrease|inhibit|lead|prevent)s\b/,
            "$1does not $2",
          );
    const other = (text: string): string | undefined => (text === claim ? undefined : text);
    return { set: "scifact", notes: Object.keys(expected), claim, changed: other(changed), negated: other(negated) };
  });
}

async function whole({ store }: Workspace, note: StoredDocument): Promise<Shown> {
  const passages = await store.passagesOf(note.id);
  const hit = hitOf(
    note,
    { ...passages[0]!, end: passages.at(-1)!.end },
    (await store.texts([note.id])).get(note.id)!,
    1,
  );
  return { source: { ...hit, cited: false }, passageIds: passages.map(({ id }) => id) };
}

/** The right note is shown with the five next best, and the claim is pinned on it and on each of them. */
async function measure(label: string, cases: Case[], retrieval: Retrieval): Promise<void> {
  const outcomes: Record<"passed" | "changed" | "pinned" | "negated", boolean[]> = {
    passed: [],
    changed: [],
    pinned: [],
    negated: [],
  };
  for (const [set, group] of Map.groupBy(cases, (each) => each.set)) {
    const workspace = await openSet(set);
    const searchScope = await prepareScope(workspace, {});
    for (const { notes, claim, changed, negated } of group) {
      const { candidates, embedding } = await retrieve(workspace, claim, searchScope, { retrieval }, 10);
      const others = [...new Set(candidates.map(({ document }) => document))]
        .filter(({ path }) => !notes.includes(path))
        .slice(0, 5);
      const right = await workspace.store.documentsByPath(notes[0]!, {});
      const shown = await Promise.all([...right, ...others].map((note) => whole(workspace, note)));
      const flags = async (text: string, sources: number[]): Promise<boolean[]> => {
        const claims = sources.map((source) => ({
          text,
          cited: [{ name: "", sources: [source], lines: null, page: null }],
        }));
        const citations = await checkClaims(workspace, claims, { shown, embedding });
        if (
          process.env.BRAIN_BENCH_VERBOSE &&
          sources[0] === 0 &&
          (text === claim) !== (citations[0]!.verdict === "supported")
        )
          console.log(citations[0]);
        return citations.map(({ verdict }) => verdict === "unsupported");
      };
      outcomes.passed.push(!(await flags(claim, [0]))[0]);
      outcomes.pinned.push(
        ...(await flags(
          claim,
          others.map((_, at) => at + 1),
        )),
      );
      if (changed) outcomes.changed.push(...(await flags(changed, [0])));
      if (negated) outcomes.negated.push(...(await flags(negated, [0])));
    }
  }
  printRow(`${label}, ${retrieval}`, ...Object.values(outcomes).map((each) => `${percent(each)} of ${each.length}`));
}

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

printRow("Claims", "true, passed", "changed number, flagged", "other note, flagged", "negated, flagged");
for (const retrieval of ["hybrid", "keyword"] as const) {
  await measure("scifact", await scifact(), retrieval);
  await measure("paraphrases", await paraphrases(), retrieval);
}
for (const retrieval of ["hybrid", "keyword"] as const) await quotedAnswers(retrieval);
