/** How far a task is, and how long the rest will take. */

import { formatDuration } from "../language/days.ts";
import type { Notice } from "../types.ts";
import { bar, errorStyle, formatBytes, formatCount, oneLine } from "./text.ts";

export type Progress = Extract<Notice, { type: "progress" }>;
/** When a task was first heard of, and how far it was then: a resumed task does not start at 0. */
export type Start = { time: number; done: number };

/** Under this, the rate says more about warming up than about the task. */
const LEAST_SAMPLE_MS = 1000;
const BAR_WIDTH = 16;

function timeLeft({ done, total }: Progress, start: Start, now: number): string {
  if (now - start.time < LEAST_SAMPLE_MS || done <= start.done || done >= total) return "";
  const rest = ((total - done) * (now - start.time)) / (done - start.done);
  return `, ${formatDuration(Math.max(1000, rest))} left`;
}

/** One line for a task. The bar is drawn only where it fits in `width` beside the figures. */
export function describeProgress(progress: Progress, start: Start, now: number, width = 0): string {
  const { task, done, total, unit } = progress;
  const amount = unit === "bytes" ? formatBytes : formatCount;
  const share = total > 0 ? `${amount(done)} of ${amount(total)}` : amount(done);
  const figures = `${share}${unit === "bytes" ? "" : ` ${unit}`}${timeLeft(progress, start, now)}`;
  const label = oneLine(task.charAt(0).toUpperCase() + task.slice(1));
  const fits = total > 0 && Bun.stringWidth(label + figures) + BAR_WIDTH + 2 <= width;
  return fits ? `${label} ${bar(done / total, BAR_WIDTH, errorStyle)} ${figures}` : `${label}: ${figures}`;
}
