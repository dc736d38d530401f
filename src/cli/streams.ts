/** The standard streams, written directly: `process.stdout` takes milliseconds to set up and loses output at exit. */

import { fstatSync, writeSync } from "node:fs";
import { errorCode } from "../errors.ts";
import type { Display } from "../ipc/protocol.ts";
import type { Config } from "../settings/config.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;
export type Output = typeof STDOUT | typeof STDERR;

const terminals: (boolean | undefined)[] = [];

export function isTerminal(stream: typeof STDIN | Output): boolean {
  // Files and pipes are told apart without loading `node:tty`.
  terminals[stream] ??= fstatSync(stream).isCharacterDevice() && require("node:tty").isatty(stream);
  return terminals[stream] === true;
}

/** Whether the stream is a terminal that can move its cursor. */
export function isScreen(stream: Output): boolean {
  return isTerminal(stream) && process.env.TERM !== "dumb";
}

/** The terminal's present width. Output to a file or a pipe has no limit. */
export function columns(stream: Output = STDOUT): number {
  if (!isTerminal(stream)) return Number.POSITIVE_INFINITY;
  return (stream === STDOUT ? process.stdout : process.stderr).columns || 80;
}

export function ownDisplay(): Display {
  return { isTerminal: isTerminal(STDOUT), columns: isScreen(STDOUT) ? columns() : null };
}

/** How wide prose is set. The last column stays free: terminals disagree on where the cursor is after it. */
export function textWidth({ settings }: Config, display: Display = ownDisplay()): number {
  return display.columns === null
    ? Number.POSITIVE_INFINITY
    : Math.min(display.columns - 1, settings["terminal.width"]);
}

export function screenRows(stream: Output): number {
  return (stream === STDOUT ? process.stdout : process.stderr).rows || 24;
}

/** Writes all of the text, waiting for a slow reader. When the reader of stdout has left, the process ends quietly. */
export function writeAll(stream: Output, text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(stream, bytes, written);
    } catch (error) {
      const code = errorCode(error);
      if (code === "EAGAIN") Bun.sleepSync(1);
      else if (stream === STDERR) return;
      else if (code === "EPIPE" || code === "EIO") process.exit(0);
      else throw error;
    }
  }
}
