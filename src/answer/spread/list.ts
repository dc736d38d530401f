/** All the items of something: one note's list, whole, or lines from across the notes. */

import { basename } from "node:path/posix";
import { lineSays } from "../../language/cues.ts";
import { yearNamed } from "../../language/dates.ts";
import { contains } from "../../search/reading.ts";
import { wordsOf } from "../../search/search.ts";
import { coverageOfText, type Subject } from "../../timeline/subject.ts";
import { TELLING } from "../../timeline/telling.fitted.ts";
import { bestFirst, type Scored, scored, type Told, tellingOf } from "../../timeline/telling.ts";
import { weightedSum } from "../../vectors/linear.ts";
import { sum } from "../../vectors/numbers.ts";
import { wordsAfter } from "../plan/wording.ts";
import { type Narrowed, narrowed, timeOf } from "./list-items.ts";
import { mentionsOf } from "./mentions.ts";
import { isCalled, MOST_ITEMS, type NoteList, noteLists, readList } from "./note-lists.ts";
import { inOrder, MOST_WORDS, pick, wordsFor } from "./pick.ts";
import { type Asked, basedOn, counted, plainWords, type Spread, timelineCommand } from "./spread.ts";

/** `chance` is against the other lists, and against there being no such list. `size` is before narrowing. `isNamed`: the question has its name. */
export type Chosen = Narrowed & { list: NoteList; chance: number; isNamed: boolean; size: number };

/** From these chances a list is shown, is counted, and is all that is shown. */
export const CHANCE = { shown: 0.3, counted: 0.5, alone: 0.8 };
/** The share of the subject that the headings above a list must have. */
const NAMED = 0.5;
const FLOOR = -3;
const UNRANKED = -100;

/** The question has every word of its name: "Reading" names no other things than those that were read. */
function isAllAsked({ name }: NoteList, subject: Subject): boolean {
  const own = wordsOf(name, [subject.language]).words.filter(({ stop }) => !stop);
  return own.length > 0 && own.every(({ typed }) => coverageOfText(subject, typed) > 0);
}

/** Under the very year that is asked for, in a note or section that is named for the things. */
function isOfYear(list: NoteList, { plan }: Asked, subject: Subject): boolean {
  const { words, cues } = plan.wording;
  const things = [...wordsAfter(cues.count, words), ...wordsAfter(cues.which, words)].map(({ typed }) => typed);
  const isNamed = subject.terms.some(
    ({ term }) => (things.length === 0 || things.includes(term.word.typed)) && contains(list.terms, term),
  );
  return list.features.time === 1 && list.features.isYearHeading === 1 && (isNamed || isAllAsked(list, subject));
}

/** In the best passage's note, and called what is counted. */
function isCounted(list: NoteList, { plan, retrieved }: Asked, subject: Subject): boolean {
  const { document, features, name } = list;
  if (document.id !== retrieved.candidates[0]?.document.id || features.isDated || features.label! < NAMED) return false;
  const isWished = lineSays("wishes", name, subject.language) && isAllAsked(list, subject);
  return isCalled(plan, name) || (plan.wording.cues.count !== undefined && isWished);
}

export async function chooseList(asked: Asked, subject: Subject): Promise<Chosen | null> {
  const lists = bestFirst(
    (await noteLists(asked, subject)).map((list) => ({
      list,
      score: weightedSum(TELLING.whichList, list.features),
    })),
  );
  // These two need no weighing.
  const called = lists.filter(({ list }) => isCounted(list, asked, subject));
  const sure =
    lists.find(({ list }) => isOfYear(list, asked, subject)) ?? (called.length === 1 ? called[0] : undefined);
  const best = sure ?? lists[0];
  const chance = sure ? 1 : best ? Math.exp(best.score) / (1 + sum(lists.map(({ score }) => Math.exp(score)))) : 0;
  const entry = best && chance >= CHANCE.shown && (await readList(asked, best.list));
  if (!entry) return null;
  const { list } = best;
  const lines = scored(tellingOf([entry], subject.language), {});
  const isCut = list.items.length > MOST_ITEMS;
  const own = isCut ? { lines, conditions: [], unsaid: [] } : narrowed(asked.plan, subject, list, lines);
  if (own.lines.length === 0 && own.unsaid.length > 0) return null;
  return {
    ...own,
    list,
    chance,
    isNamed: isAllAsked(list, subject) || isCalled(asked.plan, list.name),
    size: isCut ? list.items.length : lines.length,
  };
}

function sizeOf({ list: { items, document }, size }: Chosen): string {
  return `${counted(size, items[0]!.kind === "row" ? "row" : "item")} in ${basename(document.path)}`;
}

export function wholeList(chosen: Chosen): Spread {
  const { lines, size, conditions, unsaid } = chosen;
  const isNarrowed = conditions.length > 0;
  const remarks = [
    !isNarrowed &&
      size > lines.length &&
      `${size - lines.length} more follow in the note, which \`brain get\` shows whole.`,
    unsaid.length > 0 && `The list does not say “${unsaid.join(" ")}”, so it may not be the one that is meant.`,
  ];
  const opening = isNarrowed ? `${lines.length} of ${sizeOf(chosen)} (${conditions.join(", ")})` : sizeOf(chosen);
  return {
    finding: `${opening}${lines.length > 0 ? ":" : "."}`,
    sections: [{ lines }],
    closing: remarks.filter(Boolean).join(" ") || undefined,
    others: [],
    isList: true,
    isUnsure: unsaid.length > 0,
  };
}

/** For a year that a list kept by year does not have. */
export async function missingYear(asked: Asked, subject: Subject): Promise<Spread | null> {
  const { plan } = asked;
  const { since, until } = plan.period ?? {};
  if (!since?.endsWith("-01-01") || !until?.endsWith("-12-31") || subject.unknown.length > 0) return null;
  const lists = await noteLists({ ...asked, plan: { ...plan, period: null } }, subject);
  const isNamed = (terms: string): boolean =>
    subject.terms.every(
      ({ term }) => contains(terms, term) || lineSays("listed", term.word.typed, plan.wording.language),
    );
  const list = lists.find(({ features, terms }) => features.isYearHeading && features.label! > 0 && isNamed(terms));
  const years = [...new Set(list?.items.flatMap(({ parent }) => yearNamed(parent?.name ?? "") ?? []))].sort();
  if (!list || years.some((year) => `${year}-12-31` >= since && year < until)) return null;
  const asks = [...new Set([since, until].map((day) => day.slice(0, 4)))].join(" to ");
  const finding = `0 items in ${basename(list.document.path)} are of ${asks}. Its lists are of ${years.join(", ")}.`;
  return { finding, sections: [], others: [], isList: true };
}

/** "The last book I read", where a list that is named so has its items by date or by year. */
export async function endOfList(asked: Asked, subject: Subject, end: "first" | "last"): Promise<Spread | null> {
  const chosen = await chooseList(asked, subject);
  if (!chosen || chosen.unsaid.length > 0 || chosen.lines.length === 0 || !chosen.lines.every(timeOf)) return null;
  const line = chosen.lines.toSorted((a, b) => timeOf(a)!.localeCompare(timeOf(b)!)).at(end === "first" ? 0 : -1)!;
  const finding = `The ${end} of ${sizeOf({ ...chosen, size: chosen.lines.length })}, of ${timeOf(line)}:`;
  return { finding, sections: [{ lines: [line] }], others: chosen.lines, isList: true };
}

/** The entries that have most of the subject in one line. They are exhaustive, which the ranked lines are not. */
async function matchesOf(asked: Asked, subject: Subject, lines: Scored[]): Promise<Pick<Spread, "bearing" | "others">> {
  const { entries } = await mentionsOf(asked, subject, "last");
  const isKnown = new Set(lines.map(({ from, start }) => `${from.passage.id} ${start}`));
  const others = entries.map((own) => ({ ...bestFirst(own)[0]!, score: UNRANKED }));
  const unranked = others.filter(({ from, start }) => !isKnown.has(`${from.passage.id} ${start}`));
  return {
    bearing: { entries: others.map(({ entry }) => entry), of: entries.length },
    others: [...lines, ...unranked],
  };
}

export async function list(asked: Asked, subject: Subject, pool: Told[]): Promise<Spread | null> {
  const chosen = await chooseList(asked, subject);
  const missing = chosen?.unsaid.length === 0 ? null : await missingYear(asked, subject);
  if (missing) return missing;
  const items = chosen?.lines ?? [];
  // With the items that the question's conditions left out.
  const isListed = ({ entry, block }: Told): boolean =>
    chosen?.list.document.id === entry.document.id && chosen.list.items.some(({ start }) => start === block.start);
  // Beside some chosen items, a line that only says what kind of thing they are does not belong.
  const least = chosen?.conditions.length ? NAMED : 0;
  const lines = scored(
    pool.filter((line) => line.coverage > least && !isListed(line)),
    TELLING.list,
  );
  const words = MOST_WORDS - sum(items.map((item) => wordsFor(item, items)));
  const fits = chosen?.unsaid.length === 0 && (chosen.chance >= CHANCE.alone || chosen.conditions.length > 0);
  const picked = fits || chosen?.chance === 1 ? [] : pick(lines, { words, crowding: 0.5, overlap: 2, floor: FLOOR });
  if (chosen) {
    const sections = [{ lines: items }, { title: "Elsewhere:", lines: inOrder(picked) }];
    return { ...wholeList(chosen), sections, others: lines };
  }
  // A word or two of the question, here and there, make no list.
  if (!picked.some(({ coverage }) => coverage > 0.5)) return null;
  const spread = { ...(await matchesOf(asked, subject, lines)), sections: [{ lines: inOrder(picked) }] };
  const { notes = 0, of = 0 } = basedOn(spread, picked) ?? {};
  const isDated = spread.bearing!.entries.every(({ date }) => date);
  const command = isDated
    ? timelineCommand(asked.plan)
    : `\`brain search -n ${2 * of} ${plainWords(asked.plan.subject)}\``;
  return {
    ...spread,
    finding: "No one note lists these, so this may not be all. The lines that bear on it:",
    isUnsure: true,
    closing:
      of > notes
        ? `${counted(of - notes, "more entry matches", "more entries match")}. ${command} shows them.`
        : undefined,
  };
}
