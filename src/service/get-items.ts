/** What `get` gives beyond one document: all items of a container, and the thread of a message. */

import { threadOf } from "../browse/thread.ts";
import { BrainError } from "../errors.ts";
import { MEGABYTE } from "../formats/unreadable.ts";
import { refOf, type View } from "../graph/notes.ts";
import { checkDocuments } from "../origins/freshness.ts";
import type { Excerpt, ItemRef } from "../requests.ts";
import type { FileName, StoredDocument } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";

const TEXTS_AT_ONCE = 1000;

function itemRef(document: StoredDocument): ItemRef {
  return { ...refOf(document), date: document.date };
}

/** Oldest first, each under a heading that names it. */
export async function allItems(
  workspace: Workspace,
  { store, scope, collections }: View,
  { collection, path }: FileName,
): Promise<Pick<Excerpt, "text" | "items" | "stale">> {
  const all = await store.documents({ within: scope, notes: [{ collection, path }] });
  const verdicts = await checkDocuments(workspace, collections, all);
  const standing = all.filter(({ id }) => verdicts.get(id) !== "changed");
  if (standing.length === 0)
    throw new BrainError("not-found", {
      message: `${path} has changed, and is not indexed again yet.`,
      fix: "brain index",
    });
  standing.sort((a, b) => (a.date ?? "").localeCompare(b.date ?? "") || a.id - b.id);
  const most = workspace.config.settings["limits.mailbox_text_mb"] * MEGABYTE;
  const parts: string[] = [];
  for (let size = 0; parts.length < standing.length && size < most; ) {
    const batch = standing.slice(parts.length, parts.length + TEXTS_AT_ONCE);
    const texts = await store.texts(batch.map(({ id }) => id));
    for (const { id, title, date, item } of batch) {
      parts.push(`# ${[title, date, `#${item}`].filter(Boolean).join(" · ")}\n\n${texts.get(id) ?? ""}`);
      size += parts.at(-1)!.length;
    }
  }
  const left = all.length - parts.length;
  return {
    text: [...parts, ...(left > 0 ? [`[${left} more are not shown.]`] : [])].join("\n\n"),
    items: standing.slice(0, parts.length).map(itemRef),
    ...(standing.some(({ id }) => verdicts.get(id) === "stale") && { stale: true }),
  };
}

export async function withThread(
  workspace: Workspace,
  view: View,
  document: StoredDocument,
): Promise<Pick<Excerpt, "thread">> {
  const thread = await threadOf(workspace, view, document);
  if (thread.length === 0) return {};
  const texts = await view.store.texts(thread.map(({ id }) => id));
  return { thread: thread.map((each) => ({ ...itemRef(each), text: texts.get(each.id) ?? "" })) };
}
