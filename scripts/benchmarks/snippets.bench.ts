/**
 * How large the result of an agent's `search` is, and how often it has the answer from the right note. `LEAST_WORTH` was
 * chosen on the first four bodies. The second table also leaves each body out of the weights that choose the lines.
 */
import { piecesOf } from "../../src/answer/quotes/pieces.ts";
import { QUOTING } from "../../src/answer/quotes/quoting.fitted.ts";
import { snippets } from "../../src/answer/snippets/snippets.ts";
import { containsAnswer } from "../../src/eval/parts.ts";
import type { EvalQuestion } from "../../src/eval/question-file.ts";
import { hitsOf, prepareScope, refine, retrieve } from "../../src/search/search.ts";
import { Guest } from "../../src/service/guest.ts";
import { Service } from "../../src/service/service.ts";
import { search } from "../../src/service/tools/search.ts";
import { type Body, MODELS, publicSets, REAL, realNotes, share } from "../fitting/bodies.ts";
import { cachedModels } from "../fitting/cached-models.ts";
import { type Choice, fitChoices } from "../fitting/logistic.ts";
import { printRow } from "./timing.ts";

type Way = { show?: "passages"; limit?: number };
type Outcome = { body: string; characters: number; hasAnswer: boolean; isRefused: boolean; isWeak: boolean };

const { reranker } = await cachedModels();
const bodies = (await realNotes()).filter(({ name }) => REAL.includes(name));

async function outcomeOf({ name, workspace }: Body, asked: EvalQuestion, way: Way = {}): Promise<Outcome> {
  const guest = new Guest(new Service(workspace), { collections: null, isAgent: true });
  guest.snippets = (query, options) => snippets(guest.service.workspace, query, options, reranker);
  const result = await search.run(guest, { query: asked.question, ...way }, new AbortController().signal);
  const texts = [
    ...(result.hits ?? []).map(({ path, text }) => ({ path, text })),
    ...(result.notes ?? []).map(({ note, lines }) => ({
      path: note.slice(name.length + 1),
      text: lines.replace(/^\d*\|/gm, ""),
    })),
  ];
  const hasAnswer = texts.some(({ path, text }) => path in asked.expected && containsAnswer(text, asked.answers ?? []));
  // The text of a result is its JSON, so both have this length.
  return {
    body: name,
    characters: JSON.stringify(result).length,
    hasAnswer,
    isRefused: result.remark?.includes("seem not") ?? false,
    isWeak: result.remark?.includes("Weak") ?? false,
  };
}

async function report(title: string, way: Way = {}, before?: (body: Body) => void): Promise<void> {
  const all: Outcome[] = [];
  for (const body of bodies) {
    before?.(body);
    for (const asked of body.questions) all.push(await outcomeOf(body, asked, way));
  }
  printRow(title, "questions", "characters", "largest", "has the answer", "called unrelated");
  const groups: [string, string[]][] = [
    ["all", REAL],
    ["first four", REAL.slice(0, 4)],
    ["the others", REAL.slice(4)],
  ];
  for (const [label, names] of [...groups, ...REAL.map((name): [string, string[]] => [name, [name]])]) {
    const own = all.filter(({ body }) => names.includes(body));
    const sizes = own.map(({ characters }) => characters);
    const figures = [own.length, Number(share(sizes)).toFixed(0), Math.max(...sizes)].map(String);
    printRow(
      label,
      ...figures,
      share(own.map(({ hasAnswer }) => hasAnswer)),
      share(own.map(({ isRefused }) => isRefused)),
    );
  }
  const weak = all.filter(({ isWeak }) => isWeak);
  printRow("called weak", String(weak.length), "", "", share(weak.map(({ hasAnswer }) => hasAnswer)));
}

async function choicesOf({ name, workspace, questions }: Body): Promise<(Choice & { body: string })[]> {
  const rows = [];
  for (const { question, answers = [], expected } of questions) {
    const scope = await prepareScope(workspace, {});
    const retrieved = await refine(
      workspace,
      await retrieve(workspace, question, scope, {}, 12),
      { read: true },
      reranker,
    );
    const pieces = await piecesOf(workspace.store, await hitsOf(workspace, retrieved, scope, { limit: 12 }), retrieved);
    const options = pieces.map(({ features, text, from }) => ({
      features,
      right: from.hit.path in expected && containsAnswer(text, answers),
    }));
    rows.push({ body: name, options });
  }
  return rows;
}

await report("Lines");
for (const limit of [2, 4]) await report(`Lines, limit ${limit}`, { limit });
const table: Record<string, Record<string, number>> = QUOTING.reranked;
const features = Object.keys(table[MODELS.reranker]!);
const rows: Awaited<ReturnType<typeof choicesOf>> = [];
for (const body of bodies) rows.push(...(await choicesOf(body)));
await report("Lines, left out", undefined, ({ name }) => {
  table[MODELS.reranker] = fitChoices(
    rows.filter(({ body }) => body !== name),
    features,
    5e-4,
  );
});

const unrelated = (await publicSets({ locomo: 15, "xquad-en": 15 })).flatMap(({ questions }) => questions);
const refusals: boolean[] = [];
for (const body of bodies) for (const asked of unrelated) refusals.push((await outcomeOf(body, asked)).isRefused);
printRow("Unrelated questions called so", share(refusals));
// Only these run the reranker anew, which takes minutes.
if (process.env.BRAIN_BENCH_RERANK) await report("Passages", { show: "passages" });
process.exit(0);
