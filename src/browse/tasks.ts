/** The tasks of the notes that pass some filters. They are read from the stored text, of the notes that may have any. */
import { usageError } from "../errors.ts";
import { factsOf } from "../formats/markdown.ts";
import { type NoteRef, refOf } from "../graph/notes.ts";
import { checkDocuments } from "../indexing/fresh.ts";
import { readDays } from "../language/deadlines.ts";
import type { DocumentFacts } from "../store/documents.ts";
import { exactly } from "../store/labels.ts";
import { tagKey } from "../store/prepare.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Listed, type ListFilters, openList, pageOf } from "./list.ts";
import { findTasks, type TaskStatus, type WrittenTask } from "./task-syntax.ts";

export type Task = NoteRef &
  WrittenTask & {
    /** When it is due, else when it is scheduled, else its note's own date. */
    date: string | null;
    /** Its file could not be checked, so it is as last indexed. */
    stale?: true;
  };

export type TaskOptions = ListFilters & {
  /** Default: `open`. */
  status?: TaskStatus | "all";
  /** Only those due by then, overdue ones included: `2024-03-15`, `today`, `next week`. A scheduled day stands in. */
  due?: string;
};

/** Those with a deadline come first, the earliest first; then the rest, by note and line. */
export type TaskList = Listed & { tasks: Task[] };

const BATCH = 500;
const TEMPLATE = /(?:^|\/)(?:[\d _.-]*templates?\/|template\.\w+$)/i;

/** A tag that a note has only because some of its tasks carry it is theirs, and not the other tasks'. */
function tagged(tasks: WrittenTask[], tag: string, { fields }: DocumentFacts): WrittenTask[] {
  const isMeant = (each: string): boolean => `${tagKey(each)}/`.startsWith(`${tagKey(tag)}/`);
  if (factsOf(new Map(Object.entries(fields))).tags.some(isMeant)) return tasks;
  const own = tasks.filter(({ text }) => text.match(/(?<!\S)#[\p{L}\p{N}_/-]+/gu)?.some(isMeant));
  return own.length > 0 ? own : tasks;
}

export async function listTasks(workspace: Workspace, options: TaskOptions = {}): Promise<TaskList> {
  const { status = "open", due, tags = [], signal } = options;
  const dueBy = due === undefined ? undefined : readDays(due)?.until;
  if (due !== undefined && !dueBy) {
    throw usageError(`due must be a date such as 2024-03-15, "today" or "next week", not "${due}".`);
  }
  const deadline = (task: WrittenTask): string => task.due ?? task.scheduled ?? "never";
  const isWanted = (task: WrittenTask): boolean =>
    (status === "all" || task.status === status) && (!dueBy || deadline(task) <= dueBy);

  const { store, scope, collections, pending } = await openList(workspace, options);
  const conditions = [...(scope.conditions ?? []), { anyOf: [exactly("has", "tasks")] }];
  const documents = (await store.documents({ ...scope, conditions })).filter(({ path }) => !TEMPLATE.test(path));
  const all: Task[] = [];
  let changed = 0;
  for (let from = 0; from < documents.length; from += BATCH) {
    signal?.throwIfAborted();
    const batch = documents.slice(from, from + BATCH);
    const ids = batch.map(({ id }) => id);
    const [texts, facts] = [await store.texts(ids), await store.facts(tags.length > 0 ? ids : [])];
    const verdicts = await checkDocuments(workspace, collections, batch);
    for (const document of batch) {
      const [verdict, known] = [verdicts.get(document.id), facts.get(document.id)];
      if (verdict === "changed") changed++;
      const found = verdict === "changed" ? [] : findTasks(document.path, texts.get(document.id) ?? "");
      const byTag = known ? tags.map((tag) => new Set(tagged(found, tag, known))) : [];
      for (const task of found.filter((each) => isWanted(each) && byTag.every((some) => some.has(each)))) {
        const date = task.due ?? task.scheduled ?? document.date;
        all.push({ ...refOf(document), ...task, date, ...(verdict === "stale" ? { stale: true } : {}) });
      }
    }
  }
  all.sort((a, b) => Number(deadline(a) > deadline(b)) - Number(deadline(a) < deadline(b)));
  return { tasks: pageOf(all, options), total: all.length, pending: { files: Math.max(pending.files, changed) } };
}
