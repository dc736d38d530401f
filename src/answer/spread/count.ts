/** How many: notes of a period, entries that mention something, or the items of a list. What was counted is shown. */

import { ALL_DATA, groupsIn } from "../../language/all.ts";
import { analyse } from "../../language/analyse.ts";
import { fold } from "../../language/fold.ts";
import { describePeriod } from "../../language/periods.ts";
import { preferring } from "../../platform/preferring.ts";
import { isTemplate } from "../../search/search.ts";
import type { StoredDocument } from "../../store/documents.ts";
import { MOST_NOTES, type Place, placesIn, readEntries } from "../../timeline/entries.ts";
import type { Subject } from "../../timeline/subject.ts";
import { TELLING } from "../../timeline/telling.fitted.ts";
import { type Scored, scored } from "../../timeline/telling.ts";
import { sum } from "../../vectors/numbers.ts";
import { byNameAlone, eventsAmong } from "./events.ts";
import { mentionsOf, wordsFound } from "./mentions.ts";
import { toldAmongOthers } from "./period.ts";
import { fitting, inOrder, MOST_WORDS, wordsFor } from "./pick.ts";
import { type Asked, counted, negationsIn, type Spread, timelineCommand } from "./spread.ts";

type Counted = Pick<Place, "document" | "date">;

/** Beyond these, only the figure and its bounds are given. */
const MOST_SHOWN = 40;
const USUAL = 0.8;
const MOST_STATED = 200;
const ASIDE = 2;
const MOST_OF_SUBJECT = 0.5;

function nameOf({ title, path }: StoredDocument): string {
  return analyse(`${title}\n${path}`).terms;
}

/** "Meetings" are the notes that are called so, by title or folder, where any are. */
function ofItsNoun<T extends Counted>({ plan }: Asked, all: T[]): T[] {
  if (plan.things?.notes.length) return all;
  const nouns = analyse((plan.cues.records ?? []).join(" "))
    .terms.trim()
    .split(" ")
    .filter(Boolean);
  // "Diary entries" are those of `diary/`, however many others have a date. The last noun, as "entries", means any.
  const isFolder = (name: string): boolean => nouns.slice(0, -1).includes(analyse(name).terms.trim());
  const filed = all.filter(({ document }) => document.path.split("/").slice(0, -1).some(isFolder));
  if (filed.length > 0) return filed;
  const named = all.filter(({ document }) => nouns.some((noun) => nameOf(document).includes(` ${noun} `)));
  // A few titles that happen to have the word name no kind of note.
  return named.length > 0.8 * all.filter(({ date }) => date).length && named.length > 0 && all.some(({ date }) => date)
    ? named
    : all;
}

function folderOf(all: Counted[]): string {
  const [first = [], ...others] = all.map(({ document: { collection, path } }) => [
    collection,
    ...path.split("/").slice(0, -1),
  ]);
  const parting = first.findIndex((name, at) => others.some((other) => other[at] !== name));
  const shared = first.slice(0, parting < 0 ? undefined : parting);
  return shared.length > 0 ? ` in ${(shared.length > 1 ? shared.slice(1) : shared).join("/")}/` : "";
}

/** "12 notes in finance/", or "5 days" where days were asked for. */
function amountOf({ plan }: Asked, all: Counted[]): string {
  const days = ALL_DATA.flatMap(({ periods }) => groupsIn(periods?.units)[0] ?? []);
  const dates = new Set(all.map(({ date }) => date));
  if (plan.cues.records?.some((word) => days.includes(word)) && !dates.has(null))
    return `${counted(dates.size, "day")} with notes${folderOf(all)}`;
  const isWhole = new Set(all.map(({ document }) => document.id)).size === all.length;
  return (isWhole ? counted(all.length, "note") : counted(all.length, "entry", "entries")) + folderOf(all);
}

function spanOf({ plan }: Asked, all: Counted[]): string {
  const dates = all.flatMap(({ date }) => date ?? []).sort();
  if (dates.length === 0) return plan.period ? `, ${describePeriod(plan.period)}` : "";
  const undated = all.length - dates.length;
  return `, ${describePeriod({ since: dates[0]!, until: dates.at(-1)! })}${undated > 0 ? ` and ${undated} undated` : ""}`;
}

/** One line for each, as far as they fit. */
function listed(
  asked: Asked,
  finding: string,
  entries: Scored[][],
  all: Counted[],
  { of = all.length, words = MOST_WORDS } = {},
): Spread {
  const room = words / Math.min(entries.length, MOST_SHOWN);
  const worth = (line: Scored): number => line.score + line.own - 2 * Math.log(Math.max(room, wordsFor(line, [])));
  // A count can be checked only by lines that have the words.
  const best = entries.map((lines) =>
    preferring(lines, ({ own }) => own > 0).reduce((best, each) => (worth(each) > worth(best) ? each : best)),
  );
  // Where the notes are what is asked for, each is shown by its title, unless a heading is what matched.
  const titled = (line: Scored): Scored =>
    line.own === 0 && line.above ? line : { ...line, parents: [line.entry.document.title] };
  const leads = inOrder(asked.plan.things?.notes.length ? best.map(titled) : best);
  const shown = fitting(leads, words);
  const rest = `${of - shown.length} more ${of - shown.length === 1 ? "is" : "are"} not shown.`;
  const command = leads.some(({ entry }) => entry.date) ? timelineCommand(asked.plan) : "`brain files`";
  return {
    finding: `${finding}${shown.length > 0 ? ":" : "."}`,
    matches: all.length === of && of <= MOST_STATED ? all.map(({ date }) => date ?? "undated").join(", ") : undefined,
    sections: [{ lines: shown }],
    closing: shown.length < of ? `${rest} ${command} lists them.` : undefined,
    others: entries.flat(),
  };
}

/** `lacking` leaves out the notes that have some words. */
export async function countNotes(
  asked: Asked,
  named = "",
  lacking?: { words: string; ids: Set<number> },
): Promise<Spread> {
  const { workspace, within, plan, retrieved } = asked;
  const { store } = workspace;
  const { places, isPartial } = await placesIn(store, within.scope);
  const notes = [...Map.groupBy(places, ({ document }) => document.id).values()].map(([first]) => first!);
  // A log has entries of its own in a period. Without one, a count of notes is one of files.
  const own = plan.period
    ? places.filter(({ date, document }) => date && !isTemplate(document.path, retrieved.query))
    : notes;
  const all = ofItsNoun(asked, own).filter(({ document }) => !lacking?.ids.has(document.id));
  const total = isPartial ? await store.countDocuments(within.scope) : all.length;
  const amount = isPartial
    ? `${counted(total, "note")}${plan.period ? `, ${describePeriod(plan.period)}` : ""}`
    : amountOf(asked, all) +
      (named && !named.split(" ").every((word) => fold(folderOf(all)).includes(fold(word)))
        ? ` named “${named}”`
        : "") +
      (lacking ? ` without ${lacking.words}` : "") +
      spanOf(asked, all);
  const entries = await readEntries(workspace, within, all.slice(0, MOST_SHOWN), null);
  const lines = scored(await toldAmongOthers(asked, entries), TELLING.period);
  return listed(asked, amount, [...Map.groupBy(lines, ({ entry }) => entry).values()], all, { of: total });
}

export async function countMentions(asked: Asked, subject: Subject): Promise<Spread | null> {
  const { plan } = asked;
  const { entries: mentions, isPartial } = await mentionsOf(asked, subject, "first");
  // Where no line has the whole subject, the best may have only its commonest word.
  const entries = mentions.filter((lines) => lines.some(({ coverage }) => coverage >= MOST_OF_SUBJECT));
  if (negationsIn(plan).length > 0) {
    const ids = new Set(entries.map(([line]) => line!.entry.document.id));
    const isExact = !isPartial && (await asked.workspace.store.countDocuments(asked.within.scope)) <= MOST_NOTES;
    return plan.cues.mention && isExact ? countNotes(asked, "", { words: wordsFound(subject, entries), ids }) : null;
  }
  const { events: found, unreal } = eventsAmong(asked, subject, entries);
  const entryOf = (lines: Scored[]): Counted & { lines: Scored[] } => ({ ...lines[0]!.entry, lines });
  let all = ofItsNoun(asked, found.map(entryOf));
  // An occasion has a date, though a mention needs none.
  if (plan.period || (!plan.cues.mention && all.filter(({ date }) => date).length > all.length / 2))
    all = all.filter(({ date }) => date);
  // Beside a diary that tells of most, a table's rows are the same occasions again, or things bought for them.
  const told = all.filter(({ lines }) => lines[0]!.from.hit.date);
  const rows = !plan.cues.mention && told.length > all.length / 2 ? all.length - told.length : 0;
  if (rows > 0) all = told;
  if (all.length === 0 && (!plan.period || subject.unknown.length > 0 || subject.terms.length > 1)) return null;
  const words = wordsFound(
    subject,
    all.map(({ lines }) => lines),
  );
  // Where nearly all have one line unchanged, as a form's field is, the others only use its words.
  const usual =
    [
      ...Map.groupBy(
        all.flatMap(({ lines }) => lines.filter(({ own }) => own > 0.999)),
        ({ text }) => text,
      ).values(),
    ].sort((a, b) => b.length - a.length)[0] ?? [];
  const saying = all.filter(({ lines }) => lines.some((line) => usual.includes(line)));
  const isForm = !plan.cues.mention && saying.length > 2 && saying.length >= USUAL * all.length;
  const others = rows + (isForm ? all.length - saying.length : 0);
  if (isForm) all = saying;
  const how = isForm ? `say “${usual[0]!.text}”` : `${all.length === 1 ? "mentions" : "mention"} ${words}`;
  const besides = others > 0 ? ` (${others} more ${others === 1 ? "mentions" : "mention"} ${words})` : "";
  const finding = `${isPartial ? "At least " : ""}${amountOf(asked, all)} ${how}${spanOf(asked, all)}${besides}`;
  const aside = { title: `Not counted, as only planned or denied: ${unreal.length}`, lines: unreal.slice(-ASIDE) };
  const room = { words: MOST_WORDS - sum(aside.lines.map((line) => wordsFor(line, []))) };
  const spread = listed(
    asked,
    finding,
    all.map(({ lines }) => lines),
    all,
    room,
  );
  const closing = [byNameAlone(asked, subject), spread.closing].filter(Boolean).join(" ");
  return {
    ...spread,
    closing,
    sections: [...spread.sections, aside],
    isUnsure: !plan.cues.mention || words.startsWith("most"),
  };
}
