/** An answer's Markdown, with each citation as a numbered button. */
import { type Cited, citationName, findBrackets } from "../../text/citations.ts";
import type { Citation, Source } from "../../types.ts";
import { type Child, h, show } from "./dom.ts";
import { markWords } from "./mark.ts";
import { blocksOf, render } from "./markdown.ts";
import type { Target } from "./source-pane.ts";

export type Written = { answer: string; sources: Source[]; citations: Citation[] };

/** A citation with the word before it and the stop after it, which stay on one line. */
const WITH_ITS_WORD = /([^\s\ue000\ue001]{0,12} ?\ue000\d+\ue001[.,;:]?)/u;

const DOUBTS: Partial<Record<Citation["verdict"], string>> = {
  unsupported: "Its source does not bear this out.",
  "unknown-source": "It cites a file that is not among the sources.",
  uncited: "It cites nothing.",
};

export function doubtOf({ verdict, reason }: Citation): string | undefined {
  return DOUBTS[verdict] && (reason ?? DOUBTS[verdict]);
}

function lettersOf(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, "");
}

/** The passage and the words that bear on the claim which stands last before a citation. */
function targetOf({ sources, citations }: Written, cited: Cited, before: string): Target {
  const letters = lettersOf(before);
  const [nearest] = citations
    .filter(({ source }) => source !== null && cited.sources.includes(source))
    .sort((a, b) => letters.lastIndexOf(lettersOf(b.claim)) - letters.lastIndexOf(lettersOf(a.claim)));
  const [line = 0] = cited.lines ?? [];
  const holds = ({ page, startLine, endLine }: Source): boolean =>
    cited.page ? page === cited.page : (startLine ?? 1) <= line && line <= (endLine ?? 0);
  const position = nearest?.source ?? cited.sources.find((at) => holds(sources[at]!)) ?? cited.sources[0]!;
  return { ...sources[position]!, quote: nearest?.quote };
}

/** Returns the cited notes, in the order of their numbers. */
export function showAnswerText(element: HTMLElement, written: Written, open: (target: Target) => void): Target[] {
  // Citations pass through the Markdown as numbers between two private-use characters.
  const answer = written.answer.replace(/[\ue000\ue001]/g, " ");
  const brackets = findBrackets(answer, written.sources);
  const notes = new Map<string, { number: number; first: Target }>();
  const button = (cited: Cited, start: number): Child => {
    if (cited.sources.length === 0)
      return h("span", { class: "cite unknown", title: `No such source: ${cited.name}` }, "?");
    const target = (): Target => targetOf(written, cited, answer.slice(0, start));
    const name = citationName(written.sources[cited.sources[0]!]!);
    if (!notes.has(name)) notes.set(name, { number: notes.size + 1, first: target() });
    const { number } = notes.get(name)!;
    const attributes = { type: "button", class: "cite", title: name, "aria-label": `Source ${number}: ${name}` };
    return h("button", { ...attributes, onclick: () => open(target()) }, String(number));
  };
  const withCitations = (text: string): Child =>
    text.split(WITH_ITS_WORD).map((part, at) => {
      const [word, number, stop] = part.split(/ ?\ue000|\ue001/);
      const bracket = at % 2 ? brackets[Number(number)] : undefined;
      if (!bracket) return part;
      return h(
        "span",
        { class: "together" },
        word,
        bracket.cited.map((cited) => button(cited, bracket.start)),
        stop,
      );
    });
  const marked = brackets.reduceRight(
    (text, { start, end }, at) => `${text.slice(0, start)}\ue000${at}\ue001${text.slice(end)}`,
    answer,
  );
  show(element, render(blocksOf(marked), withCitations));
  for (const citation of written.citations) {
    const doubt = doubtOf(citation);
    if (doubt) markWords(element, citation.claim, { class: "doubt", title: doubt });
  }
  return Array.from(notes.values(), ({ first }) => first);
}
