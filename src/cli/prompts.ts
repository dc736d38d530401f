/** Questions to the user. They are drawn on stderr, so that stdout contains results only. */
import type { Readable, Writable } from "node:stream";
import * as clack from "@clack/prompts";
import { BrainError } from "../errors.ts";
import { terminalInput, withTerminal } from "./keyboard.ts";
import { stage } from "./screen.ts";
import { columns, STDERR, screenRows } from "./streams.ts";
import { oneLine, plain } from "./text.ts";

type Streams = { input: Readable; output: Writable; signal: AbortSignal };
export type Choice = { value: string; label?: string; hint?: string };

/** Runs one prompt. Ctrl+C, Esc and a signal put the terminal back and become the error `cancelled`. */
export async function prompted<T>(show: (streams: Streams) => Promise<T | symbol>): Promise<T> {
  stage(null);
  // A terminal that does not know its size reports zero, and the library would wrap after each character.
  Object.assign(process.stderr, { columns: columns(STDERR), rows: screenRows(STDERR) });
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  process.on("SIGTERM", abort).on("SIGINT", abort);
  const value = await withTerminal(() =>
    show({ input: terminalInput(), output: process.stderr, signal: controller.signal }),
  );
  process.off("SIGTERM", abort).off("SIGINT", abort);
  if (clack.isCancel(value) || controller.signal.aborted) throw new BrainError("cancelled", { message: "Cancelled." });
  return value as T;
}

export function confirm(question: string, initialValue = false): Promise<boolean> {
  return prompted<boolean>((streams) => clack.confirm({ message: plain(question), initialValue, ...streams }));
}

function harmless(choices: Choice[]): (Choice & { label: string })[] {
  return choices.map(({ value, label, hint }) => ({
    value,
    label: oneLine(label ?? value),
    hint: hint && oneLine(hint),
  }));
}

/** With more choices than this, typing narrows them. */
const SHORT_LIST = 12;

export function pickOne(message: string, choices: Choice[], initialValue?: string): Promise<string> {
  const options = { message, options: harmless(choices), initialValue, maxItems: SHORT_LIST };
  const show = choices.length > SHORT_LIST ? clack.autocomplete : clack.select;
  return prompted<string>((streams) => show({ ...options, ...streams }));
}

export function pickSeveral(message: string, choices: Choice[], initialValues: string[]): Promise<string[]> {
  const options = { message, options: harmless(choices), initialValues, required: false };
  return prompted<string[]>((streams) => clack.multiselect({ ...options, ...streams }));
}
