/** Keeps results small enough for an agent's context. */
import { clipped } from "../../answer/snippets/stretches.ts";
import { usageError } from "../../errors.ts";
import type { Excerpt } from "../../requests.ts";
import type { AskResult, Hit } from "../../types.ts";
import type { Neighbourhood } from "../types.ts";

const ALL_HITS_CHARS = 16_000;
const HIT_CHARS = 2000;
const SOURCE_CHARS = 300;
const READ_CHARS = 20_000;
const LINKS = 50;

function shortened<Part extends Hit>(hit: Part, most: number): Part {
  return { ...hit, text: clipped(hit.text, most) };
}

/** The more hits, the less of each: `get` has the rest. */
export function sizedHits(hits: Hit[]): Hit[] {
  return hits.map((hit) => shortened(hit, Math.min(HIT_CHARS, Math.floor(ALL_HITS_CHARS / hits.length))));
}

/** Leaves out the sources that the answer does not cite. Citations carry the words that matter of the others. */
export function sizedAnswer(result: AskResult): AskResult {
  const cited = result.sources.filter((source) => source.cited);
  return {
    ...result,
    sources: cited.map((source) => shortened(source, SOURCE_CHARS)),
    citations: result.citations.map(({ source, ...citation }) => ({
      ...citation,
      source: source === null ? null : cited.indexOf(result.sources[source]!),
    })),
    steps: result.steps?.map(({ sources: _positions, ...step }) => step),
    nearest: result.nearest?.map((hit) => shortened(hit, SOURCE_CHARS)),
  };
}

export function sizedLinks(around: Neighbourhood, offset: number): Neighbourhood & { nextOffset: number | null } {
  const { links, backlinks, unresolved, facts } = around;
  const end = offset + LINKS;
  return {
    ...around,
    links: links.slice(offset, end),
    backlinks: backlinks.slice(offset, end),
    unresolved: unresolved.slice(offset, end),
    facts: facts.slice(offset, end),
    nextOffset: [links, backlinks, unresolved, facts].some(({ length }) => length > end) ? end : null,
  };
}

type Text = Pick<Excerpt, "text" | "startLine" | "endLine">;

/** One helping of a long text, ending at a line's end where one is near, with its own line numbers. */
export function sizedText(whole: Text, offset: number, most = READ_CHARS): Text & { nextOffset: number | null } {
  const { text, startLine } = whole;
  if (offset > 0 && offset >= text.length) throw usageError(`The text has only ${text.length} characters.`);
  let end = Math.min(text.length, offset + most);
  if (end < text.length) {
    const lineEnd = text.lastIndexOf("\n", end - 1) + 1;
    if (lineEnd > offset + most / 2) end = lineEnd;
    else if (text.codePointAt(end - 1)! > 0xffff) end--;
  }
  const lineAt = (at: number): number | null => startLine && startLine + text.slice(0, at).split("\n").length - 1;
  const isLast = end === text.length;
  return {
    text: text.slice(offset, end),
    startLine: lineAt(offset),
    endLine: isLast ? whole.endLine : lineAt(end - 1),
    nextOffset: isLast ? null : end,
  };
}
