import { evaluate, parseFloor, parseVariant, requireFloors } from "../../service/standalone.ts";
import type { Evaluation, Outcome, Run } from "../../service/types.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import { expectWords } from "../subcommands.ts";
import { counted, oneLine, plain, style, table, toJson } from "../text.ts";

export default defineCommand({
  area: "Set-up",
  summary: "Measure how well questions find their notes and answers",
  usage: ["BEIR_FOLDER", "QUESTIONS_FILE", "--export-feedback"],
  flags: {
    retrieval: { type: "string", choices: ["keyword", "vector", "hybrid"], about: "How to search. Default: hybrid." },
    rerank: { type: "boolean", about: "Search with --rerank." },
    collection: { type: "strings", short: "c", value: "NAME", about: "Search only this collection." },
    compare: {
      type: "strings",
      value: "CHANGES",
      about:
        "Measure again with these changes: keyword, vector, hybrid, rerank, expand, hyde or SETTING=VALUE, with commas.",
    },
    min: {
      type: "strings",
      value: "FLOOR",
      about:
        "Fail under this nDCG@10, or under a share such as first=, answered=, refused=, quoted=, parts=, count= or doubted=.",
    },
    answers: {
      type: "boolean",
      about: "Measure quoted answers too. Default: where a file of questions has `answers`, `parts` or `count`.",
    },
    worst: { type: "count", value: "N", about: "How many of the worst questions to list. Default: 5." },
    sample: { type: "count", value: "N", about: "Ask only this many, spread over the set." },
    "export-feedback": { type: "boolean", about: "Print the answers that got a thumb up, as a file of questions." },
    split: { type: "string", value: "NAME", about: "A BEIR set's qrels. Default: test, else dev, else train." },
  },
  examples: [
    "brain eval questions.yaml --min 0.8 --min refused=0.9",
    "brain eval datasets/scifact --compare keyword --compare search.fusion=rank",
  ],
  async run(words, flags, context) {
    if (flags["export-feedback"]) return exportFeedback(words, context);
    const { config, signal, notify, report } = context;
    const [path] = expectWords(words, "A BEIR folder or a file of questions");
    const floors = await Promise.all((flags.min ?? []).map((text) => parseFloor(text)));
    const options = { retrieval: flags.retrieval, rerank: flags.rerank, collections: flags.collection, signal };
    const base = {
      name: [flags.retrieval, flags.rerank && "rerank"].filter(Boolean).join(",") || "default",
      config,
      options,
    };
    const variants = [base, ...(await Promise.all((flags.compare ?? []).map((text) => parseVariant(text, base))))];
    const evaluation = await evaluate(path, variants, notify, flags);
    report(evaluation, (result) => render(result, flags.worst ?? 5));
    await requireFloors(evaluation, floors);
  },
});

async function exportFeedback(words: string[], { service, notify, report }: CommandContext): Promise<void> {
  expectWords(words);
  const result = await (await service()).upkeep.feedbackQuestions();
  for (const question of result.rejected) {
    notify({ type: "info", message: `Thumb down, so its right notes are unknown: ${oneLine(question)}` });
  }
  report(result, ({ questions }) => questions.map((each) => toJson(each)).join("\n"));
}

function row(run: Run): string[] {
  const figures = [run.ndcg, run.recall, run.mrr].map((value) => value?.toFixed(3) ?? "–");
  const shares = [run.answered, run.refused].map(percent);
  return [
    oneLine(run.name),
    run.retrieval,
    ...figures,
    ...shares,
    `${run.latency.medianMs} ms`,
    `${run.latency.p95Ms} ms`,
  ];
}

/** For all questions of each run, and for each kind of the first. */
function byKind(runs: Run[]): string[] {
  const asks = runs[0]!.outcomes.some(({ answer }) => answer);
  const has = (figure: "sent" | "parts" | "count"): boolean => runs[0]![figure] !== null;
  const columns = {
    first: "right note first",
    answered: "answered",
    ...(asks && { firstSource: "first source" }),
    ...(has("sent") && { sent: "answer sent", quoted: "answer quoted" }),
    ...(has("parts") && { partsSent: "parts sent", parts: "parts shown" }),
    ...(has("count") && { count: "count right" }),
    ...(asks && { doubted: "doubted" }),
  };
  const groups = [...runs, ...runs[0]!.kinds.map((each) => ({ ...each, name: `  ${each.kind} (${each.questions})` }))];
  const keys = Object.keys(columns) as (keyof typeof columns)[];
  const rows = groups.map((each) => [plain(each.name).replace(/\n/g, " "), ...keys.map((key) => percent(each[key]))]);
  return asks || groups.length > runs.length
    ? [table(rows, { header: ["", ...Object.values(columns)], right: keys.map((_, at) => at + 1) })]
    : [];
}

function percent(value: number | null): string {
  return value === null ? "–" : `${(100 * value).toFixed(1)}%`;
}

/** What the answer lacks of what the question expects, if anything. */
function lackOf({ answer }: Outcome): string | null {
  if (answer?.quoted === false) return "answer not quoted";
  if (answer?.count === false) return "count not given";
  return (answer?.parts ?? 1) < 1 ? `${percent(answer!.parts)} of the parts` : null;
}

/** 0 is as bad as can be, and 1 is right. */
function merit(outcome: Outcome): number {
  const { measures, refused, answer } = outcome;
  return measures
    ? measures.ndcg * (refused || lackOf(outcome) ? 0.5 : 1)
    : Number(refused || answer?.evidence === "thin");
}

function describe(outcome: Outcome): string {
  const { question, expected, found, measures, refused } = outcome;
  const fault = refused ? "refused" : lackOf(outcome);
  const wanted = measures ? `expected ${expected.slice(0, 3).join(", ")}` : "expected no answer";
  const got = `${fault ? `${fault}; ` : ""}found ${found.slice(0, 3).join(", ") || "nothing"}`;
  return `  ${measures?.ndcg.toFixed(2) ?? "   –"}  ${oneLine(question)}\n${style.dim(`        ${oneLine(`${wanted}; ${got}`)}`)}`;
}

function render({ set, questions, runs }: Evaluation, count: number): string {
  const header = ["", "retrieval", "nDCG@10", "recall@10", "MRR@10", "answered", "refused", "median", "p95"];
  const worst = runs[0]!.outcomes.filter((outcome) => merit(outcome) < 1).sort((a, b) => merit(a) - merit(b));
  return [
    `${style.bold(oneLine(set))}: ${counted(questions, "question")}`,
    table(runs.map(row), { header, right: [2, 3, 4, 5, 6, 7, 8] }),
    ...byKind(runs),
    ...(worst.length > 0 ? [[style.bold("Worst questions"), ...worst.slice(0, count).map(describe)].join("\n")] : []),
  ].join("\n\n");
}
