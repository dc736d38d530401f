/** Where should a new text go? Works out a filing and its diff, and writes nothing. */

import { existsSync } from "node:fs";
import { relative } from "node:path";
import { startChecker } from "../answer/claims/judge.ts";
import { citationName } from "../document/citations.ts";
import { BrainError, usageError } from "../errors.ts";
import { refOf } from "../graph/notes.ts";
import { baseName } from "../graph/paths.ts";
import type { Likeness } from "../graph/similar.ts";
import { noteCalled } from "../graph/view.ts";
import { indexedBy } from "../indexing/indexed-by.ts";
import { ownerRules } from "../indexing/walk/rules.ts";
import { dayOf } from "../language/days.ts";
import { dateFromPath } from "../language/path-dates.ts";
import { realPath } from "../platform/real-path.ts";
import { hidesPrivate } from "../privacy/audience.ts";
import { isPrivatePlace, privacyOf } from "../privacy/coverage.ts";
import { findCollections } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import { appending, creating, placeFor } from "./change.ts";
import { diffOf, missingParagraphs } from "./compose.ts";
import { type Conflict, findConflicts } from "./conflicts.ts";
import { asTasks, dailyNote } from "./daily.ts";
import { canTake, type Decision, decide } from "./decide.ts";
import type { Place } from "./descriptions.ts";
import { advisedDecision, askModel } from "./doubt.ts";
import type { Change, Filing, FilingOptions, Proposal, Suggestions } from "./filing.ts";
import { examine, isJotting, isRemark, type NewText } from "./incoming.ts";
import { findRepeated, notesContaining } from "./repeats.ts";
import { suggestLinks, suggestTags } from "./suggest.ts";
import { survey } from "./survey.ts";
import { isEditable, locate } from "./write.ts";

type Settled = Pick<Proposal, "decidedBy" | "conflicts"> & { decision: Decision; place: Place; title?: string };

const NOTES_COMPARED = 5;
/** A folder is the clear choice with this many times the score of the next. */
const CLEAR_LEAD = 1.5;

async function usersDecision({ incoming, survey, options }: Filing): Promise<Decision | null> {
  const { view, open } = survey;
  const isNew = options.asNew || options.folder !== undefined;
  if (options.into === undefined) {
    const isWanted = options.asNew || (isNew && !(await findRepeated(incoming, survey.alike)));
    return isWanted ? { action: "new", clear: true, reason: "You asked for a new note." } : null;
  }
  if (isNew) throw usageError("A text goes either into a note or into a new one: give only one of the two.");
  const note = await noteCalled(view, options.into);
  if (!isEditable(note.path))
    throw usageError(`${note.path} is not a Markdown or text file, and brain writes no other.`);
  if (incoming.private && open.has(note.id))
    throw usageError(`The text is private, and ${note.path} is not.`, "file it with --new");
  const target: Likeness = {
    note,
    text: (await view.store.texts([note.id])).get(note.id) ?? "",
    words: 1,
    meaning: null,
    score: 1,
  };
  // Whoever sends a line to a note again means it: it is the next dose, or the next run.
  return !isJotting(incoming) && missingParagraphs(incoming, target.text).length === 0
    ? { action: "repeat", target, clear: true, reason: "The note contains all of it, word for word." }
    : { action: "append", target, clear: true, reason: "You named the note." };
}

/** The name or tag of a private note is never suggested, since it would be written into another. */
function suggestions(
  { incoming, survey: { alike, open } }: Filing,
  collection: string,
  target?: Likeness,
): Suggestions {
  const sources = alike.filter(({ note }) => open.has(note.id));
  const linkable = sources.filter(({ note }) => note.collection === collection && note.id !== target?.note.id);
  const owned = target?.note.tags ?? [];
  return {
    tags: suggestTags(incoming, sources).filter((tag) => !owned.includes(tag)),
    links: suggestLinks(incoming, linkable),
  };
}

function withoutRepeats(conflicts: Conflict[]): Conflict[] {
  const covers = (one: Conflict, other: Conflict): boolean =>
    one.statement.includes(other.statement) && one.existing.quote.includes(other.existing.quote);
  return conflicts.filter(
    (each, at) =>
      !conflicts
        .slice(0, at)
        .some((earlier) => citationName(earlier.existing) === citationName(each.existing) && covers(earlier, each)),
  );
}

/** Similarity settles what it can. The model is asked once, and heard only on what was in doubt. */
async function settle(filing: Filing): Promise<Settled> {
  const { incoming, options, survey } = filing;
  const chosen = await usersDecision(filing);
  const decision = chosen ?? (await decide(incoming, survey));
  const decidedBy = chosen ? "user" : "similarity";
  if (decision.action === "repeat") return { decision, decidedBy, conflicts: [], place: placeFor(filing) };
  const others = survey.alike.filter(({ note }) => note.id !== decision.target?.note.id);
  const compared = [decision.target ?? [], others].flat().slice(0, NOTES_COMPARED);
  const found = await findConflicts(incoming.text, compared, startChecker(filing.workspace, options.signal)?.judge);
  const [first, second] = survey.folders;
  const isFolderClear =
    options.folder !== undefined || isRemark(incoming) || !second || first!.score > CLEAR_LEAD * second.score;
  const isDoubtful = !decision.clear || found.doubtful || (decision.action === "new" && !isFolderClear);
  const advice = isDoubtful ? await askModel(filing, decision) : null;
  return {
    ...(advice && !decision.clear
      ? { decision: await advisedDecision(filing, decision, advice), decidedBy: "model" }
      : { decision, decidedBy }),
    conflicts: withoutRepeats([...found.conflicts, ...(advice?.conflicts ?? [])]),
    place: placeFor(filing, isFolderClear ? undefined : advice?.place),
    title: advice?.title,
  };
}

/** A task, or a line that a daily note had before. Null for any other text, and when the user has chosen a place. */
async function entryForToday({ incoming, options, survey }: Filing): Promise<{ text: string; reason: string } | null> {
  if (options.asNew || (options.into ?? options.folder) !== undefined) return null;
  const tasks = incoming.title === null ? asTasks(incoming.text) : null;
  if (tasks !== null) return { text: tasks, reason: "It is a task, so it goes in the day's note." };
  const isDaily = ({ note }: Likeness): boolean => {
    const day = dateFromPath(note.path);
    const daily = day === null ? null : dailyNote(survey.writable, survey.notes, day);
    return daily !== null && citationName(daily) === citationName(note);
  };
  const isAgain =
    notesContaining(incoming, survey.alike).some(isDaily) && !(await findRepeated(incoming, survey.alike));
  return isAgain ? { text: incoming.text, reason: "A daily note has the same line, so this one is for today." } : null;
}

/** Null when the text is not for the day's note, or that note may not take it. */
async function dailyFiling(filing: Filing): Promise<Proposal | null> {
  const { survey } = filing;
  const entry = await entryForToday(filing);
  const daily = entry && dailyNote(survey.writable, survey.notes, dayOf(Date.now()));
  if (!entry || !daily) return null;
  const [{ text, reason }, { collection, path }] = [entry, daily];
  const incoming = { ...filing.incoming, text };
  const common = { decidedBy: "similarity" as const, folders: [], conflicts: [], tags: [], links: [] };
  const note = survey.notes.find((each) => each.collection === collection && each.path === path);
  if (!note) {
    const isHidden = hidesPrivate(filing.workspace) && isPrivatePlace(survey.privacy, collection, path);
    const owner = survey.writable.find(({ name }) => name === collection)!;
    // A private task would make all of that day's note private.
    if (incoming.private || isHidden || !indexedBy(owner)(path) || existsSync(locate(owner, path))) return null;
    return {
      ...common,
      action: "new",
      reason,
      collection,
      path,
      added: text,
      diff: diffOf(path, null, text),
      base: null,
    };
  }
  const before = (await survey.view.store.texts([note.id])).get(note.id) ?? "";
  const target: Likeness = { note, text: before, words: 1, meaning: null, score: 1 };
  if (!canTake({ ...incoming, date: null }, target, survey)) return null;
  if (asTasks(text) !== null && text.split("\n").every((line) => line === "" || before.split("\n").includes(line))) {
    const repeat = { action: "repeat" as const, reason: "The day's note has the task already." };
    return { ...common, ...repeat, collection, path, added: "", diff: "", base: null };
  }
  return { ...common, action: "append", reason, ...(await appending({ ...filing, incoming }, target)) };
}

/** A collection inside the named one has its own files, and a client that may not write there must not get in this way. */
async function checkOwner({ workspace, survey: { writable } }: Filing, { collection, path }: Change): Promise<void> {
  if (!workspace.audience.isClient) return;
  const outer = writable.find(({ name }) => name === collection)!;
  const others = (await findCollections(workspace.data)).filter(
    ({ name }) => !writable.some((each) => each.name === name),
  );
  const root = realPath(outer.root!);
  const real = relative(root, locate(outer, path));
  if (!ownerRules(outer, others, root).some((rule) => rule(real, baseName(real)))) return;
  const message = `${path} would not be in the collection "${collection}". Nothing was written.`;
  throw new BrainError("outside-collection", { message, fix: "name another folder" });
}

export async function proposeFiling(
  workspace: Workspace,
  text: NewText,
  options: FilingOptions = {},
): Promise<Proposal> {
  const incoming = examine(await privacyOf(workspace), text);
  const filing: Filing = { workspace, incoming, options, survey: await survey(workspace, incoming, options) };
  const forToday = await dailyFiling(filing);
  if (forToday) return forToday;
  const { decision, decidedBy, conflicts, place, title } = await settle(filing);
  const { action, reason, target } = decision;
  const folders = filing.survey.folders.filter(({ score }) => score > 0 && !isRemark(incoming)).slice(0, 3);
  const common = { action, reason, decidedBy, folders, conflicts };
  if (action === "repeat") {
    const { collection, path } = target.note;
    return { ...common, collection, path, tags: [], links: [], added: "", diff: "", base: null };
  }
  const suggested = suggestions(filing, (target?.note ?? place).collection, target);
  const change = target ? await appending(filing, target) : creating(filing, place, title, suggested);
  await checkOwner(filing, change);
  return { ...common, tags: suggested.tags, links: suggested.links.map(refOf), ...change };
}
