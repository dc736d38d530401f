/** Cuts an answer into the sentences that state facts, each with the names that it cites. */
import { fold } from "../text/fold.ts";
import { sentencesOf, withoutMarkup } from "../text/sentences.ts";
import type { Hit } from "../types.ts";
import { type Cited, findBrackets } from "./cited-names.ts";

export type Claim = { text: string; cited: Cited[] };

// Each citation is replaced by a number between two private-use characters, so that its dots end no sentence.
const MARK = /\s*\ue000(\d+)\ue001/g;

const ABOUT_THE_NOTES =
  /\b(notes?|sources?|passages?|documents?) (\w+ ){0,2}(do not|don t|does not|doesn t|never|say nothing|are silent|only|leave|lack|contains? no|gives? no|holds? no|disagree|differ|conflict)|\b(no|none of the|nothing in (the|your|these)|neither) (\w+ )?(notes?|sources?|mention|information|record)|\bnot (mentioned|stated|specified|covered|recorded|clear|in (the|your) notes)|\b(unclear|i (could|can) ?(not|n t|t)|based on \d+ of)\b|\bnotlar\w* .*(yok|miyor|muyor|mamis|memis)|\b(notizen|notas|notes|note|appunti) (\w+ ){0,3}(nicht|nichts|keine?|no|nao|ne|non)\b/;
const ADVICE =
  /^(consider|try|make sure|ensure|start|ask|check|review|decide|assign|draft|schedule|prioriti[sz]e|focus|avoid|keep|use|add|write|define|set|plan|confirm|find out|follow up|go|do not|don t|let me|here (is|are|s)|in (short|summary)|overall|if you|yes$|no$)\b|\b((you|we) (should|could|might|may want|need to|can)|i (would |d )?(recommend|suggest|advise)|it (would|might|may|could) (be|help)|is worth|my recommendation|oneririm|\w+m[ae]lisin\w*)\b/;
const ADVICE_SECTION =
  /recommend|action|next step|blind spot|gaps?\b|assumption|synthesis|integration|oneri|eylem|eksik/;

function statesFact(sentence: string, cited: boolean, inAdvice: boolean): boolean {
  const words = fold(sentence)
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
  if (/[?:]$/.test(sentence) && !cited) return false;
  if (ABOUT_THE_NOTES.test(words) || ADVICE.test(words)) return false;
  return cited ? words !== "" : !inAdvice && (words.split(" ").length >= 4 || /\d|[\u3040-\u9fff]{6}/.test(words));
}

function marked(answer: string, sources: Hit[]): { text: string; marks: Cited[][] } {
  const clean = answer.replace(/[\ue000\ue001]/g, " ").replace(/^(```|~~~)[\s\S]*?(?:^\1|(?![\s\S]))/gm, "");
  const brackets = findBrackets(clean, sources);
  let text = "";
  let from = 0;
  for (const [at, { start, end }] of brackets.entries()) {
    text += `${clean.slice(from, start)}\ue000${at}\ue001`;
    from = end;
  }
  // A citation after the full stop belongs to the sentence before it.
  text = (text + clean.slice(from)).replace(/([.!?。]["”’]?)((?:[ \t]*\ue000\d+\ue001)+)\.?/g, "$2$1");
  return { text, marks: brackets.map(({ cited }) => cited) };
}

/** `cited` is every name that the answer cites, in a claim or not. */
export function claimsOf(answer: string, sources: Hit[]): { claims: Claim[]; cited: Cited[] } {
  const { text, marks } = marked(answer, sources);
  const citedBy = (piece: string): Cited[] => [...piece.matchAll(MARK)].flatMap(([, at]) => marks[Number(at)]!);
  const claims: Claim[] = [];
  let inAdvice = false;
  for (const block of text.split(/\n(?=\s*(?:[-*+>|#\n]|\d+[.)]\s))|(?<=^(?:#.*|\*\*.*\*\*:?))\n/m)) {
    const isHeading = /^\s*(?:#{1,6}\s.*|\*\*[^*]+\*\*:?)\s*$/.test(block);
    if (isHeading) inAdvice = ADVICE_SECTION.test(fold(block));
    const sentences = sentencesOf(block).map((each) => ({ text: each.text, cited: citedBy(each.text) }));
    for (const [at, sentence] of sentences.entries()) {
      // Models often cite once, at the end of several sentences from one source.
      const cited = sentences.slice(at).find((each) => each.cited.length > 0)?.cited ?? [];
      const claim = withoutMarkup(sentence.text.replace(MARK, "")).replace(/\s*\(\)/g, "");
      const isTableHead = /^\s*\|/.test(block) && cited.length === 0;
      const invents = sentence.cited.some((each) => each.sources.length === 0);
      const counts = !isHeading && !isTableHead && statesFact(claim, cited.length > 0, inAdvice);
      if (counts) claims.push({ text: claim, cited });
      else if (invents) claims.push({ text: claim, cited: sentence.cited.filter((each) => each.sources.length === 0) });
    }
  }
  return { claims, cited: marks.flat() };
}
