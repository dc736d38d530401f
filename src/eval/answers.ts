/** Measures what `ask` makes of a question with no provider: what it quotes, and what it would send to one. */
import { prepareEvidence } from "../answer/prepare.ts";
import { answerFrom } from "../answer/write.ts";
import { citationName } from "../document/citations.ts";
import { estimateTokens } from "../language/tokens.ts";
import { finalResult, type SearchOptions } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult } from "../types.ts";
import { containsAnswer, givesCount, shareOfParts } from "./parts.ts";
import type { EvalQuestion } from "./question-file.ts";

/** What is about answer strings, parts or a count is null for a question that has none. */
export type AnswerOutcome = Pick<AskResult, "evidence"> & {
  text: string;
  /** The answer's first source is a right note. */
  firstSource: boolean;
  /** An answer string is in what a provider would be sent, in the quoted answer, and in its first quote. */
  sent: boolean | null;
  quoted: boolean | null;
  firstQuote: boolean | null;
  /** The share of its parts in the answer, above any stale string, and anywhere in what would be sent. */
  parts: number | null;
  partsSent: number | null;
  /** The answer opens with the right figure. */
  count: boolean | null;
  /** Of the notes that would be sent. */
  tokens: number;
};

export async function measureAnswer(
  workspace: Workspace,
  { question, turns, answers, parts, stale, count }: EvalQuestion,
  right: Map<string, number>,
  options: SearchOptions,
): Promise<AnswerOutcome> {
  const prepared = await prepareEvidence(
    workspace,
    question,
    { ...options, rerank: options.rerank || undefined, turns },
    { writers: [null] },
  );
  const { answer, status, evidence, sources, quotes } = await finalResult(
    answerFrom(workspace, prepared, null, options),
  );
  const shown = prepared.shown.map(({ source }) => source.text).join("\n");
  const has = (text = ""): boolean | null => (answers ? containsAnswer(text, answers) : null);
  // A refusal may repeat the question's words.
  const said = status === "not-found" ? "" : answer;
  return {
    ...{ text: answer, evidence, firstSource: sources[0] !== undefined && right.has(citationName(sources[0])) },
    ...{
      sent: has(shown),
      quoted: has(quotes && answer),
      firstQuote: has(quotes?.[0]?.text),
      parts: parts ? shareOfParts(said, parts, stale) : null,
      partsSent: parts ? shareOfParts(shown, parts) : null,
      count: count === undefined ? null : givesCount(said, count),
      tokens: estimateTokens(shown),
    },
  };
}
