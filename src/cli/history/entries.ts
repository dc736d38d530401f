/** How saved answers are shown. */

import type { HistoryEntry, ListedEntry } from "../../service/past-answers.ts";
import { hang, oneLine, pad, style, truncate, wrap } from "../text.ts";

/** Below this width a list shows the day without the time. */
const NARROW = 60;

export function entryLine({ id, date, question }: ListedEntry, idWidth: number, width: number): string {
  const when = oneLine(width < NARROW ? date.slice(5, 10) : date.slice(0, 16));
  const number = pad(style.cyan(String(id)), idWidth, "right");
  return truncate(`${number}  ${style.dim(when)}  ${oneLine(question)}`, width);
}

export function entryList(entries: ListedEntry[], width: number): string {
  const idWidth = String(entries.at(-1)?.id).length;
  return entries.map((entry) => entryLine(entry, idWidth, width)).join("\n");
}

/** An entry for a terminal. `answer` contains the rendered rows of its text. */
export function entryRows(entry: HistoryEntry, answer: string[], width: number): string[] {
  const facts = [entry.date, entry.model, entry.mode, entry.collections.join(", "), entry.elapsed].filter(Boolean);
  const sources = entry.sources.flatMap(({ path, score }) =>
    hang(style.dim(`${pad(`${Math.round(score * 100)}%`, 5, "right")} `), oneLine(path), width).split("\n"),
  );
  return [
    ...wrap(style.bold(oneLine(entry.question)), width),
    ...wrap(style.dim(oneLine(facts.join(" · "))), width),
    "",
    ...answer,
    ...(sources.length > 0 ? ["", style.bold("Sources"), ...sources] : []),
  ];
}
