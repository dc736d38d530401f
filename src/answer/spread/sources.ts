/** What a model is shown of the gathered lines: in order of date, with the most telling entries widened. */

import type { Range } from "../../document/ranges.ts";
import { estimateTokens } from "../../language/tokens.ts";
import type { Found } from "../../search/search.ts";
import { lineNumbers } from "../../timeline/lines.ts";
import { bestFirst, type Scored } from "../../timeline/telling.ts";
import type { AskResult } from "../../types.ts";
import { FRAME_TOKENS, type Shown, shownTokens } from "../widen.ts";
import { inOrder } from "./pick.ts";
import { basedOn, keyOf, type Spread } from "./spread.ts";

/** Of the budget. The lines that an answer would quote, and one of each entry that matters, may take all of it. */
const SHARE = 0.7;
const WIDENED = 3;
/** In log-odds, for each doubling of the lines that one entry has. */
const CROWDING = 0.4;
/** In characters. Lines that are closer are shown with what lies between, which costs less than another frame. */
const GAP = 250;

type Stretch = Range & { lines: Scored[] };

function tokensOf({ lines: [first], start, end }: Stretch): number {
  const { hit, noteText } = first!.from;
  return shownTokens(noteText.slice(start, end)) + FRAME_TOKENS + estimateTokens(hit.path + hit.title + hit.heading);
}

/** A whole item, but only the line's own sentences of a long paragraph. */
function rangeOf({ block, start, end, from: { passage } }: Scored): Range {
  const isShort = block.end - block.start <= 2 * GAP;
  return isShort
    ? { start: Math.max(passage.start, block.start), end: Math.min(passage.end, block.end) }
    : { start, end };
}

function spreadOut(lines: Scored[]): Scored[] {
  const places = new Map<unknown, number>();
  return bestFirst(
    bestFirst(lines).map((line) => {
      const place = places.get(line.entry) ?? 0;
      places.set(line.entry, place + 1);
      return { ...line, score: line.score - CROWDING * Math.log2(1 + place) };
    }),
  );
}

/** `best` are the search's best passages, which are shown too, since the plan may be wrong. */
export function sourcesOf(
  spread: Spread,
  best: Found[],
  budget: number,
): { shown: Shown[] } & Pick<AskResult, "basedOn"> {
  const { sections, others, bearing } = spread;
  const stretches = new Map<number, Stretch[]>();
  let spent = 0;
  const add = (line: Scored, range: Range, most: number): void => {
    const own = stretches.get(line.from.passage.id) ?? [];
    const near = own.filter(({ start, end }) => start - GAP <= range.end && range.start <= end + GAP);
    const joined = {
      start: Math.min(range.start, ...near.map(({ start }) => start)),
      end: Math.max(range.end, ...near.map(({ end }) => end)),
      lines: [...near.flatMap(({ lines }) => lines), line],
    };
    const cost = near.reduce((tokens, each) => tokens - tokensOf(each), tokensOf(joined));
    if (spent + cost > most && spent > 0) return;
    spent += cost;
    stretches.set(line.from.passage.id, [...own.filter((each) => !near.includes(each)), joined]);
  };
  const quoted = sections.flatMap(({ lines }) => lines);
  const matter = new Set(bearing?.entries.map(keyOf));
  const matches = bearing
    ? Array.from(Map.groupBy(bestFirst(others), ({ entry }) => keyOf(entry)).values(), ([best]) => best!)
    : [];
  for (const line of [...quoted, ...matches.filter(({ entry }) => matter.has(keyOf(entry)))])
    add(line, rangeOf(line), budget);
  const lacking: Shown[] = [];
  for (const { passage, hit } of best) {
    const [line] = stretches.get(passage.id)?.[0]?.lines ?? others.filter(({ from }) => from.passage.id === passage.id);
    const cost = shownTokens(hit.text) + FRAME_TOKENS;
    if (line) add(line, passage, budget);
    else if (spent + cost <= budget) {
      spent += cost;
      lacking.push({ source: { ...hit, cited: false }, passageIds: [passage.id] });
    }
  }
  const room = Math.max(SHARE * budget, Math.min(budget, 4000));
  for (const line of bestFirst(quoted).slice(0, WIDENED)) add(line, line.from.passage, room);
  for (const line of spreadOut(others).slice(0, 2000)) add(line, rangeOf(line), room);
  const firsts = new Map(
    [...stretches.values()].flat().map((each) => [each.lines.toSorted((a, b) => a.start - b.start)[0]!, each]),
  );
  const shown = inOrder([...firsts.keys()]).map((first): Shown => {
    const { start, end } = firsts.get(first)!;
    const { hit, noteText, passage } = first.from;
    const [startLine = null, endLine = null] = lineNumbers({ from: first.from, start, end }) ?? [];
    const heading = [hit.heading, ...first.parents.map((each) => each.slice(0, 120).toWellFormed())]
      .filter(Boolean)
      .join(" > ");
    const source = { ...hit, heading, startLine, endLine, text: noteText.slice(start, end), cited: false };
    return { source, passageIds: [passage.id] };
  });
  return { shown: [...shown, ...lacking], basedOn: basedOn(spread, [...firsts.keys()]) };
}
