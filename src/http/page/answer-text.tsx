/** An answer's Markdown, with each citation as a numbered link and each doubtful claim underlined. */
import type { ComponentChildren } from "preact";
import { type Cited, citationName, findBrackets } from "../../document/citations.ts";
import type { Citation, Source } from "../../types.ts";
import type { Answer } from "../shapes.ts";
import { type Place, sourceAt } from "./address.ts";
import { findWords, type Mark } from "./locate.ts";
import { renderAnswer } from "./markdown.tsx";
import { joined, Link } from "./ui.tsx";

export type Written = { answer: string; sources: Source[]; citations: Citation[] } & Pick<Answer, "quotes">;
export type Titled = Place & Pick<Source, "title" | "heading" | "date" | "memory">;

/** Each citation passes through the Markdown as one private-use character, which tells its position. */
const [FIRST_STAND_IN, MOST_CITATIONS] = [0xe000, 6400];
/** How far before its citation a claim may start. */
const LOOK_BACK = 3000;
const STAND_IN = /[\ue000-\uf8ff]/g;
/** A citation with the word before it and the stop after it, which stay on one line. */
const WITH_ITS_WORD = /([^\s\ue000-\uf8ff]{0,12} ?[\ue000-\uf8ff][.,;:]?)/u;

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
function placeOf({ sources, citations }: Written, cited: Cited, before: string): Titled {
  const [line = 0] = cited.lines ?? [];
  const atPlace = cited.sources.filter((at) => {
    const { page, startLine, endLine } = sources[at]!;
    return cited.page ? page === cited.page : (startLine ?? 1) <= line && line <= (endLine ?? 0);
  });
  const meant = atPlace.length > 0 ? atPlace : cited.sources;
  const [letters, lastLine] = [lettersOf(before.slice(-LOOK_BACK)), before.slice(before.lastIndexOf("\n") + 1)];
  const end = ({ claim }: Citation): number => {
    const at = letters.lastIndexOf(lettersOf(claim));
    return at < 0 ? at : at + lettersOf(claim).length;
  };
  // A claim of a table's row has words of the header too, and so is not found whole.
  const shared = ({ claim }: Citation): number => claim.split(/\s+/).filter((word) => lastLine.includes(word)).length;
  const [nearest] = citations
    .filter(({ source }) => source !== null && meant.includes(source))
    .sort((a, b) => end(b) - end(a) || shared(b) - shared(a));
  return { ...sources[nearest?.source ?? meant[0]!]!, quote: nearest?.quote };
}

/** The words that answer stand in bold, as the dates of a timeline do. Only `quotes` tells them apart. */
function withAnsweringWords(text: string, { quotes = [] }: Written): { text: string; marks: Mark[] } {
  const words = quotes.map(({ text: quoted, mark }) => mark && quoted.slice(mark[0], mark[1])).find(Boolean);
  const start = words ? text.indexOf(`**${words}**`) : -1;
  if (!words || start < 0) return { text, marks: [] };
  return { text: text.replace(`**${words}**`, () => words), marks: [{ start, end: start + words.length }] };
}

/** `cited` has the first place of each cited note, in the order of their numbers. */
export function answerText(written: Written): { body: ComponentChildren; cited: Titled[] } {
  const answer = written.answer.replace(STAND_IN, " ");
  const brackets = findBrackets(answer, written.sources).slice(0, MOST_CITATIONS);
  const withStandIns = brackets.reduceRight(
    (rest, { start, end }, at) => rest.slice(0, start) + String.fromCharCode(FIRST_STAND_IN + at) + rest.slice(end),
    answer,
  );
  const { text, marks: answering } = withAnsweringWords(withStandIns, written);
  const notes = new Map<string, Titled>();
  const links = brackets.map((bracket, at) =>
    bracket.cited.map((cited) => {
      if (cited.sources.length === 0)
        return (
          <span class="cite unknown" title={`No such source: ${cited.name}`}>
            ?
          </span>
        );
      const place = placeOf(written, cited, text.slice(0, text.indexOf(String.fromCharCode(FIRST_STAND_IN + at))));
      const name = citationName(place);
      if (!notes.has(name)) notes.set(name, place);
      const number = [...notes.keys()].indexOf(name) + 1;
      // An item's name is a hash.
      const label = place.item ? joined(place.title, place.date, `${place.collection}/${place.path}`) : name;
      return (
        <Link to={sourceAt(place)} class="cite" title={label} aria-label={`Source ${number}: ${label}`}>
          {number}
        </Link>
      );
    }),
  );
  const withCitations = (plain: string): ComponentChildren =>
    plain.split(WITH_ITS_WORD).map((part, at) => {
      if (at % 2 === 0) return part;
      const [word, standIn, stop] = part.split(/ ?([\ue000-\uf8ff])/);
      return (
        <span class="together">
          {word}
          {links[standIn!.charCodeAt(0) - FIRST_STAND_IN]}
          {stop}
        </span>
      );
    });
  const marks = written.citations.flatMap((citation): Mark[] => {
    const doubt = doubtOf(citation);
    const span = doubt && findWords(text, citation.claim);
    return span ? [{ ...span, doubt }] : [];
  });
  return {
    body: renderAnswer(text, { marks: [...answering, ...marks], text: withCitations }),
    cited: [...notes.values()],
  };
}
