/** The tasks of the notes that pass some filters. */
import type { Block, BlockTask, TaskStatus } from "../document/blocks.ts";
import { dateOf, headingPath, lineage } from "../document/blocks.ts";
import { factsOf } from "../document/note.ts";
import { lineFinder } from "../document/ranges.ts";
import { usageError } from "../errors.ts";
import { type NoteRef, refOf } from "../graph/notes.ts";
import { readDays } from "../language/deadlines.ts";
import { checkDocuments } from "../origins/freshness.ts";
import type { DocumentFacts } from "../store/documents.ts";
import { exactly } from "../store/labels.ts";
import { tagKey } from "../store/prepare.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Listed, type ListFilters, openList, pageOf } from "./list.ts";

export type Task = NoteRef &
  BlockTask & {
    /** From 1, in the note's text as `get` gives it. */
    line: number;
    /** The headings above it, outermost first, joined by ` > `. */
    heading: string;
    /** When it is due, else when it is scheduled, else that of its dated heading or its note. */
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

export async function listTasks(workspace: Workspace, options: TaskOptions = {}): Promise<TaskList> {
  const { status = "open", due, tags = [], signal } = options;
  const dueBy = due === undefined ? undefined : readDays(due)?.until;
  if (due !== undefined && !dueBy) {
    throw usageError(`due must be a date such as 2024-03-15, "today" or "next week", not "${due}".`);
  }
  const deadline = (task: BlockTask): string => task.due ?? task.scheduled ?? "never";
  const isWanted = (task: BlockTask): boolean =>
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
    const [texts, stored, facts] = [
      await store.texts(ids),
      await store.blocks(ids),
      await store.facts(tags.length > 0 ? ids : []),
    ];
    const verdicts = await checkDocuments(workspace, collections, batch);
    for (const document of batch) {
      const [verdict, known] = [verdicts.get(document.id), facts.get(document.id)];
      if (verdict === "changed") changed++;
      const blocks = (verdict !== "changed" && stored.get(document.id)) || [];
      const found = blocks.filter(({ task }) => task);
      const byTag = known ? tags.map((tag) => new Set(tagged(found, tag, blocks, known))) : [];
      const lineAt = lineFinder(texts.get(document.id) ?? "");
      for (const block of found.filter((each) => isWanted(each.task!) && byTag.every((some) => some.has(each)))) {
        const task = { ...block.task!, line: lineAt(block.start), heading: headingPath(block.parent) };
        const date = task.due ?? task.scheduled ?? dateOf(block, document.date);
        all.push({ ...refOf(document), ...task, date, ...(verdict === "stale" ? { stale: true } : {}) });
      }
    }
  }
  all.sort((a, b) => Number(deadline(a) > deadline(b)) - Number(deadline(a) < deadline(b)));
  return { tasks: pageOf(all, options), total: all.length, pending: { files: Math.max(pending.files, changed) } };
}
