/** All the items of something: one note's list, whole, or lines from across the notes. */

import type { Subject } from "../../timeline/subject.ts";
import { TELLING } from "../../timeline/telling.fitted.ts";
import { bestFirst, type Scored, scored, type Told, tellingOf } from "../../timeline/telling.ts";
import { weightedSum } from "../../vectors/linear.ts";
import { sum } from "../../vectors/numbers.ts";
import { mentionsOf } from "./mentions.ts";
import { MOST_ITEMS, type NoteList, noteLists, readList } from "./note-lists.ts";
import { inOrder, MOST_WORDS, pick, wordsFor } from "./pick.ts";
import { type Asked, basedOn, counted, plainWords, type Spread, timelineCommand } from "./spread.ts";

/** `chance` is against the other lists, and against there being no such list. */
export type Chosen = { list: NoteList; lines: Scored[]; chance: number };

/** From these chances a list is shown, is counted, and is all that is shown. */
export const CHANCE = { shown: 0.3, counted: 0.5, alone: 0.8 };
const FLOOR = -2.5;
const UNRANKED = -100;

export async function chooseList(asked: Asked, subject: Subject): Promise<Chosen | null> {
  const lists = (await noteLists(asked, subject)).map((list) => ({
    list,
    score: weightedSum(TELLING.whichList, list.features),
  }));
  // A list under the very year that is asked for, in a note or section that is named for the subject, needs no weighing.
  const [ofYear] = bestFirst(
    lists.filter(({ list: { features } }) => features.time === 1 && features.label! > 0 && features.isYearHeading),
  );
  const best = ofYear ?? bestFirst(lists)[0];
  const chance = ofYear ? 1 : best ? Math.exp(best.score) / (1 + sum(lists.map(({ score }) => Math.exp(score)))) : 0;
  const entry = best && chance >= CHANCE.shown && (await readList(asked, best.list));
  return entry ? { list: best.list, chance, lines: scored(tellingOf([entry], subject.language), {}) } : null;
}

export function wholeList({ list: { items, document }, lines }: Chosen): Pick<Spread, "finding" | "closing"> {
  const size = items.length > MOST_ITEMS ? items.length : lines.length;
  const rest = `${size - lines.length} more follow in the note, which \`brain get\` shows whole.`;
  return {
    finding: `${counted(size, items[0]!.kind === "row" ? "row" : "item")} in ${document.path.split("/").at(-1)}:`,
    closing: size > lines.length ? rest : undefined,
  };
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
  const items = chosen?.lines ?? [];
  const isListed = ({ entry, block }: Told): boolean =>
    items.some((item) => item.entry.document.id === entry.document.id && item.block.start === block.start);
  const lines = scored(
    pool.filter((line) => line.coverage > 0 && !isListed(line)),
    TELLING.list,
  );
  const words = MOST_WORDS - sum(items.map((item) => wordsFor(item, items)));
  const isAlone = chosen && chosen.chance >= CHANCE.alone;
  const picked = isAlone ? [] : pick(lines, { words, crowding: 0, overlap: 2, floor: FLOOR });
  if (chosen) {
    const sections = [{ lines: items }, { title: "Elsewhere:", lines: inOrder(picked) }];
    return { ...wholeList(chosen), sections, others: lines, isList: true };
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
    closing:
      of > notes
        ? `${counted(of - notes, "more entry matches", "more entries match")}. ${command} shows them.`
        : undefined,
  };
}
