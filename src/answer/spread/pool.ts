/** The lines that may bear on a subject: those that have its words, and those of the passages that the search ranked best. */

import type { Retrieved } from "../../search/search.ts";
import type { Store } from "../../store/store.ts";
import { type Entry, leastCoverage, placesAbout, placesAt, readEntries } from "../../timeline/entries.ts";
import type { Line } from "../../timeline/lines.ts";
import { coverageOf, type Subject } from "../../timeline/subject.ts";
import { type Told, tellingOf } from "../../timeline/telling.ts";
import { cosines } from "../../vectors/kernels.ts";
import { toInt8 } from "../../vectors/quantise.ts";
import { contrast } from "../contrasts.ts";
import { echoesOf, passagesEchoing } from "./echoes.ts";
import { likeliest, topicBlockOf, topicsOf, weighed } from "./matter.ts";
import { headingOf } from "./pick.ts";
import { type Asked, plainWords, subjectFor } from "./spread.ts";
import { withCourse } from "./threads.ts";

/** Of the most of the subject that any line has. Weights then tell how much less is still about it. */
export const LOOSELY = 0.45;
const PASSAGES = { byWords: 150, ranked: 24, labelled: 40 };
/** A passage that the search did not rank is taken to have this share of the best score. */
const UNRANKED = 0.05;
/** For so many of the best topics, so many passages of their sections are read. */
const COMPLETED = 4;
/** Of the sections under a heading, the share that have the subject, and how many lines they have on average. */
const ONE_MATTER = { share: 0.3, lines: 3 };
/** The share of a label's words by which it is known again. */
const LABELLED = 0.8;
/** In logits: an excerpt that the reranker did not read, or found worse than this, is so far under the best. */
const UNREAD = -8;

/** Adds what the search knows of each line: its passage's score, and how close its segment is in meaning. */
export async function withRanking(store: Store, lines: Told[], { candidates, embedding }: Retrieved): Promise<Told[]> {
  const ranked = new Map(candidates.map((each) => [each.id, each]));
  const ids = embedding ? [...new Set(lines.map(({ from }) => from.passage.id))] : [];
  const [wholes, parts] = [await store.vectors(ids), await store.segmentVectors(ids)];
  const query = embedding && toInt8(embedding.vector);
  const { related = 1, unrelated = 0 } = embedding?.calibration ?? {};
  const vectors = lines.map(({ from: { passage }, segment }) => {
    const vector = parts.get(passage.id)?.[segment] ?? wholes.get(passage.id);
    return vector?.length === query?.length ? vector : undefined;
  });
  const closeness = vectors.map((vector) => vector && cosines(query!, [vector])[0]!);
  const stanceOf = contrast("stance", embedding?.embedder.id);
  const closest = closeness.reduce((most: number, each) => Math.max(most, each ?? -1), -1);
  const logits = candidates.flatMap(({ signals }) => signals.logit ?? []);
  const bestLogit = Math.max(...logits);
  return lines.map((line, at) => {
    const candidate = ranked.get(line.from.passage.id);
    const read = candidate?.excerpts?.flatMap(({ first, last, logit }) =>
      first <= line.part && line.part <= last ? logit : [],
    );
    const features = {
      ...line.features,
      passage: Math.log(Math.max(UNRANKED, candidate ? candidate.score / candidates[0]!.score : 0)),
      meaning: ((closeness[at] ?? closest) - closest) / Math.max(0.05, related - unrelated),
      excerpt: logits.length > 0 ? Math.max(UNREAD, ...(read ?? []).map((logit) => logit - bestLogit)) / 4 : 0,
      isBestExcerpt: Number(read?.includes(candidate!.signals.logit!) ?? false),
      stance: (vectors[at] && stanceOf?.(vectors[at])) ?? 0,
    };
    return { ...line, features, vector: vectors[at] };
  });
}

/** With all that stands in the same item or paragraph as a line that is kept. */
function keptOf(entries: Entry[], isKept: (line: Line) => boolean): Entry[] {
  return entries.flatMap((entry) => {
    const kept = new Set(entry.lines.filter(isKept).map(topicBlockOf));
    const lines = entry.lines.filter((line) => (isProse(line) ? kept.has(topicBlockOf(line)) : isKept(line)));
    return lines.length > 0 ? { ...entry, lines } : [];
  });
}

function isProse({ kind }: Line): boolean {
  return kind !== "field" && kind !== "code" && kind !== "heading";
}

/** What is found by the subject's words and by the search. More may be found by a label, or named by id. */
export async function linesAbout(
  { workspace, within, retrieved }: Asked,
  subject: Subject,
  { label, passageIds: rest = [] }: { label?: Subject | null; passageIds?: number[] } = {},
): Promise<Told[]> {
  const { store } = workspace;
  const least = await leastCoverage(workspace, within, subject, LOOSELY);
  const { places } = await placesAbout(store, subject, least, within.scope, PASSAGES.byWords);
  const labelled = label ? (await placesAbout(store, label, LABELLED, within.scope, PASSAGES.labelled)).places : [];
  const best = new Set([...retrieved.candidates.slice(0, PASSAGES.ranked).map(({ id }) => id), ...rest]);
  const ids = [...[...places, ...labelled].flatMap(({ passageIds }) => passageIds), ...best];
  const entries = await readEntries(workspace, within, await placesAt(store, ids, within.scope), subject);
  const isKept = (line: Line): boolean =>
    isProse(line)
      ? line.coverage >= least ||
        best.has(line.from.passage.id) ||
        (!!label && coverageOf(label, line.above + line.terms) >= LABELLED)
      : line.own > 0 && line.coverage >= least;
  return withRanking(store, tellingOf(keptOf(entries, isKept), subject.language), retrieved);
}

/** "Roof", which is short and often has the subject, and not "Announcements". */
function isOfOneMatter(heading: string, lines: Told[]): boolean {
  const under = lines.filter((line) => line.kind !== "heading" && headingOf(line) === heading);
  const sections = [...Map.groupBy(under, ({ entry }) => entry).values()];
  const about = sections.filter((own) => own.some((line) => line.own >= LOOSELY));
  return about.length >= ONE_MATTER.share * sections.length && under.length <= ONE_MATTER.lines * sections.length;
}

/** The other entries under the best topic's label may lack the question's words, and so may the end of a long topic. */
export async function poolOf(asked: Asked, subject: Subject): Promise<Told[]> {
  const { workspace, whole } = asked;
  const found = weighed(topicsOf(await linesAbout(asked, subject), subject));
  const topics = likeliest(found, COMPLETED);
  // A list has no course to follow.
  const echoes = asked.plan.kind === "list" ? [] : await echoesOf(asked, found);
  const [best] = topics;
  const first = best?.lines[0];
  const name = first?.entry.date ? (best!.features.label! > 0 ? best!.labels.at(-1) : headingOf(first)) : undefined;
  const label = await subjectFor(workspace, plainWords(name ?? ""), whole);
  const passageIds = await passagesEchoing(asked, echoes);
  for (const { lines } of topics) {
    const { passage } = lines[0]!.from;
    const all = await workspace.store.passagesOf(passage.documentId);
    const rest = all.filter(
      ({ start, heading, date }) => start >= passage.start && heading === passage.heading && date === passage.date,
    );
    passageIds.push(...rest.slice(0, COMPLETED).map(({ id }) => id));
  }
  const lines = await linesAbout(asked, subject, { label, passageIds });
  return withCourse(
    weighed(topicsOf(lines, subject, name && isOfOneMatter(name, lines) ? name : undefined)),
    echoes,
    subject,
  );
}
