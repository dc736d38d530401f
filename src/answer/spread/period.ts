/** What a period contains: every entry of it, by what sets it apart from the others. */

import { DAY_MS, dayOf } from "../../language/days.ts";
import { describePeriod, during } from "../../language/periods.ts";
import { preferring } from "../../platform/preferring.ts";
import { isTemplate } from "../../search/search.ts";
import type { Scope } from "../../store/store.ts";
import {
  ALL,
  type Entry,
  leastCoverage,
  MOST_NOTES,
  type Place,
  placesAbout,
  placesAt,
  placesIn,
  readEntries,
} from "../../timeline/entries.ts";
import { TELLING } from "../../timeline/telling.fitted.ts";
import { type Scored, scored, type Told, tellingOf } from "../../timeline/telling.ts";
import { sum } from "../../vectors/numbers.ts";
import { inOrder, MOST_WORDS, pick, wordsFor } from "./pick.ts";
import { LOOSELY, withRanking } from "./pool.ts";
import { type Asked, counted, type Spread, timelineCommand } from "./spread.ts";

/** A year of a diary. */
const MOST_ENTRIES = 400;
/** With no period: the newest entries, and those of the best passages. */
const RECENT = { entries: 10, passages: 6 };
/** A subject that this share of the entries have is what the notes are all about, and only weighs on the choice of lines. */
const PERVASIVE = 0.7;
const BACKGROUND = 10;
const SUBJECT_WEIGHT = 1;
/** So few lines, none with all of the subject, may have its words by chance. */
const STRAY_LINES = 2;
/** As many as have room for a line each. */
const MOST_OTHER_ENTRIES = 15;

/** Files with times this close to that of an older note were copied with it, and not written then. */
const COPYING_MS = 10 * 60_000;

type Chosen = { places: Place[]; of: number; remark?: string };

/** A file's time says less than a note's own date, so it serves only where no note has one. */
function preferringDated(places: Place[]): Place[] {
  const dated = places.filter(({ date }) => date);
  return dated.length > 0 ? dated : places.toSorted((a, b) => a.document.modified - b.document.modified);
}

/** Notes without dates may all have been copied a moment ago, so as many are passed over as it takes. */
async function newest({ workspace: { store }, retrieved }: Asked, scope: Scope, count: number): Promise<Place[]> {
  const today = dayOf(Date.now());
  for (let most = 4 * count; ; most *= 4) {
    const { places, isPartial } = await placesIn(store, scope, most);
    const written = places.filter(
      ({ document, date }) => !isTemplate(document.path, retrieved.query) && (date ?? "") <= today,
    );
    const found = preferringDated(written).slice(-count);
    // No note that was left out is newer than the oldest that was read.
    const [reach = today] = places.map(({ document }) => document.day).sort();
    const isSettled = found.length === count && (found[0]!.date ?? "") >= reach;
    if (isSettled || !isPartial || most >= MOST_NOTES) return found;
  }
}

async function choose(asked: Asked): Promise<Chosen> {
  const { workspace, plan, within, whole, retrieved } = asked;
  const { store } = workspace;
  if (!plan.period) {
    const recent = await newest(asked, whole, RECENT.entries);
    const best = retrieved.candidates.slice(0, RECENT.passages).map(({ id }) => id);
    const places = await placesAt(store, [...recent.flatMap(({ passageIds }) => passageIds), ...best], whole);
    return { places, of: places.length, remark: "From the newest notes, and those closest to the question" };
  }
  const own = await placesIn(store, within.scope);
  const places = preferringDated(own.places.filter(({ document }) => !isTemplate(document.path, retrieved.query)));
  const of = own.isPartial ? await store.countDocuments(within.scope) : places.length;
  const chosen = { places: places.slice(-MOST_ENTRIES), of };
  if (places[0]?.date) return chosen;
  // "My year" or "last week", of notes that stopped long ago, is as long a time up to their end.
  const [last] = plan.period.relative ? await newest(asked, whole, 1) : [];
  const isCopy = ({ document }: Place): boolean => Math.abs(document.modified - last!.document.modified) < COPYING_MS;
  if (!last?.date || !places.every(isCopy)) return chosen;
  const length = Date.parse(plan.period.until) - Date.parse(plan.period.since);
  const since = new Date(Date.parse(last.date) - Math.max(length, DAY_MS - 1) + 1).toISOString().slice(0, 10);
  const instead = preferringDated((await placesIn(store, during(whole, { since, until: last.date }))).places);
  const remark = `No note is dated ${describePeriod(plan.period)}. The latest are of ${describePeriod({ since: instead[0]!.date!, until: last.date })}`;
  return { places: instead.slice(-MOST_ENTRIES), of: instead.length, remark };
}

/** A few entries cannot show what every entry says, so those before or after them are read too. Fields are no news. */
export async function toldAmongOthers(asked: Asked, entries: Entry[]): Promise<Told[]> {
  const { workspace, within, whole, retrieved } = asked;
  const isOther = ({ document, date }: Place): boolean =>
    !entries.some((each) => each.document.id === document.id && each.date === date);
  const near = async (until?: string): Promise<Place[]> =>
    (await placesIn(workspace.store, { ...whole, since: undefined, until }, BACKGROUND)).places.filter(isOther);
  const before =
    entries.length > 0 && entries.length < BACKGROUND ? await near(entries.at(-1)!.date ?? undefined) : null;
  const others = (before?.length === 0 ? await near() : (before ?? [])).slice(-BACKGROUND);
  const lines = tellingOf(entries, retrieved.query.language, await readEntries(workspace, within, others, null));
  return [...Map.groupBy(lines, ({ entry }) => entry).values()].flatMap((own) =>
    preferring(own, ({ kind }) => kind !== "field"),
  );
}

/** Every line of the entries, or only those about a subject that some of them have. */
export async function periodLines(asked: Asked): Promise<Chosen & { lines: Told[] }> {
  const { workspace, within, subject } = asked;
  const chosen = await choose(asked);
  let entries: Entry[] | undefined;
  if (subject) {
    const least = await leastCoverage(workspace, within, subject, LOOSELY);
    const about = preferringDated((await placesAbout(workspace.store, subject, least, within.scope)).places);
    if (about.length < PERVASIVE * chosen.of || chosen.of < 3) {
      entries = await readEntries(workspace, within, about.slice(-MOST_ENTRIES), subject, least);
      chosen.of = Math.max(entries.length, about.length > MOST_ENTRIES ? about.length : 0);
    }
  }
  entries ??= await readEntries(workspace, within, chosen.places, subject);
  return { ...chosen, lines: await toldAmongOthers(asked, entries) };
}

/** The words of a question about a period may only frame it, as in "what did the board tackle in May". */
async function withTheRest(asked: Asked, found: Scored[]): Promise<Spread | null> {
  const room = MOST_WORDS - sum(found.map((line) => wordsFor(line, [])));
  const all = await period({ ...asked, subject: null, plan: { ...asked.plan, subject: "" } }, room);
  // A long period would bury them.
  if (!all || (all.bearing?.of ?? 0) > MOST_OTHER_ENTRIES) return null;
  const rest = all.sections[0]!.lines.filter(({ text }) => !found.some((line) => line.text === text));
  const sections = [{ lines: inOrder(found) }, { title: "Also in that period:", lines: rest }];
  return { ...all, sections, isUnsure: true };
}

export async function period(asked: Asked, words = MOST_WORDS): Promise<Spread | null> {
  const { workspace, plan, subject, retrieved } = asked;
  const { lines: told, places, of, remark } = await periodLines(asked);
  if (plan.period && places.length === 0)
    workspace.notify({ type: "warning", message: `No note is dated ${describePeriod(plan.period)}.` });
  if (told.length === 0) return null;
  // With no period, the question's words are all that says what matters.
  const lines = plan.period
    ? scored(told, { ...TELLING.period, ...(subject && { coverage: SUBJECT_WEIGHT }) })
    : scored(await withRanking(workspace.store, told, retrieved), { ...TELLING.period, passage: 0.5, meaning: 1 });
  const isStray = lines.length <= STRAY_LINES && lines.every(({ own }) => own < ALL);
  const widened = subject && subject.terms.length > 1 && plan.period && isStray && (await withTheRest(asked, lines));
  if (widened) return widened;
  const entries = [...Map.groupBy(lines, ({ entry }) => entry).values()];
  const room = words / entries.length;
  // Where there is less room than a line takes, a short line is worth more.
  const worth = (line: Scored): number =>
    line.score - Math.log(Math.max(room, wordsFor(line, []))) - 9 * Number(line.isRepeat);
  const leads = entries.map((own) => own.reduce((best, each) => (worth(each) > worth(best) ? each : best)));
  const isLong = sum(leads.map((line) => wordsFor(line, []))) > words;
  const fresh = lines.filter(({ isRepeat }) => !isRepeat);
  const news = fresh.filter(
    ({ features, kind, words }) => !features.repeated && !(features.names && words > 3) && kind !== "code",
  );
  const picked = isLong ? leads : pick(news, { words, crowding: 0.3, overlap: 2 }, leads);
  const isCut = of > places.length && entries.length < of;
  const isOfFiles = plan.period && !leads[0]!.entry.date;
  const size = isOfFiles ? `${counted(entries.length, "note")} changed` : counted(entries.length, "entry", "entries");
  return {
    finding: remark ? `${remark}:` : `${size}${isCut ? ` of ${of}` : ""}, ${describePeriod(plan.period!)}:`,
    sections: [{ lines: inOrder(picked) }],
    isUnsure: subject !== null || !plan.period,
    closing: isCut ? `These are the latest. ${timelineCommand(plan)} shows the others.` : undefined,
    others: [...fresh, ...leads.filter(({ isRepeat }) => isRepeat)],
    bearing: plan.period ? { entries: leads.map(({ entry }) => entry), of: isCut ? of : entries.length } : undefined,
  };
}

/** "What did I do last?", "How does the diary begin?" */
export async function endOfNotes(asked: Asked, isLast: boolean): Promise<Spread | null> {
  const { workspace, within } = asked;
  const all = isLast ? null : await placesIn(workspace.store, within.scope);
  if (all?.isPartial) return null;
  const places = all ? all.places.filter(({ date }) => date).slice(0, 3) : await newest(asked, within.scope, 3);
  const entries = await readEntries(workspace, within, places, null);
  const lines = scored(await toldAmongOthers(asked, entries), TELLING.period);
  const end = entries.at(isLast ? -1 : 0);
  if (!end) return null;
  const news = [...Map.groupBy(lines, ({ entry }) => entry).values()].flatMap((own) =>
    preferring(own, ({ features }) => !features.repeated),
  );
  const { true: own = [], false: others = [] } = Object.groupBy(news, ({ entry }) => `${entry === end}`);
  const picking = { crowding: 1, overlap: 2 };
  return {
    finding: end.date
      ? `The ${isLast ? "latest" : "first"} entry is of ${end.date}:`
      : "The note that was changed last:",
    sections: [
      { lines: inOrder(pick(own, { ...picking, words: 0.6 * MOST_WORDS })) },
      {
        title: isLast ? "Before that:" : "After that:",
        lines: inOrder(pick(others, { ...picking, words: 0.25 * MOST_WORDS }), isLast ? -1 : 1),
      },
    ],
    others: lines,
  };
}
