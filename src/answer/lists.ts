/** Answers a request for a list from the list itself. No model writes it: one could only leave items out. */

import { openList } from "../browse/list.ts";
import { listTags } from "../browse/tags.ts";
import { listTasks, type Task } from "../browse/tasks.ts";
import { citationName } from "../document/citations.ts";
import { memorySuffix } from "../document/memory-mark.ts";
import { lineFinder } from "../document/ranges.ts";
import { contentTerms } from "../graph/similar.ts";
import { checkDocuments } from "../origins/freshness.ts";
import { outgoing } from "../privacy/audience.ts";
import type { AskOptions, Filters } from "../requests.ts";
import { hitOf } from "../search/search.ts";
import type { StoredDocument } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult, Citation, Source } from "../types.ts";
import type { ListQuestion } from "./plan/list-questions.ts";
import { type Plan, publicPlan } from "./plan/plan.ts";

/** `line` is where it stands in its note; without one it is about the whole note. */
type Item = { note: Pick<Source, "collection" | "path" | "item">; text: string; remark?: string; line?: number };
type Listing = { opening: string; items: Item[] };
type ListFilters = Filters & { signal?: AbortSignal };

const MOST_ITEMS = 1000;

function counted(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}

async function taskListing(
  workspace: Workspace,
  { status, due, period, topic }: Extract<ListQuestion, { list: "tasks" }>,
  filters: ListFilters,
): Promise<Listing | null> {
  const { tasks } = await listTasks(workspace, { ...filters, status });
  const words = contentTerms(topic ?? "").filter((word) => !/^(?:project|note)$/.test(word));
  const isWanted = (task: Task): boolean => {
    const day = task.completed ?? task.date;
    if (due && (task.due ?? task.scheduled ?? "never") > due) return false;
    if (period && !(day && day >= period.since && day <= period.until)) return false;
    const own = new Set(
      words.length > 0
        ? contentTerms(`${task.text} ${task.heading} ${task.title} ${citationName(task).replaceAll("/", " ")}`)
        : [],
    );
    return words.every((word) => own.has(word));
  };
  const wanted = tasks.filter(isWanted);
  // Notes may well speak of what is to be done in other ways, which a search finds.
  if (wanted.length === 0 && !(due && tasks.some((task) => task.due))) return null;
  const when = period && (period.since === period.until ? period.since : `${period.since} to ${period.until}`);
  const which = [
    due && (due.startsWith("9999") ? "with a deadline" : `due by ${due}`),
    topic && `on "${topic}"`,
    when && `dated ${when}`,
  ];
  const items = wanted.map((task): Item => {
    const remark = task.due ? `due ${task.due}` : task.scheduled ? `scheduled ${task.scheduled}` : undefined;
    return { note: task, text: task.text, line: task.line, remark };
  });
  return {
    opening: ["Your notes have", counted(wanted.length, `${status} task`), ...which].filter(Boolean).join(" "),
    items,
  };
}

async function taggedListing(workspace: Workspace, tags: string[], filters: ListFilters): Promise<Listing | null> {
  const { store, scope, collections } = await openList(workspace, {
    ...filters,
    tags: [...(filters.tags ?? []), ...tags],
  });
  const all = await store.documents(scope);
  const verdicts = await checkDocuments(workspace, collections, all);
  const notes = all.filter(({ id }) => verdicts.get(id) !== "changed");
  if (notes.length === 0) return null;
  const opening = `${counted(notes.length, "note")} ${notes.length === 1 ? "is" : "are"} tagged #${tags.join(" and #")}`;
  return { opening, items: notes.map((note) => ({ note, text: note.title })) };
}

/** A source for each passage that an item stands in. */
async function cite(
  { store }: Workspace,
  items: Item[],
): Promise<Pick<AskResult, "sources" | "citations"> & { lines: string[] }> {
  const byNote = Map.groupBy(items, ({ note }) => citationName(note));
  const documents = await store.documents({ notes: Array.from(byNote.values(), ([first]) => first!.note) });
  const named = new Map<string, StoredDocument>(documents.map((each) => [citationName(each), each]));
  const texts = await store.texts(documents.map(({ id }) => id));
  const lineFinders = new Map<number | undefined, (offset: number) => number>(
    Array.from(texts, ([id, text]) => [id, lineFinder(text)]),
  );
  const passages = new Map(
    await Promise.all(documents.map(async ({ id }) => [id, await store.passagesOf(id)] as const)),
  );
  const [sources, citations, lines]: [Source[], Citation[], string[]] = [[], [], []];
  for (const { note, text, remark, line } of items) {
    const document = named.get(citationName(note));
    const lineAt = lineFinders.get(document?.id)!;
    const passage = document && passages.get(document.id)!.find(({ end }) => !line || lineAt(end) >= line);
    if (!passage) continue;
    const known = sources.findIndex(({ id }) => id === passage.publicId);
    const source =
      known >= 0
        ? known
        : sources.push({ ...hitOf(document, passage, texts.get(document.id) ?? "", 1), cited: true }) - 1;
    citations.push({ claim: text, source, verdict: "supported", quote: line ? text : null });
    lines.push(
      `- ${text}${remark ? ` (${remark})` : ""} [${citationName(note)}${line && passage.startLine ? `:${line}` : ""}]${memorySuffix(document)}`,
    );
  }
  return { sources, citations, lines };
}

async function tagsAnswer(workspace: Workspace, filters: ListFilters): Promise<string | null> {
  // This answer has no sources, so nothing would keep it from a remote model in a later turn.
  const { tags, total } = await listTags(outgoing(workspace), { ...filters, limit: MOST_ITEMS });
  const lines = tags.map(({ tag, count }) => `- #${tag} (${counted(count, "note")})`);
  return total === 0 ? null : `Your notes have ${counted(total, "tag")}:\n\n${lines.join("\n")}`;
}

/**
 * Null when the question asks for no list, or the list cannot answer it. Nothing is sent anywhere, so private notes are
 * in it unless they are hidden from the audience.
 */
export async function answerByList(
  workspace: Workspace,
  question: string,
  options: AskOptions,
  plan: Plan,
): Promise<AskResult | null> {
  const asked = plan.listing;
  if (!asked) return null;
  const { limit, ...rest } = options;
  const filters: ListFilters = options.pinned?.length ? { ...rest, paths: options.pinned } : rest;
  const by = { mode: "recall", provider: "extractive", model: null, usage: null };
  const blank: AskResult = {
    question,
    status: "answered",
    answer: "",
    ...by,
    sources: [],
    citations: [],
    evidence: "strong",
    plan: publicPlan(plan),
    list: asked.list,
  };
  if (asked.list === "tags") {
    const answer = await tagsAnswer(workspace, filters);
    return answer ? { ...blank, answer } : null;
  }
  const listing = await (asked.list === "tasks"
    ? taskListing(workspace, asked, filters)
    : taggedListing(workspace, asked.tags, filters));
  if (!listing) return null;
  const { opening, items } = listing;
  const { lines, ...cited } = await cite(workspace, items.slice(0, MOST_ITEMS));
  const beyond =
    items.length > MOST_ITEMS
      ? `\n\nThese are the first ${MOST_ITEMS}; \`brain ${asked.list === "tasks" ? "tasks" : "files --tag"}\` lists all.`
      : "";
  return {
    ...blank,
    ...cited,
    answer: lines.length > 0 ? `${opening}:\n\n${lines.join("\n")}${beyond}` : `${opening}.`,
  };
}
