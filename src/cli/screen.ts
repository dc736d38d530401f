/** All output goes through here, so that the spinner's line is gone before anything else is written. */
import type { Notice } from "../types.ts";
import { describeProgress, type Progress, type Start } from "./progress.ts";
import { columns, isScreen, STDERR, STDOUT, writeAll } from "./streams.ts";
import { errorStyle, hang, plain, truncate } from "./text.ts";

const FRAMES = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const FRAME_MS = 80;
/** Without a terminal, progress is a line now and then. */
const LOG_EVERY_MS = 5000;

let stageLabel: string | null = null;
let task: { progress: Progress; start: Start; logged: number } | null = null;
let timer: Timer | undefined;
let drawn = false;
let drawnAt = 0;
/** Text that is still being redrawn, which a remark has to move out of its way. */
let unfinished: { clear(): void } | null = null;

function draw(): void {
  drawnAt = performance.now();
  const width = columns(STDERR) - 3;
  const label = task ? describeProgress(task.progress, task.start, drawnAt, width) : stageLabel;
  if (label === null) return;
  const frame = FRAMES[Math.floor(drawnAt / FRAME_MS) % FRAMES.length]!;
  writeAll(STDERR, `\r${errorStyle.cyan(frame)} ${truncate(label, width)}\x1b[K`);
  drawn = true;
}

function erase(): void {
  if (drawn) writeAll(STDERR, "\r\x1b[K");
  drawn = false;
}

/** The first frame comes after a moment, so that quick work does not flicker. */
function animate(): void {
  if (timer || !isScreen(STDERR)) return;
  drawnAt = performance.now();
  timer = setInterval(draw, FRAME_MS).unref();
}

/** Names the work in hand beside a spinner; `null` ends the spinner and any progress. */
export function stage(label: string | null): void {
  stageLabel = label;
  task = null;
  if (label !== null) return void animate();
  clearInterval(timer);
  timer = undefined;
  erase();
}

function showProgress(progress: Progress): void {
  const now = performance.now();
  if (progress.total > 0 && progress.done >= progress.total) return void stage(stageLabel);
  if (task?.progress.task !== progress.task)
    task = { progress, start: { time: now, done: progress.done }, logged: now };
  task.progress = progress;
  if (isScreen(STDERR)) {
    animate();
    // Work that never yields to the event loop would starve the timer.
    if (now - drawnAt > 2 * FRAME_MS) draw();
  } else if (now - task.logged >= LOG_EVERY_MS) {
    task.logged = now;
    writeAll(STDERR, `${describeProgress(progress, task.start, now)}\n`);
  }
}

/** Writes a result to stdout, which ends the spinner. */
export function print(text: string): void {
  stage(null);
  writeAll(STDOUT, text);
}

/** {@link print}, with a line end unless there is nothing to say. */
export function printLine(text: string): void {
  print(text && `${text}\n`);
}

/** Writes a line to stderr, above the spinner. */
export function remark(line: string): void {
  erase();
  unfinished?.clear();
  writeAll(STDERR, `${line}\n`);
}

export function setUnfinished(text: { clear(): void } | null): void {
  unfinished = text;
}

function labelled(label: string, message: string, fix: string | null | undefined): void {
  remark(hang(label, plain(message), columns(STDERR)));
  // A fix is a command to copy, so it is never wrapped.
  if (fix) remark(`${errorStyle.dim("  fix:")} ${plain(fix)}`);
}

const LEVELS = ["error", "warning", "info", "debug"];

export function isShownAt(level: string, { type }: { type: Notice["type"] | "error" }): boolean {
  return LEVELS.indexOf(type === "progress" ? "info" : type) <= LEVELS.indexOf(level);
}

export function showNotice(notice: Notice): void {
  if (notice.type === "progress") showProgress(notice);
  else if (notice.type === "debug") remark(errorStyle.dim(`debug: ${plain(notice.message)}`));
  else if (notice.type === "info") labelled("", notice.message, notice.fix);
  else labelled(`${errorStyle.bold(errorStyle.magenta("warning:"))} `, notice.message, notice.fix);
}

export function showError({ message, fix }: { message: string; fix: string | null }): void {
  stage(null);
  labelled(`${errorStyle.bold(errorStyle.red("error:"))} `, message, fix);
}
