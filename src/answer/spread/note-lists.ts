/** The lists that notes have, each with what speaks for it as the one that a question asks for. */

import { type Block, blocksIn, headingPath, lineage } from "../../document/blocks.ts";
import { plainText } from "../../document/inline.ts";
import { analyse } from "../../language/analyse.ts";
import { lineSays } from "../../language/cues.ts";
import { yearNamed } from "../../language/dates.ts";
import { wordingOf } from "../../language/wording.ts";
import { type Found, isTemplate, type Located, toHits } from "../../search/search.ts";
import type { StoredDocument } from "../../store/documents.ts";
import { ALL, type Entry } from "../../timeline/entries.ts";
import { type Line, linesOf } from "../../timeline/lines.ts";
import { coverageOf, coverageOfText, matchFor, type Subject } from "../../timeline/subject.ts";
import type { Features } from "../../vectors/linear.ts";
import { sum } from "../../vectors/numbers.ts";
import type { Plan } from "../plan/plan.ts";
import { wordsAfter } from "../plan/wording.ts";
import type { Asked } from "./spread.ts";

/** `terms` are those of its note's name, its headings and columns, and the item or sentence that leads up to it. `name` is its nearest heading that is no year, or its note's. */
export type NoteList = { document: StoredDocument; terms: string; name: string; items: Block[]; features: Features };
/** `under` is the block that all its items lie in. */
type Run = { items: Block[]; under: Block | null; lead?: Block };

const PASSAGES = { ranked: 12, ofYear: 12 };
const MOST_READ = 12;
const LEAST_SECTIONS = 3;
const LEAD_CHARACTERS = 300;
const SAMPLE_CHARACTERS = 240;
export const MOST_ITEMS = 500;

/** Whether a heading has what the question counts in the very same form: "Guests", and not "Guest room". */
export function isCalled({ wording: { cues, words } }: Plan, heading: string): boolean {
  const things = wordsAfter(cues.count, words).map(({ folded }) => folded);
  return wordingOf(heading)
    .split(" ")
    .some((word) => things.includes(word));
}

/** Runs of items or rows that have one parent. What is nested in an item does not end its run. */
function runsIn(blocks: Block[]): Run[] {
  const open = new Map<Block | null, Run>();
  const runs: Run[] = [];
  const before = new Map<Block | null, Block>();
  for (const block of blocks) {
    const { kind, parent } = block;
    if (block.isHeader || block.isHidden) continue;
    const last = before.get(parent);
    before.set(parent, block);
    if (kind !== "item" && kind !== "row") continue;
    if (last?.kind !== kind || last.columns?.join() !== block.columns?.join()) {
      const lead = last?.kind === "paragraph" ? last : parent?.kind === "item" ? parent : undefined;
      open.set(parent, runs[runs.push({ items: [], under: parent, lead }) - 1]!);
    }
    open.get(parent)!.items.push(block);
  }
  return runs;
}

/** A note without a list may have a section for each of its things. */
function sectionsIn(blocks: Block[]): Run[] {
  const headings = blocks.filter(({ kind, name, date }) => kind === "heading" && name && date === undefined);
  return Array.from(
    Map.groupBy(headings, ({ parent }) => parent),
    ([under, items]) => ({ items, under }),
  ).filter(({ items, under }) => items.length >= LEAST_SECTIONS && !under?.parent);
}

function yearOf({ under }: Run): string | undefined {
  return yearNamed(under?.name ?? "");
}

/**
 * Sections side by side that each contain only a list are one list, unless the question names one of them. Those of years
 * stay apart from the others, and only those of the period are taken.
 */
function joined(runs: Run[], { period, wording }: Plan, covered: (words: string) => number, name: string): Run[] {
  const isInPeriod = (year?: string): boolean =>
    !period || (year !== undefined && year >= period.since.slice(0, 4) && year <= period.until.slice(0, 4));
  const isPart = ({ under, lead }: Run): boolean => under?.kind === "heading" && !lead;
  const groups = Map.groupBy(runs.filter(isPart), (run) => `${run.under!.parent?.start} ${yearOf(run) !== undefined}`);
  const parts = [...groups.values()].flatMap((own) => {
    const under = own[0]!.under!.parent;
    const above = `${name}\n${headingPath(under)}`;
    const isNamed = (run: Run): boolean => covered(`${above}\n${run.under!.name}`) > covered(above);
    const wanted = own.filter((run) => !yearOf(run) || isInPeriod(yearOf(run)));
    const isOne = wanted.length > 1 && covered(above) >= (yearOf(own[0]!) ? 1e-6 : 0.5) && !wanted.some(isNamed);
    return isOne ? { items: wanted.flatMap(({ items }) => items), under } : own;
  });
  // A note that keeps its lists by year has none for another year.
  const isOfOtherTime = (run: Run): boolean =>
    period !== null && runs.some(yearOf) && !lineage(run.items[0]!).some(({ name }) => /\d{4}/.test(name ?? ""));
  // "Want to read" is no answer to what was read.
  const isWish = (text = ""): boolean => lineSays("wishes", text, wording.language);
  const isUnwanted = ({ under }: Run): boolean => isWish(under?.name) && !isWish(wording.question) && runs.length > 1;
  return [...runs.filter((run) => !isPart(run)), ...parts].filter(
    (run) => (run.items.length > 1 || yearOf(run)) && !isOfOtherTime(run) && !isUnwanted(run),
  );
}

/** 1 under the year that is asked for or in an entry of that time, and -1 under another. */
function timeFit({ plan: { period } }: Asked, first: Block, texts: string[], date: string | null): number {
  if (!period) return 0;
  const years = [...lineage(first).flatMap(({ name }) => name ?? []), ...texts].flatMap(
    (text) => yearNamed(text) ?? text.match(/\b(?:19|20)\d\d\b/g) ?? [],
  );
  const areYears = period.since.endsWith("-01-01") && period.until.endsWith("-12-31");
  if (years.length > 0 && areYears)
    return years.some((year) => `${year}-06` > period.since && year < period.until) ? 1 : -1;
  return date === null ? 0 : date >= period.since && date <= period.until ? 0.5 : -1;
}

/** The question's period is no filter here, since the list of a year stands in a note of any date. */
export async function noteLists(asked: Asked, subject: Subject): Promise<NoteList[]> {
  const { workspace, plan, whole, retrieved } = asked;
  const { store } = workspace;
  const { candidates, reranker, query } = retrieved;
  const ids = candidates.slice(0, PASSAGES.ranked).map(({ id }) => id);
  if (plan.period) {
    const year = { type: "terms" as const, terms: [plan.period.since.slice(0, 4)], titleOnly: true };
    if (subject.terms.length > 0)
      ids.push(...(await store.match({ type: "all", of: [year, matchFor(subject, 1e-6)] }, whole, PASSAGES.ofYear)));
    ids.push(...(await store.match(year, whole, PASSAGES.ofYear)));
  }
  const passages = await store.passages([...new Set(ids)]);
  const documents = await store.documentsById([...new Set(passages.map(({ documentId }) => documentId))], whole);
  const noteIds = documents.map(({ id }) => id);
  const [texts, blocks, facts] = [await store.texts(noteIds), await store.blocks(noteIds), await store.facts(noteIds)];
  const scores = new Map(candidates.map(({ id, score }) => [id, score / candidates[0]!.score]));
  const lists = documents.flatMap((document) => {
    const [text = "", own = []] = [texts.get(document.id), blocks.get(document.id)];
    const textOf = ({ textStart, textEnd }: Block): string => plainText(text.slice(textStart, textEnd));
    const covered = (words: string): number => coverageOfText(subject, words);
    const name = [document.title, ...(facts.get(document.id)?.aliases ?? [])].join(", ");
    const runs = runsIn(own);
    const isOfSections = runs.length === 0 && !document.date && isCalled(plan, name) && covered(name) > ALL;
    const all = isOfSections ? sectionsIn(own) : joined(runs, plan, covered, name);
    return (isTemplate(document.path, query) ? [] : all).flatMap(({ items, under, lead }) => {
      const found = passages.filter(
        (each) => each.documentId === document.id && (isOfSections || blocksIn(items, each).length > 0),
      );
      if (found.length === 0) return [];
      const opening = lead ? textOf(lead).slice(-LEAD_CHARACTERS) : "";
      const label = [headingPath(under), opening].filter(Boolean).join(" > ");
      const [columns, sample] = [items[0]!.columns?.join(", ") ?? "", items.slice(0, 40).map(textOf)];
      const heading = lineage(under).findLast((block) => block.name && !yearNamed(block.name))?.name ?? name;
      const nearest = `${heading}\n${opening}\n${columns}`;
      const { terms } = analyse(`${name}\n${document.path}\n${label}\n${columns}`, subject.language);
      const inItems = sum(sample.map(covered)) / sample.length;
      const features = {
        label: coverageOf(subject, terms),
        nearest: covered(nearest),
        items: inItems,
        /** Words that only some items have ask for those items, and not for the list. */
        fewItems: covered(`${name}\n${label}\n${sample.join("\n")}`) - covered(`${name}\n${label}`) - inItems,
        time: timeFit(asked, items[0]!, [opening, document.date ? "" : document.title], found[0]!.date),
        passage: Math.max(...found.map(({ id }) => scores.get(id) ?? 0)),
        isYearHeading: Number(yearNamed(items[0]!.parent?.name ?? "") !== undefined),
        size: Math.log(Math.min(items.length, 6) / 6),
        /** What people said, more than things. */
        wordiness: Math.log(Math.max(1, sample.join(" ").length / sample.length / 50)),
        isDated: Number(found[0]!.date !== null),
      };
      const read = `${name} > ${label}\n${sample.join("\n").slice(0, SAMPLE_CHARACTERS)}`;
      // With none of the subject's words, only the search can speak for a list.
      const isUnrelated = features.label + features.fewItems + inItems <= 0 && features.passage < 1 && !features.time;
      return features.time < 0 || isUnrelated ? [] : { document, terms, name: heading, items, features, read };
    });
  });
  const worth = ({ features }: NoteList): number => features.label! + features.time! + features.passage!;
  const best = lists.sort((a, b) => worth(b) - worth(a)).slice(0, MOST_READ);
  const inputs = best.map(({ read }) => read);
  // A remote reranker is sent only what `rerank` has cleared.
  const logits =
    reranker && !reranker.remote && best.length > 0 ? await reranker.score(retrieved.question, inputs) : [];
  return best.map(({ read: _, ...list }, at) => ({
    ...list,
    features: { ...list.features, logit: logits.length > 0 ? Math.tanh((logits[at]! - Math.max(...logits)) / 4) : 0 },
  }));
}

/** Its items as lines of an entry, checked against the file. Null when that has changed. */
export async function readList({ workspace, within }: Asked, { document, items }: NoteList): Promise<Entry | null> {
  const { store } = workspace;
  const some = items.slice(0, MOST_ITEMS);
  const passages = (await store.passagesOf(document.id)).filter((each) => blocksIn(some, each).length > 0);
  const wanted = passages.map(({ id }): Located => ({ id, document, score: 1 }));
  const { found, outdated } = await toHits(workspace, within, wanted, wanted.length, 1);
  if (outdated > 0 || found.length < wanted.length) return null;
  const blocks = (await store.blocks([document.id])).get(document.id) ?? [];
  const starts = new Set(some.map(({ start }) => start));
  const all = found
    .flatMap((from: Found<Located>) => linesOf(from, blocks, null))
    .filter(({ block }) => starts.has(block.start));
  const lines = Array.from(Map.groupBy(all, ({ block }) => block).values(), (own): Line => {
    const [first] = own as [Line];
    const near = own.filter(({ from }) => from === first.from);
    const words = near.reduce((total, each) => total + each.words, 0);
    return { ...first, end: near.at(-1)!.end, text: near.map(({ text }) => text).join(" "), words };
  });
  return lines.length > 0 ? { document, date: found[0]!.hit.date, lines } : null;
}
