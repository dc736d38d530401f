/** The tasks of the notes that pass some filters. */
import type { Block, TaskStatus } from "../document/blocks.ts";
import { lineage } from "../document/blocks.ts";
import { factsOf } from "../document/note.ts";
import { usageError } from "../errors.ts";
import { type NoteRef, refOf, type View } from "../graph/notes.ts";
import { readDays } from "../language/deadlines.ts";
import { checkDocuments, hasUnreadFiles } from "../origins/freshness.ts";
import type { DocumentFacts } from "../store/documents.ts";
import { tagKey } from "../store/keys.ts";
import type { Store } from "../store/store.ts";
import type { PlacedTask, StoredTask } from "../store/tasks.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Listed, type ListFilters, openList, pageOf } from "./list.ts";

export type Task = NoteRef &
  PlacedTask & {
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

/** A tag on a heading, on a task or on an item above one belongs to the tasks under it. Any other is the whole note's. */
function tagged(tasks: Block[], tag: string, blocks: Block[], { fields }: DocumentFacts): Block[] {
  const isMeant = (each: string): boolean => `${tagKey(each)}/`.startsWith(`${tagKey(tag)}/`);
  const hasTag = ({ tags }: Block): boolean => tags?.some(isMeant) ?? false;
  if (
    factsOf(new Map(Object.entries(fields))).tags.some(isMeant) ||
    blocks.some((each) => each.isHeader && hasTag(each))
  )
    return tasks;
  const own = tasks.filter((task) => lineage(task).some(hasTag));
  return own.length > 0 || blocks.some((each) => each.kind === "heading" && hasTag(each)) ? own : tasks;
}

/** The positions of the tasks that have all of these tags, for each document. */
async function taggedPositions(store: Store, ids: number[], tags: string[]): Promise<Map<number, Set<number>>> {
  const positions = new Map<number, Set<number>>();
  for (let from = 0; from < ids.length; from += BATCH) {
    const batch = ids.slice(from, from + BATCH);
    const facts = await store.facts(batch);
    for (const [id, blocks] of await store.blocks(batch)) {
      const [tasks, known] = [blocks.filter(({ task }) => task), facts.get(id)];
      const byTag = tags.map((tag) => new Set(known && tagged(tasks, tag, blocks, known)));
      positions.set(id, new Set(tasks.flatMap((task, at) => (byTag.every((some) => some.has(task)) ? at : []))));
    }
  }
  return positions;
}

/** These tasks with their notes, but for those whose file has changed. `changed` counts such notes. */
async function checked(
  workspace: Workspace,
  { store, collections, isCurrent }: View & { isCurrent: boolean },
  stored: StoredTask[],
  { tags = [], signal }: TaskOptions,
): Promise<{ tasks: Task[]; changed: number }> {
  const ids = [...new Set(stored.map(({ documentId }) => documentId))].sort((a, b) => a - b);
  const notes = new Map<number, { ref: NoteRef; isStale: boolean }>();
  for (let from = 0; from < ids.length; from += BATCH) {
    signal?.throwIfAborted();
    const documents = await store.documentsById(ids.slice(from, from + BATCH), {});
    const verdicts = await checkDocuments(
      workspace,
      collections,
      isCurrent ? documents.filter(({ origin }) => origin !== "file") : documents,
    );
    for (const document of documents) {
      const verdict = verdicts.get(document.id);
      if (verdict !== "changed") notes.set(document.id, { ref: refOf(document), isStale: verdict === "stale" });
    }
  }
  const positions = tags.length > 0 ? await taggedPositions(store, [...notes.keys()], tags) : null;
  const tasks: Task[] = [];
  for (const { documentId, position, text, status, due, scheduled, completed, line, heading, date } of stored) {
    const note = notes.get(documentId);
    if (!note || (positions && !positions.get(documentId)?.has(position))) continue;
    const task: Task = { ...note.ref, text, status, due, scheduled, completed, line, heading, date };
    if (note.isStale) task.stale = true;
    tasks.push(task);
  }
  return { tasks, changed: ids.length - notes.size };
}

export async function listTasks(workspace: Workspace, options: TaskOptions = {}): Promise<TaskList> {
  const { status = "open", due, tags = [], limit, offset = 0 } = options;
  const dueBy = due === undefined ? undefined : readDays(due)?.until;
  if (due !== undefined && !dueBy) {
    throw usageError(`due must be a date such as 2024-03-15, "today" or "next week", not "${due}".`);
  }
  const filter = { status: status === "all" ? undefined : status, dueBy };
  const { pending, isWalked, ...opened } = await openList(workspace, options);
  // Such a walk is the check of each file.
  const isCurrent = isWalked === true && pending.files === 0 && !(await hasUnreadFiles(workspace, opened.collections));
  const view = { ...opened, isCurrent };
  const { store, scope } = view;

  // Where the index agrees with the folders, its count stands, and only the page's own files are checked again.
  if (limit !== undefined && tags.length === 0 && pending.files === 0) {
    const first = await store.tasks(filter, scope, offset + limit);
    const { tasks, changed } = await checked(workspace, view, first.slice(offset), options);
    const total = first.length < offset + limit ? first.length : await store.countTasks(filter, scope);
    if (changed === 0) return { tasks, total, pending };
  }
  const { tasks, changed } = await checked(workspace, view, await store.tasks(filter, scope), options);
  return { tasks: pageOf(tasks, options), total: tasks.length, pending: { files: Math.max(pending.files, changed) } };
}
