/** Every entry that is about a subject, for its first and last time and for a count. */

import { cellsOf } from "../../document/inline.ts";
import { dateOfFields, findDate, locateDate } from "../../language/dates.ts";
import { preferring } from "../../platform/preferring.ts";
import { contains } from "../../search/reading.ts";
import { ALL, type Entry, leastCoverage, type Place, placesAbout, readEntries } from "../../timeline/entries.ts";
import type { Line } from "../../timeline/lines.ts";
import { isName, type Subject } from "../../timeline/subject.ts";
import { TELLING } from "../../timeline/telling.fitted.ts";
import { bestFirst, type Scored, scored, type Told, tellingOf } from "../../timeline/telling.ts";
import { ABOUT } from "../../timeline/timeline.ts";
import { sum } from "../../vectors/numbers.ts";
import { byNameAlone, eventsAmong } from "./events.ts";
import { fitting, inOrder, MOST_WORDS, pick } from "./pick.ts";
import { withRanking } from "./pool.ts";
import { type Asked, type Spread, timelineCommand } from "./spread.ts";
import { logOf } from "./threads.ts";

const MOST_ENTRIES = 1000;
const NEIGHBOURS = 2;
/** For the titles of the sections. */
const TITLE_WORDS = 12;
/** Odds against the best topic, from which one that lacks some of the words is shown beyond the first or last. */
const BEYOND = 0.2;

/** The date that opens an item, or a row's "Date". Any other, such as a birthday or a deadline, is not when it happened. */
function ownDate({ kind, text, block, from }: Line): string | null {
  if (kind === "item") return locateDate(text)?.start === 0 ? findDate(text) : null;
  if (kind !== "row") return null;
  const cells = cellsOf(from.noteText.slice(block.textStart, block.textEnd));
  return dateOfFields(new Map(block.columns?.map((name, at) => [name, [cells[at] ?? ""]]))) ?? null;
}

/** In a note without a date, such as a table of expenses, a row or item that has one is an entry of that day. */
function byRows(entry: Entry): Entry[] {
  if (entry.date) return [entry];
  return Array.from(Map.groupBy(entry.lines, ownDate), ([date, lines]) => ({ ...entry, date, lines }));
}

/** A period goes by an undated note's file time, which says nothing of its rows. */
async function undatedOfAnyTime(
  { workspace, within, whole }: Asked,
  subject: Subject,
  least: number,
): Promise<Place[]> {
  const scope = { ...within.scope, since: whole.since, until: whole.until };
  return (await placesAbout(workspace.store, subject, least, scope)).places.filter(({ date }) => !date);
}

/** Oldest first, each with its lines. `isPartial`: only those at the `end` were read. */
export async function mentionsOf(
  asked: Asked,
  subject: Subject,
  end: "first" | "last",
  most = MOST_ENTRIES,
): Promise<{ entries: Scored[][]; isPartial: boolean; isExhaustive: boolean }> {
  const { workspace, within, retrieved, plan } = asked;
  // In "lunch with Ann" or "call the vet" one word outweighs the other, but is no such occasion by itself.
  const isDeed =
    !plan.cues.mention &&
    subject.terms.length === 2 &&
    subject.terms.some(({ term }) => isName(term) || term.word.framing);
  const least = await leastCoverage(workspace, within, subject, isDeed ? 1 : ABOUT);
  const { places, isPartial } = await placesAbout(workspace.store, subject, least, within.scope);
  const { true: dated = [], false: undated = [] } = Object.groupBy(places, ({ date }) => `${date !== null}`);
  const timeless = plan.period ? await undatedOfAnyTime(asked, subject, least) : undated;
  const some = [...(end === "first" ? dated.slice(0, most) : dated.slice(-most)), ...timeless.slice(0, most)];
  const { since = "0", until = "9" } = within.scope;
  const read = (await readEntries(workspace, within, some, subject, least))
    .flatMap(byRows)
    .filter(({ date, document }) =>
      date ? date >= since && date <= until : undated.some((each) => each.document.id === document.id),
    )
    .sort((a, b) => (a.date ?? "9").localeCompare(b.date ?? "9"));
  const told = tellingOf(read, subject.language);
  const lines = scored(await withRanking(workspace.store, told, retrieved), TELLING.history);
  const entries = Array.from(Map.groupBy(lines, ({ entry }) => entry).values(), (lines) =>
    preferring(lines, ({ kind, own }) => own > 0 || (kind !== "field" && kind !== "code")),
  );
  return { entries, isPartial: isPartial || some.length < dated.length + timeless.length, isExhaustive: !isPartial };
}

/** The words that all of these entries were found by, as typed. */
export function wordsFound({ terms }: Subject, entries: Scored[][]): string {
  const texts = entries.map((lines) => lines.map((line) => line.above + line.terms).join(""));
  const lacking = terms.filter(({ term }) => !texts.every((text) => contains(text, term)));
  const isWhole = entries.every((lines) => lines.some(({ coverage }) => coverage > 0.999));
  const isSame = isWhole || sum(lacking.map(({ share }) => share)) < 0.5;
  const typedOf = (some: typeof terms): Set<string> => new Set(some.map(({ term }) => term.word.typed));
  const shared = typedOf(terms).difference(typedOf(isWhole ? [] : lacking));
  return isSame && shared.size > 0 ? `“${[...shared].join(" ")}”` : `most of “${[...typedOf(terms)].join(" ")}”`;
}

/** That entry, those beside it, and any beyond it that the search found although they lack some of the words. */
export async function firstOrLast(
  asked: Asked,
  subject: Subject,
  pool: Told[],
  end: "first" | "last",
): Promise<Spread | null> {
  const direction = end === "first" ? 1 : -1;
  const { entries, isExhaustive } = await mentionsOf(asked, subject, end, 60);
  const { events: dated, unreal } = eventsAmong(
    asked,
    subject,
    entries.filter(([line]) => line!.entry.date),
  );
  const [own, ...next] = end === "first" ? dated : dated.toReversed();
  const ranked = scored(pool, TELLING.history);
  if (!own || !isExhaustive) return null;
  const day = own[0]!.entry.date!;
  const picking = { crowding: 2, overlap: 2 };
  const lead = pick(own, { ...picking, crowding: 0, words: 0.4 * MOST_WORDS, floor: -3 });
  const beside = next.slice(0, NEIGHBOURS).map((lines) => bestFirst(lines)[0]!);
  const top = bestFirst(ranked)[0]?.score ?? 0;
  const near = ranked.filter(
    ({ entry, score, features }) =>
      features.thread! > logOf(BEYOND) &&
      entry.date &&
      direction * entry.date.localeCompare(day) < 0 &&
      score > top - 3,
  );
  const denied = inOrder(unreal, direction)
    .filter(({ entry }) => direction * entry.date!.localeCompare(day) < 0)
    .slice(-NEIGHBOURS);
  const beyond = pick(
    near.filter((line) => !unreal.some(({ text }) => text === line.text)),
    { ...picking, words: 0.25 * MOST_WORDS },
  );
  const isShown = ({ text }: Scored): boolean =>
    [...lead, ...beside, ...beyond, ...unreal].some((line) => line.text === text);
  const best = bestFirst(ranked)
    .slice(0, 1)
    .filter((line) => !isShown(line));
  const shown = fitting([...lead, ...denied, ...beyond, ...beside, ...best], MOST_WORDS - TITLE_WORDS);
  const kept = (lines: Scored[]): Scored[] => lines.filter((line) => shown.includes(line));
  const caveat = byNameAlone(asked, subject);
  const [before, after] = end === "first" ? ["Earlier", "After that"] : ["Later", "Before that"];
  return {
    finding: `The ${end} entry ${denied.length > 0 ? "that tells of" : "that mentions"} ${wordsFound(subject, [own])} is of ${day}:`,
    sections: [
      { lines: inOrder(lead) },
      { title: `${before}, in other words:`, lines: inOrder(kept(beyond), direction) },
      { title: `${before}, but only planned or denied:`, lines: kept(denied) },
      { title: `${after}:`, lines: inOrder(kept([...beside, ...best]), direction) },
    ],
    closing: [caveat, next.length > NEIGHBOURS && `${timelineCommand(asked.plan)} shows them all.`]
      .filter(Boolean)
      .join(" "),
    others: [...dated.flat(), ...ranked],
    isUnsure: caveat !== "" || subject.unknown.length > 0 || own.every(({ coverage }) => coverage < ALL),
  };
}
