/** The tags of the notes that pass some filters. */

import { tagKey } from "../store/keys.ts";
import { startingWith } from "../store/labels.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Listed, type ListFilters, openList, pageOf } from "./list.ts";

export type TagCount = {
  /** Without `#`, as one of its notes spells it. */
  tag: string;
  /** The notes that a filter by this tag finds: those with it, or with a tag nested under it. */
  count: number;
};

export type TagOptions = ListFilters & {
  /** Default: `count`, the most used first. */
  sort?: "count" | "name";
};

export type TagList = Listed & { tags: TagCount[] };

export async function listTags(workspace: Workspace, options: TagOptions = {}): Promise<TagList> {
  const { store, scope, pending } = await openList(workspace, options);
  const labels = await store.labels(startingWith("tag", ""), scope);
  const used = Map.groupBy(labels, ({ value }) => value);
  const notes = new Map(Array.from(used.keys(), (key) => [key, new Set<number>()]));
  for (const { value, documentId } of labels) {
    for (let end = value.length; end > 0; end = value.lastIndexOf("/", end - 1)) {
      notes.get(value.slice(0, end))?.add(documentId);
    }
  }
  const all = Array.from(used, ([key, [first]]) => ({ key, sample: first!.documentId, count: notes.get(key)!.size }));
  if (options.sort !== "name") all.sort((a, b) => b.count - a.count);
  const page = pageOf(all, options);
  const facts = await store.facts([...new Set(page.map(({ sample }) => sample))]);
  const spellings = new Map([...facts.values()].flatMap(({ tags }) => tags.map((tag) => [tagKey(tag), tag] as const)));
  return {
    tags: page.map(({ key, count }) => ({ tag: spellings.get(key) ?? key, count })),
    total: all.length,
    pending,
  };
}
