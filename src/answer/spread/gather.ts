/** Gathers what a question of each kind needs. Null leaves it to be answered from its best passage. */

import { dirname } from "node:path/posix";
import { analyse } from "../../language/analyse.ts";
import { lineSays } from "../../language/cues.ts";
import { during } from "../../language/periods.ts";
import { contains } from "../../search/reading.ts";
import type { Retrieved, SearchScope } from "../../search/search.ts";
import type { StoredDocument } from "../../store/documents.ts";
import type { Match } from "../../store/store.ts";
import type { Workspace } from "../../store/workspace.ts";
import { ALL, MOST_PASSAGES, placesAbout, placesAt, readEntries } from "../../timeline/entries.ts";
import { coverageOf, type Subject } from "../../timeline/subject.ts";
import type { Plan } from "../plan/plan.ts";
import { wordsAfter } from "../plan/wording.ts";
import { countMentions, countNotes } from "./count.ts";
import { history } from "./history.ts";
import { CHANCE, chooseList, endOfList, list, missingYear, wholeList } from "./list.ts";
import { firstOrLast } from "./mentions.ts";
import { ofItsKind } from "./note-kinds.ts";
import { isCalled } from "./note-lists.ts";
import { outcome } from "./outcome.ts";
import { overruledFact } from "./overruled.ts";
import { endOfNotes, period } from "./period.ts";
import { poolOf } from "./pool.ts";
import { type Asked, negationsIn, type Spread, subjectFor } from "./spread.ts";

export async function askedOf(
  workspace: Workspace,
  plan: Plan,
  searchScope: SearchScope,
  retrieved: Retrieved,
): Promise<Asked> {
  const { scope } = searchScope;
  const subject = await subjectFor(
    workspace,
    plan.subject,
    scope,
    plan.subject.split(" ").length === 2 && ["first", "last", "count"].includes(plan.kind),
  );
  const within = { ...searchScope, scope: plan.period ? during(scope, plan.period) : scope };
  return { workspace, plan, within, whole: scope, retrieved, subject };
}

/** Whether one line has all of the subject, which shows that the notes know it whatever words frame the question. */
export async function isInNotes({ workspace, within, whole, plan, subject }: Asked): Promise<boolean> {
  if (!subject || subject.unknown.length > 0) return false;
  // A count may be 0 in its period, or be of rows whose note lies outside it.
  const scope = plan.kind === "count" ? whole : within.scope;
  const { places } = await placesAbout(workspace.store, subject, ALL, scope, 5);
  return (await readEntries(workspace, within, places, subject, ALL)).length > 0;
}

/** Narrowed to the notes whose title or folder has these words, as "the research log" or "the workshop's notes" mean. */
async function toNotesNamed(
  asked: Asked,
  subject: Subject,
  least: number,
  byFolder = false,
): Promise<{ asked: Asked; named: string } | null> {
  const {
    workspace: { store },
    within,
  } = asked;
  const nameOf = ({ collection, path, title }: StoredDocument): string =>
    analyse(byFolder ? dirname(path) : `${collection} ${path} ${title}`, subject.language).terms;
  const isCollection =
    within.collections.length === 1 && coverageOf(subject, analyse(within.collections[0]!.name).terms) >= least;
  if (isCollection) return { asked, named: "" };
  const of = subject.terms.flatMap(({ term }) =>
    term.forms.map((form): Match => ({ type: "terms", terms: [form], titleOnly: true })),
  );
  const ids = of.length > 0 ? await store.match({ type: "any", of }, within.scope, MOST_PASSAGES) : [];
  const documents = new Set((await placesAt(store, ids, within.scope)).map(({ document }) => document));
  const notes = [...documents].filter((each) => coverageOf(subject, nameOf(each)) >= least);
  if (notes.length === 0 || ids.length === MOST_PASSAGES) return null;
  const named = subject.terms.flatMap(({ term }) =>
    notes.every((each) => contains(nameOf(each), term)) ? term.word.typed : [],
  );
  const scope = { ...within.scope, notes: notes };
  return { asked: { ...asked, within: { ...within, scope } }, named: [...new Set(named)].join(" ") };
}

/** By their list. Else by dated entries, where the question says nothing more of the things than what they are. */
async function countThings(asked: Asked, subject: Subject): Promise<Spread | null> {
  const { wording, cues } = asked.plan;
  const things = wordsAfter(cues.count, wording.words).map(({ typed }) => typed);
  const chosen = await chooseList(asked, subject);
  const isOfOthers =
    things.length > 0 &&
    things.every((word) => chosen?.unsaid.includes(word)) &&
    chosen?.list.features.isYearHeading &&
    !chosen.isNamed;
  if (chosen && chosen.chance >= CHANCE.counted && !isOfOthers) return wholeList(chosen);
  if (negationsIn(asked.plan).length > 0) return null;
  // That the things were "done" or "read" goes without saying in an entry about one.
  const said = asked.plan.subject
    .split(" ")
    .filter(
      (word) =>
        things.includes(word) || !(["done", "listed"] as const).some((cue) => lineSays(cue, word, wording.language)),
    );
  const plain = (things.length > 0 && (await subjectFor(asked.workspace, said.join(" "), asked.whole))) || subject;
  const isPlain =
    plain.unknown.length === 0 &&
    (things.length === 0 || plain.terms.every(({ term }) => things.includes(term.word.typed)));
  const missing = await missingYear(asked, subject);
  if (missing) return missing;
  // "How many recipes", of a collection or a folder that is called so.
  const own = isPlain && things.length > 0 ? await toNotesNamed(asked, plain, ALL, true) : null;
  if (own) return countNotes(own.asked, own.named);
  // A word that no note has, counted "in" a folder, can only be another name for its notes.
  const isUnnamed = things.length > 0 && things.join() === subject.unknown.join();
  const folder = isUnnamed ? await toNotesNamed(asked, subject, ALL, true) : null;
  if (folder) return { ...(await countNotes(folder.asked, folder.named)), isUnsure: true };
  const spread = isPlain ? await countMentions(asked, plain) : null;
  return spread?.others.every(({ entry }) => entry.date) ? spread : null;
}

/** "How many guests are coming" may ask for a figure that a note states, or for the length of a list of guests. */
async function countedList(asked: Asked, subject: Subject): Promise<Spread | null> {
  const chosen = await chooseList({ ...asked, retrieved: { ...asked.retrieved, reranker: undefined } }, subject);
  const isPlain = chosen?.chance === 1 && isCalled(asked.plan, chosen.list.name) && chosen.lines.length > 0;
  return isPlain ? wholeList(chosen) : null;
}

async function byKind(asked: Asked): Promise<Spread | null> {
  const { plan, subject } = asked;
  const { kind, cues } = plan;
  // Words that are no subject may still name a note, or the list that a year has.
  const words = subject ?? (await subjectFor(asked.workspace, plan.words, asked.whole));
  if (kind === "period") {
    const chosen = words && plan.period?.since.endsWith("-01-01") ? await chooseList(asked, words) : null;
    if (chosen?.chance === 1) return wholeList(chosen);
    if (!subject) return period(asked);
    const own = await toNotesNamed(asked, subject, 0.5);
    if (own) return period({ ...own.asked, subject: null });
    if (subject.unknownShare < 0.5) return period(asked);
    const all = await period({ ...asked, subject: null });
    return all && { ...all, finding: `No note has “${subject.unknown.join(" ")}”. ${all.finding}` };
  }
  if (!subject) {
    const own = words && (await toNotesNamed(asked, words, ALL, kind === "count"));
    if (kind === "count") return countNotes(own?.asked ?? asked, own?.named);
    return kind === "first" || kind === "last" ? endOfNotes(own?.asked ?? asked, kind === "last") : null;
  }
  // Without its unknown words, the subject of a count or a date would be another one.
  const isKnown = subject.unknownShare < 0.5;
  if (kind === "count") {
    const own = cues.records && !cues.mention ? await toNotesNamed(asked, subject, 0.5) : null;
    if (own && own.asked.within.scope.notes?.length !== 1) return countNotes(own.asked, own.named);
    // "How many wines have I noted" counts wines, and not what mentions them.
    const things = wordsAfter(cues.count, plan.wording.words).map(({ typed }) => typed);
    const isOfThings = !plan.things?.mention && plan.subject.split(" ").every((word) => things.includes(word));
    if (cues.records || (cues.mention && !isOfThings)) return isKnown ? countMentions(asked, subject) : null;
    return countThings(asked, subject);
  }
  if (kind === "first" || kind === "last") {
    if (!isKnown) return null;
    const listed = cues.when || cues.mention ? null : await endOfList(asked, subject, kind);
    return listed ?? firstOrLast(asked, subject, await poolOf(asked, subject), kind);
  }
  if (kind === "fact") {
    if (cues.count) return countedList(asked, subject);
    // One who names a time, or asks for one, wants things as they stood then.
    return plan.period || cues.when || cues.first ? null : overruledFact(asked, subject);
  }
  const pool = await poolOf(asked, subject);
  if (kind === "outcome") return outcome(pool, asked);
  if (kind === "history") return history(pool, asked) ?? outcome(pool, asked);
  return kind === "list" ? list(asked, subject, pool) : null;
}

export async function gatherSpread(asked: Asked): Promise<Spread | null> {
  const { plan, subject } = asked;
  const { things, kind, cues } = plan;
  if (kind !== "count" && kind !== "list") return byKind(asked);
  if (things?.notes.length) return ofItsKind(asked, things, () => byKind(asked));
  // "Which notes mention the roof" asks for what a count of them shows.
  const [noun, verb] = wordsAfter(cues.which ?? cues.list, plan.wording.words).map(({ folded }) => folded);
  const isOfRecords = kind === "list" && cues.records?.includes(noun ?? "") && cues.mention?.includes(verb ?? "");
  const isOfMentions = things ? things.mention : isOfRecords;
  if (!isOfMentions || !subject || subject.unknownShare >= 0.5) return byKind(asked);
  const spread = await countMentions(asked, subject);
  return spread && things && !cues.records ? { ...spread, isUnsure: true } : spread;
}
