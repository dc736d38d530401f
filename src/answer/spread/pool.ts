/** The lines that may bear on a subject: those that have its words, and those of the passages that the search ranked best. */

import type { Retrieved } from "../../search/search.ts";
import type { Store } from "../../store/store.ts";
import { type Entry, leastCoverage, placesAbout, placesAt, readEntries } from "../../timeline/entries.ts";
import type { Subject } from "../../timeline/subject.ts";
import { TELLING } from "../../timeline/telling.fitted.ts";
import { type Told, tellingOf } from "../../timeline/telling.ts";
import { cosines } from "../../vectors/kernels.ts";
import { weightedSum } from "../../vectors/linear.ts";
import { sum } from "../../vectors/numbers.ts";
import { toInt8 } from "../../vectors/quantise.ts";
import type { Asked } from "./spread.ts";

/** Of the most of the subject that any line has. Weights then tell how much less is still about it. */
export const LOOSELY = 0.45;
const PASSAGES = { byWords: 150, ranked: 24 };
/** A passage that the search did not rank is taken to have this share of the best score. */
const UNRANKED = 0.05;
/** An entry with this share of the best one's odds is plainly on the matter, and what follows it so closely may be. */
const CORE = 0.15;
const SEQUEL_DAYS = 45;
const DAY_MS = 86_400_000;

/** Adds what the search knows of each line: its passage's score, and how close its segment is in meaning. */
export async function withRanking(store: Store, lines: Told[], { candidates, embedding }: Retrieved): Promise<Told[]> {
  const ranked = new Map(candidates.map((each) => [each.id, each]));
  const ids = embedding ? [...new Set(lines.map(({ from }) => from.passage.id))] : [];
  const [wholes, parts] = [await store.vectors(ids), await store.segmentVectors(ids)];
  const query = embedding && toInt8(embedding.vector);
  const { related = 1, unrelated = 0 } = embedding?.calibration ?? {};
  const closeness = lines.map(({ from: { passage }, segment }) => {
    const vector = parts.get(passage.id)?.[segment] ?? wholes.get(passage.id);
    return query && vector?.length === query.length ? cosines(query, [vector])[0]! : undefined;
  });
  const closest = closeness.reduce((most: number, each) => Math.max(most, each ?? -1), -1);
  return lines.map((line, at) => {
    const candidate = ranked.get(line.from.passage.id);
    const read = candidate?.excerpts?.flatMap(({ first, last, logit }) =>
      first <= line.part && line.part <= last ? logit : [],
    );
    const features = {
      ...line.features,
      passage: Math.log(Math.max(UNRANKED, candidate ? candidate.score / candidates[0]!.score : 0)),
      meaning: ((closeness[at] ?? closest) - closest) / Math.max(0.05, related - unrelated),
      isBestExcerpt: Number(read?.includes(candidate!.signals.logit!) ?? false),
    };
    return { ...line, features };
  });
}

/** By words and by meaning, before anything is known of time. */
function relevanceOf({ features }: Told): number {
  return Math.exp(weightedSum(TELLING.relevance, features));
}

/**
 * Adds where each line stands in the matter's course. A matter keeps its heading from one meeting to the next, and takes
 * up some stretch of time, outside which its words mostly mean something else.
 */
function withCourse(lines: Told[]): Told[] {
  const strongest = <Key>(keyOf: (line: Told) => Key): Map<Key, number> =>
    new Map(Array.from(Map.groupBy(lines, keyOf), ([key, own]) => [key, Math.max(...own.map(relevanceOf))]));
  const threadOf = ({ parents, text, block, from }: Told): string =>
    parents[0] ?? (block.kind === "item" ? text : from.hit.heading);
  const [threads, entries] = [strongest(threadOf), strongest(({ entry }) => entry)];
  const dated = [...entries]
    .filter(([{ date }]) => date)
    .map(([{ date }, mass]) => ({ day: Date.parse(date!) / DAY_MS, mass }));
  const [top, total] = [Math.max(...entries.values()), sum(dated.map(({ mass }) => mass))];
  const core = dated.filter(({ mass }) => mass >= CORE * top);
  const lastOf = new Map(lines.flatMap((line) => (line.isRepeat ? [] : [[threadOf(line), line.entry]])));
  return lines.map((line) => {
    const day = line.entry.date ? Date.parse(line.entry.date) / DAY_MS : undefined;
    const lateness = day === undefined ? 0.5 : sum(dated.map((each) => (each.day <= day ? each.mass : 0))) / total;
    const isOfThread = threads.get(threadOf(line))! >= CORE * top;
    const isSequel = day !== undefined && core.some((each) => each.day <= day && day <= each.day + SEQUEL_DAYS);
    const features = {
      ...line.features,
      thread: Math.log(threads.get(threadOf(line))! / top) / 3,
      onCourse: Number(isOfThread || isSequel),
      endsThread: Number(isOfThread && lastOf.get(threadOf(line)) === line.entry),
      lateness,
      isAtEnd: lateness ** 4,
    };
    return { ...line, features };
  });
}

export async function poolOf({ workspace, within, retrieved }: Asked, subject: Subject): Promise<Told[]> {
  const { store } = workspace;
  const least = await leastCoverage(workspace, within, subject, LOOSELY);
  const { places } = await placesAbout(store, subject, least, within.scope, PASSAGES.byWords);
  const best = new Set(retrieved.candidates.slice(0, PASSAGES.ranked).map(({ id }) => id));
  const all = await placesAt(store, [...places.flatMap(({ passageIds }) => passageIds), ...best], within.scope);
  const entries = (await readEntries(workspace, within, all, subject)).flatMap((entry): Entry | [] => {
    const lines = entry.lines.filter(({ coverage, from, kind, own }) =>
      kind === "field" || kind === "code" || kind === "heading"
        ? own > 0 && coverage >= least
        : coverage >= least || best.has(from.passage.id),
    );
    return lines.length > 0 ? { ...entry, lines } : [];
  });
  const lines = await withRanking(store, tellingOf(entries, subject.language), retrieved);
  return withCourse(lines);
}
