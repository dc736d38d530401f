/** A cited briefing on a topic, sized to be pasted into any assistant. */

import { type Prepared, prepareEvidence } from "../answer/prepare.ts";
import { buildPrompt } from "../answer/prompt.ts";
import { materialOf } from "../answer/unwritten.ts";
import { widen } from "../answer/widen.ts";
import { answerFrom } from "../answer/write.ts";
import { citationName } from "../document/citations.ts";
import { GENERATED_MARK } from "../document/generated.ts";
import { memorySuffix } from "../document/memory-mark.ts";
import { usageError } from "../errors.ts";
import { dayOf } from "../language/days.ts";
import { sentencesOf } from "../language/sentences.ts";
import { estimateTokens } from "../language/tokens.ts";
import { outgoing } from "../privacy/audience.ts";
import { chooseProvider } from "../providers/choose.ts";
import type { Provider } from "../providers/provider.ts";
import type { SearchOptions } from "../requests.ts";
import { finalResult } from "../requests.ts";
import type { Found } from "../search/search.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult, Hit } from "../types.ts";
import { paragraphsOf, wording } from "./overlap.ts";

/** Private notes are left out unless the audience shares them, since a briefing is made to be passed on. */
export type BriefOptions = SearchOptions & {
  /** The most tokens, by brain's own estimate. */
  budget?: number;
  /** Only excerpts: no model writes a summary. */
  raw?: boolean;
  model?: string;
};

export type Briefing = Pick<AskResult, "model" | "usage" | "error"> & {
  topic: string;
  /** `incomplete`: the model's summary broke off and is left out, and `error` says why. */
  status: "written" | "not-found" | "incomplete";
  /** Markdown. */
  text: string;
  tokens: number;
  budget: number;
  /** The stretches of notes that it quotes. */
  sources: Hit[];
};

const LEAST_BUDGET = 200;
const TOKENS_PER_PASSAGE = 100;
const SUMMARY_SHARE = 0.4;
/** Shorter paragraphs, such as headings, repeat without saying the same thing. */
const SHORTEST_REPEAT = 40;
const LEFT_OUT = "[…]";

function flat(text: string, length: number): string {
  return text.replace(/\s+/g, " ").trim().slice(0, length).toWellFormed();
}

/** As an answer cites it. */
function citation(source: Hit): string {
  const { startLine, endLine, page } = source;
  const lines = startLine === endLine ? `:${startLine}` : `:${startLine}-${endLine}`;
  return `[${citationName(source)}${startLine !== null ? lines : page !== null ? `:p${page}` : ""}]`;
}

/** The oldest first, so that the briefing tells how things went. Stretches of one day keep their note's order. */
function inOrderOfDate(sources: Hit[], found: Found[]): Hit[] {
  const keyed = sources.map((source) => {
    const { candidate, passage } = found.find(({ hit }) => hit.id === source.id)!;
    const note = sources.findIndex((each) => citationName(each) === citationName(source));
    return { source, day: source.date ?? candidate.document.day, note, start: passage.start };
  });
  return keyed
    .sort((a, b) => a.day.localeCompare(b.day) || a.note - b.note || a.start - b.start)
    .map(({ source }) => source);
}

function renderExcerpts(sources: Hit[], found: Found[]): string {
  const seen = new Set<string>();
  const isFresh = (words: string): boolean =>
    words.length < SHORTEST_REPEAT || (!seen.has(words) && Boolean(seen.add(words)));
  const excerpt = (source: Hit): string => {
    const paragraphs = paragraphsOf(source.text).map((each) => (isFresh(wording(each)) ? each : LEFT_OUT));
    const kept = paragraphs.filter((each, at) => each !== LEFT_OUT || paragraphs[at - 1] !== LEFT_OUT);
    return `${citation(source)}${memorySuffix(source)}\n${kept.join("\n\n").replace(/^/gm, "> ").replace(/^> $/gm, ">")}`;
  };
  const origin = ({ id }: Hit): Found => found.find(({ hit }) => hit.id === id)!;
  const sections = Array.from(
    Map.groupBy(sources, (each) => `${citationName(each)} ${each.date}`).values(),
    (group) => {
      const { title, day } = origin(group[0]!).candidate.document;
      return [`## ${flat(title, 100)} (${group[0]!.date ?? `last changed ${day}`})`, ...group.map(excerpt)].join(
        "\n\n",
      );
    },
  );
  return sections.join("\n\n");
}

/** Whole sentences, or where even the first is too long, its start. */
function shortened(text: string, tokens: number): string {
  if (estimateTokens(text) <= tokens) return text;
  const length = Math.max(0, Math.floor((text.length * (tokens - 3)) / estimateTokens(text)));
  const end = sentencesOf(text).findLast((sentence) => sentence.end <= length)?.end ?? length;
  return `${text.slice(0, end).toWellFormed()} ${LEFT_OUT}`;
}

/** `widen` can only guess at the headings and marks around the text, so the result is measured and tried again. */
async function fitExcerpts(
  { store }: Workspace,
  found: Found[],
  tokens: number,
): Promise<{ text: string; sources: Hit[] }> {
  for (let allowance = tokens; allowance > 0; ) {
    const shown = await widen(store, found, allowance, { isSure: true, keepsAll: true });
    const fitted = shown.map(({ source: { cited: _cited, ...hit } }) => ({
      ...hit,
      text: shown.length === 1 ? shortened(hit.text, allowance) : hit.text,
    }));
    const sources = inOrderOfDate(fitted, found);
    const text = renderExcerpts(sources, found);
    if (estimateTokens(text) <= tokens) return { text, sources };
    allowance -= Math.min(Math.ceil(allowance / 2), Math.max(estimateTokens(text) - tokens, Math.ceil(tokens / 50)));
  }
  return { text: "", sources: [] };
}

function summarise(
  workspace: Workspace,
  prepared: Prepared,
  provider: Provider,
  budget: number,
  signal?: AbortSignal,
): Promise<AskResult> {
  const words = Math.min(600, Math.round(budget / 8));
  const task = `Write a briefing on the topic below for a reader who has not seen these notes, in at most ${words} words: what is known and decided, in order of date and with the dates, and what is open or disputed. Use no headings.`;
  const prompt = buildPrompt(workspace.config.settings, materialOf(prepared), task);
  return finalResult(answerFrom(workspace, prepared, provider, { prompt, signal }));
}

/** Doubts are written in, since the reader of a briefing cannot see brain's warnings. */
function renderSummary({ answer, citations }: AskResult, tokens: number): string {
  const doubted = citations.filter(({ verdict }) => verdict !== "supported" && verdict !== "unchecked");
  const claims = [...new Set(doubted.map(({ claim }) => `- ${flat(claim, 120)}`))];
  const doubts =
    claims.length > 0 ? shortened(`\n\nThe notes were not found to bear out:\n${claims.join("\n")}`, tokens / 3) : "";
  return `## Summary\n\n${shortened(answer.trim(), tokens - estimateTokens(doubts))}${doubts}`;
}

export async function brief(workspace: Workspace, topic: string, options: BriefOptions = {}): Promise<Briefing> {
  const { budget = workspace.config.settings["brief.budget"], raw, model, signal } = options;
  if (!(budget >= LEAST_BUDGET)) throw usageError(`The budget must be at least ${LEAST_BUDGET} tokens, not ${budget}.`);
  if (raw && (options.expand || options.hyde || model))
    throw usageError("A raw briefing uses no model: leave out -m, --expand and --hyde.");
  const provider = raw ? null : await chooseProvider(workspace, { model, task: "brief" });
  const limit = options.limit ?? Math.min(500, Math.max(10, Math.ceil(budget / TOKENS_PER_PASSAGE)));
  const prepared = await prepareEvidence(outgoing(workspace), topic, { ...options, limit }, { writers: [provider] });
  const blank = { topic, text: "", tokens: 0, budget, sources: [], model: null, usage: null };
  if (prepared.found.length === 0) return { ...blank, status: "not-found" };

  const answer = provider && (await summarise(workspace, prepared, provider, budget, signal));
  const thin = prepared.evidence === "thin" ? " They only touch on the topic." : "";
  const opening = [
    `${GENERATED_MARK}\n# Briefing: ${flat(topic, 60)}`,
    `From my notes, as of ${dayOf(Date.now())}.${thin}`,
    ...(answer?.status === "answered" ? [renderSummary(answer, budget * SUMMARY_SHARE)] : []),
  ].join("\n\n");
  // What the summary cites goes first, so that its reader can check it.
  const cited = new Set(answer?.sources.flatMap((source) => (source.cited ? source.id : [])));
  const found = prepared.found.toSorted((a, b) => Number(cited.has(b.hit.id)) - Number(cited.has(a.hit.id)));
  const excerpts = await fitExcerpts(workspace, found, budget - estimateTokens(opening) - 1);
  const text = `${opening}\n\n${excerpts.text}`.trimEnd();
  return {
    ...{ ...blank, text, tokens: estimateTokens(text), sources: excerpts.sources },
    status: answer?.error ? "incomplete" : "written",
    ...(answer && { model: answer.model, usage: answer.usage, error: answer.error }),
  };
}
