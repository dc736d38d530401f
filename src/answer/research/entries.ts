/** The wording of a timeline for models, our own and MCP's. */

import { attributed, repeats } from "../../document/dated-lines.ts";
import type { Timeline, TimelineEntry } from "../../timeline/timeline.ts";
import { clipped, HEADING_CHARS } from "../snippets/stretches.ts";

/** Its lines are numbered, and stand under the nearest heading of each. */
export function entryRows({ lines, moreLines, title }: TimelineEntry): string[] {
  const rows = lines.flatMap((each, at) => {
    const { heading, line, page, again } = each;
    const section = heading.split(" > ").at(-1);
    const isNew = section && section !== title && heading !== lines[at - 1]?.heading;
    const place = line ?? (page === null ? "" : `p${page}`);
    return [
      ...(isNew ? [`# ${clipped(section, HEADING_CHARS)}`] : []),
      `${place}|${attributed(each)}${again ? ` (${repeats(again)})` : ""}`,
    ];
  });
  return [...rows, ...(moreLines ? [`(${moreLines} more)`] : [])].map((row) => row.replace(/\s+/g, " "));
}

/** What its entries cannot say. */
export function timelineRemarks({ entries, unknown, partial, undated }: Timeline): string[] {
  return [
    unknown ? `No note has: ${unknown.join(", ")}.` : "",
    entries.length === 0 ? "No dated line matches." : "",
    partial ? "There were too many to look at them all: take a shorter period." : "",
    undated > 0 ? `Matching notes that have no date, which search finds: ${undated}.` : "",
  ].filter(Boolean);
}
