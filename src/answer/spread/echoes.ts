/** A matter that goes on under another name is known by the rare words that it takes up: a candidate, a place, a figure. */

import { speakerLabel } from "../../document/inline.ts";
import { analyse } from "../../language/analyse.ts";
import { DAY_MS } from "../../language/days.ts";
import type { Match } from "../../store/store.ts";
import { contentTerms, type Told } from "../../timeline/telling.ts";
import { largest, sum } from "../../vectors/numbers.ts";
import { likeliest, type Weighed } from "./matter.ts";
import type { Asked } from "./spread.ts";

/** The rare terms of a topic, each with the chance that another passage with it goes on from there. */
export type Echo = { date: string; odds: number; terms: Map<string, number> };

/** A rare word is in no more passages than either. */
const RARE = { passages: 8, share: 0.05 };
const SOURCES = { most: 6, odds: 0.1 };
const DAYS = 120;
const MOST_TERMS = 48;
const MOST_PASSAGES = 12;

export async function echoesOf(
  { workspace: { store }, retrieved: { query } }: Asked,
  topics: Weighed[],
): Promise<Echo[]> {
  const dated = topics.filter(({ lines, odds }) => lines[0]!.entry.date && odds >= SOURCES.odds);
  // A speaker goes on to other matters.
  const saidIn = (line: Told): string[] => {
    const speaker = analyse(speakerLabel(line.text)?.name ?? line.speaker ?? "", query.language).terms;
    return contentTerms(line, query.language).filter((term) => !speaker.includes(` ${term} `));
  };
  const sources = likeliest(dated, SOURCES.most).map(({ lines, odds }) => ({
    date: lines[0]!.entry.date!,
    odds,
    words: [...new Set(lines.flatMap(saidIn))],
  }));
  const most = Math.min(RARE.passages, Math.max(2, RARE.share * query.statistics.passages));
  const frequencies = await store.frequencies([...new Set(sources.flatMap(({ words }) => words))]);
  return sources.map(({ words, ...source }) => {
    const rare = words.filter((word) => frequencies.get(word)! > 1 && frequencies.get(word)! <= most);
    return { ...source, terms: new Map(rare.map((word) => [word, 1 / (frequencies.get(word)! - 1)])) };
  });
}

/** Those that take up the latest of them. */
export async function passagesEchoing({ workspace, within: { scope } }: Asked, echoes: Echo[]): Promise<number[]> {
  const since = echoes
    .map(({ date }) => date)
    .sort()
    .at(-1);
  const terms = new Set(echoes.flatMap(({ date, terms }) => (date === since ? [...terms.keys()] : [])));
  if (terms.size === 0) return [];
  const of = [...terms].slice(0, MOST_TERMS).map((term): Match => ({ type: "terms", terms: [term] }));
  return workspace.store.match({ type: "any", of }, { ...scope, since }, MOST_PASSAGES);
}

/** From 0 to 1: how plainly these lines of one entry take up a topic of the months before it. */
export function echoIn(lines: Told[], echoes: Echo[]): number {
  const text = lines.map(({ above, terms }) => above + terms).join("");
  const strengths = echoes.map(({ date, odds, terms }) => {
    const days = (Date.parse(lines[0]!.entry.date ?? "") - Date.parse(date)) / DAY_MS;
    if (!(days > 0 && days <= DAYS)) return 0;
    return (
      Math.sqrt(odds) *
      Math.min(1, sum(Array.from(terms, ([term, chance]) => (text.includes(` ${term} `) ? chance : 0))))
    );
  });
  return largest(strengths);
}
