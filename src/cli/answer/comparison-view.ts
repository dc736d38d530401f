/** A comparison on the screen and in files. */

import { GENERATED_MARK } from "../../document/generated.ts";
import type { ComparedAnswer } from "../../service/types.ts";
import { toCsv } from "../csv.ts";
import type { Forms } from "../output-file.ts";
import { formatCount, oneLine, plain, toJson } from "../text.ts";

const HEADER = ["question", "model", "answer", "latency_ms", "input_tokens", "output_tokens"];

function asCsv(results: ComparedAnswer[]): string {
  const rows = results.map(({ question, model, answer, latencyMs, usage, claims, status, error }) => [
    ...[question, model, answer, latencyMs, usage?.inputTokens ?? null, usage?.outputTokens ?? null],
    ...[claims.supported, claims.total, status, error?.message ?? null],
  ]);
  return toCsv([...HEADER, "supported_claims", "claims", "status", "error"], rows);
}

/** One model's answer as Markdown, under the question if it is the first to it. */
export function outcomeSection(outcome: ComparedAnswer, before: ComparedAnswer | undefined): string {
  const { question, model, answer, error } = outcome;
  return [
    ...(before?.question === question ? [] : [`# ${oneLine(question)}`]),
    ...[`### ${oneLine(model)}`, plain(answer).trim(), error ? `⚠ ${oneLine(error.message)}` : ""],
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** Each model's figures over all the questions, as a Markdown table. */
export function summary(results: ComparedAnswer[]): string {
  const rows = [...Map.groupBy(results, ({ model }) => model)].map(([model, own]) => {
    const sum = (figure: (outcome: ComparedAnswer) => number | null | undefined): number =>
      own.reduce((total, outcome) => total + (figure(outcome) ?? 0), 0);
    const timed = sum(({ latencyMs }) => Number(latencyMs !== null));
    return [
      oneLine(model).replaceAll("|", "\\|"),
      `${sum(({ status }) => Number(status === "answered"))} of ${own.length}`,
      timed > 0 ? `${(sum(({ latencyMs }) => latencyMs) / timed / 1000).toFixed(1)}s` : "",
      formatCount(sum(({ usage }) => usage?.inputTokens)),
      formatCount(sum(({ usage }) => usage?.outputTokens)),
      `${sum(({ claims }) => claims.supported)} of ${sum(({ claims }) => claims.total)}`,
    ];
  });
  const header = ["Model", "Answered", "Latency", "Tokens in", "Tokens out", "Claims not doubted"];
  return [header, ["---", ...header.slice(1).map(() => "--:")], ...rows]
    .map((row) => `| ${row.join(" | ")} |`)
    .join("\n");
}

export function comparisonForms(results: ComparedAnswer[]): Forms {
  const sections = results.map((outcome, index) => outcomeSection(outcome, results[index - 1]));
  return {
    text: () => [GENERATED_MARK, ...sections, summary(results)].join("\n\n"),
    csv: () => asCsv(results),
    json: () => toJson({ results }, 2),
  };
}
