/** Tasks as the index keeps them: apart from their notes' text and blocks, so that a list of them reads neither. */

import { type BlockTask, type BlockText, dateOf, headingPath, type TaskStatus } from "../document/blocks.ts";
import { lineFinder } from "../document/ranges.ts";
import type { NewDocument } from "./documents.ts";

export type PlacedTask = BlockTask & {
  /** From 1, in the note's text as `get` gives it. */
  line: number;
  /** The headings above it, outermost first, joined by ` > `. */
  heading: string;
  /** When it is due, else when it is scheduled, else that of its dated heading or its note. */
  date: string | null;
};

/** `position` counts the tasks of its document, from 0. */
export type StoredTask = PlacedTask & { documentId: number; position: number };

/** Without a `status`, of any. For `dueBy`, a scheduled day stands in where there is no due one. */
export type TaskFilter = { status?: TaskStatus; dueBy?: string };

const TEMPLATE = /(?:^|\/)(?:[\d _.-]*templates?\/|template\.\w+$)/i;

/** In reading order. A template has none. */
export function tasksOf({ path, text, blocks, date }: BlockText & Pick<NewDocument, "path" | "date">): PlacedTask[] {
  const found = blocks.filter(({ task }) => task);
  if (found.length === 0 || TEMPLATE.test(path)) return [];
  const lineAt = lineFinder(text);
  return found.map((block) => ({
    ...block.task!,
    line: lineAt(block.start),
    heading: headingPath(block.parent),
    date: block.task!.due ?? block.task!.scheduled ?? dateOf(block, date),
  }));
}
