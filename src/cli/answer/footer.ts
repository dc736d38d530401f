/** What stands under an answer: doubts, sources, and who wrote it. There is never a seal of truth. */

import { parseNote } from "../../document/note.ts";
import { describePeriod } from "../../language/periods.ts";
import { previewOf } from "../../service/previews.ts";
import type { AskResult, Citation, QuestionPlan, Source, Step } from "../../types.ts";
import { explanationOf, marksOf, nameOf, placeOf, spanOf } from "../hits.ts";
import type { Link } from "../links.ts";
import { counted, formatCount, hang, oneLine, pad, plain, style, truncate, wrap } from "../text.ts";

export type FooterLook = {
  width: number;
  link: Link;
  /** Adds the words of each source that bear on the answer. */
  excerpts?: boolean;
  /** Lists only a few of the sources that were not cited, and names this as the way to see the rest. */
  moreWith?: string;
  /** Adds how the question was understood, and the model's own searches and reads. */
  explain?: boolean;
  /** What a quoted answer suggests for getting written ones, the first time. */
  wayToProvider?: string;
};

type Sourced = Pick<AskResult, "question" | "citations" | "sources">;

const SHORT_LIST = 6;
/** An answer about a year cites a note in every line. */
const LONG_LIST = 20;
const EXCERPT_COLUMNS = 240;

const DOUBTS: Partial<Record<Citation["verdict"], string>> = {
  unsupported: "The source does not bear this out.",
  "unknown-source": "It cites a file that is not among the sources.",
};

const CHECKS: Record<NonNullable<AskResult["check"]>, string> = {
  words: "Doubted by comparing words, with no model.",
  checker: "Doubted by comparing words and by the checker model.",
  verify: "Doubted by the provider, on --verify, or for a figure.",
};

function caution(text: string, width: number): string {
  return hang(`${style.yellow("⚠")} `, text, width);
}

/** A model that cites little would otherwise have its whole answer repeated. */
function uncitedClaims(citations: Citation[], width: number): string[] {
  const claims = citations.flatMap(({ verdict, claim }) => (verdict === "uncited" ? oneLine(claim) : []));
  if (claims.length === 0) return [];
  const lines = claims.map((claim) => truncate(`  “${claim}”`, width));
  return [[caution(`No source is cited for ${counted(claims.length, "claim")}:`, width), ...lines].join("\n")];
}

/** Silence about these would read as a pass. */
function uncheckedClaims(citations: Citation[], width: number): string[] {
  const unchecked = citations.filter(({ verdict }) => verdict === "unchecked");
  return [...Map.groupBy(unchecked, ({ reason }) => reason)].map(([reason, some]) => {
    const count = counted(new Set(some.map(({ claim }) => claim)).size, "claim");
    return wrap(style.dim(`No verdict on ${count}${reason ? `: ${oneLine(reason)}` : ""}.`), width).join("\n");
  });
}

/** One entry for each doubtful claim, and a word on thin or partial evidence. */
export function doubts(
  { answer, citations, sources, evidence, basedOn, check, quotes }: AskResult,
  width: number,
): string[] {
  const claims = citations.flatMap(({ claim, verdict, reason, source, quote }) => {
    if (!DOUBTS[verdict]) return [];
    const name = source === null ? "" : nameOf(sources[source]!);
    // A reason that ends in a quotation has given the source's words already.
    const said = /[:,] (?:only )?“.*”$/.test(reason ?? "")
      ? name && `in ${name}`
      : quote && `${name} says: “${oneLine(quote)}”`;
    const details = [oneLine(reason ?? DOUBTS[verdict]), ...(said ? [said] : [])];
    return [caution(`“${oneLine(claim)}”`, width), ...details.map((line) => hang("  ", style.dim(line), width))].join(
      "\n",
    );
  });
  const has = (wanted: Citation["verdict"]): boolean => citations.some(({ verdict }) => verdict === wanted);
  // Quoted answers open with their doubt, or with what they went by. Only dated lines begin at once.
  const saysSo = quotes !== undefined && !answer.startsWith("- ");
  const share = basedOn && `Based on ${formatCount(basedOn.notes)} of ${counted(basedOn.of, "matching note")}.`;
  return [
    ...(evidence === "thin" && !saysSo ? [caution("The evidence is thin: the notes only touch on this.", width)] : []),
    ...(share ? [caution(share, width)] : []),
    ...new Set(claims),
    ...(check && has("unsupported") ? [wrap(style.dim(CHECKS[check]), width).join("\n")] : []),
    ...uncheckedClaims(citations, width),
    ...uncitedClaims(citations, width),
  ];
}

/** The words that claims were checked against, or else those that match the question. */
export function excerptsOf({ question, citations, sources }: Sourced, index: number): string[] {
  const quotes = citations.flatMap(({ source, quote }) => (source === index && quote ? oneLine(quote) : []));
  if (quotes.length > 0) return [...new Set(quotes)];
  const source = sources[index]!;
  return [oneLine(previewOf(source, parseNote(source.text).blocks, question, EXCERPT_COLUMNS).join(""))].filter(
    Boolean,
  );
}

function sourceLine(source: Source, number: string, { width, link }: FooterLook): string {
  const place = link((source.cited ? style.cyan : style.dim)(spanOf(source)), source);
  const lead = `${source.cited ? style.cyan("●") : " "} ${number} `;
  return hang(lead, place + marksOf(source), width);
}

/** Numbered as `open` counts them. */
export function sourceList(result: Sourced, look: FooterLook): string {
  const { sources } = result;
  const { width, excerpts, moreWith } = look;
  let spare = moreWith ? SHORT_LIST - sources.filter(({ cited }) => cited).length : sources.length;
  const shown = [...sources.entries()]
    .filter(([, { cited }]) => cited || spare-- > 0)
    .slice(0, moreWith ? LONG_LIST : undefined);
  const lines = shown.flatMap(([index, source]) => [
    sourceLine(source, pad(String(index + 1), String(sources.length).length, "right"), look),
    ...(source.explain ? [hang("    ", style.dim(explanationOf(source.explain)), width)] : []),
    ...(excerpts ? excerptsOf(result, index) : []).flatMap((text) =>
      wrap(text, width - 6).map((row) => `    ${style.dim("│")} ${row}`),
    ),
  ]);
  const hidden = sources.length - shown.length;
  const legend = sources.some(({ cited }) => cited) ? style.dim(" (● cited)") : "";
  const more =
    hidden > 0
      ? [
          hang(
            "  ",
            style.dim(`and ${hidden} more${shown.length < LONG_LIST ? ", not cited" : ""}: ${moreWith}`),
            width,
          ),
        ]
      : [];
  return [style.bold("Sources") + legend, ...lines, ...more].join("\n");
}

/** `claude-sonnet-5-6 (anthropic) · recall · 1,200 tokens in, 80 out`. */
export function byline({ provider, model, mode, usage, list }: AskResult, wayToProvider?: string): string {
  if (list) return `Listed from your notes, as by brain ${list === "tagged" ? "files --tag" : list}.`;
  const tokens = usage && `${counted(usage.inputTokens, "token")} in, ${formatCount(usage.outputTokens)} out`;
  if (provider === "extractive")
    return `Quoted from your notes.${wayToProvider ? ` For written answers, ${wayToProvider}.` : ""}`;
  return oneLine([`${model} (${provider})`, mode, tokens].filter(Boolean).join(" · "));
}

/** Each with the sources that it added, numbered as the list of sources has them. */
function stepList(steps: Step[], width: number): string {
  const lines = steps.map(({ round, summary, sources, error }) => {
    const numbers = sources && [...new Set([sources[0], sources.at(-1)])].map((at = 0) => at + 1).join(" to ");
    const added =
      sources && (sources.length === 0 ? "nothing new" : `source${sources.length > 1 ? "s" : ""} ${numbers}`);
    const outcome = error ?? added;
    return hang(`  ${round}. `, oneLine(summary) + (outcome ? style.dim(` → ${oneLine(outcome)}`) : ""), width);
  });
  return [style.bold("Steps") + style.dim(" (by round)"), ...lines].join("\n");
}

/** `Plan: count · subject: books read · 2023-01-01 to 2023-12-31`. */
function planLine({ kind, subject, period, inherited, list, latest }: QuestionPlan): string {
  const parts = [
    `Plan: ${kind}${list ? ` of ${list === "tagged" ? "tagged notes" : list}` : ""}`,
    latest && "the latest state",
    subject && `subject: ${subject}`,
    period && describePeriod(period),
    inherited && `follows on: ${inherited}`,
  ];
  return oneLine(parts.filter(Boolean).join(" · "));
}

export function footer(result: AskResult, look: FooterLook): string {
  if (result.plan?.kind === "small-talk") return "";
  const parts = [
    look.explain && result.plan ? wrap(style.dim(planLine(result.plan)), look.width).join("\n") : "",
    doubts(result, look.width).join("\n"),
    look.explain && result.steps ? stepList(result.steps, look.width) : "",
    result.sources.length > 0 ? sourceList(result, look) : "",
    wrap(style.dim(byline(result, look.wayToProvider)), look.width).join("\n"),
  ];
  return parts.filter(Boolean).join("\n\n");
}

/** A refusal, with what came closest. `goOn` is how to get an answer all the same. */
export function refusal(
  { answer, nearest = [], plan }: AskResult,
  goOn: string,
  { width, link, explain }: FooterLook,
): string {
  const said = [plain(answer), ...(explain && plan ? [style.dim(planLine(plan))] : [])]
    .flatMap((each) => wrap(each, width))
    .join("\n");
  if (nearest.length === 0) return said;
  const lines = nearest.map((hit) => hang("  ", link(style.cyan(placeOf(hit)), hit) + marksOf(hit), width));
  const hint = wrap(style.dim(`To answer from these all the same: ${goOn}`), width);
  return [said, "", style.bold("Nearest notes"), ...lines, "", ...hint].join("\n");
}
