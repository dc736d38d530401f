/** Questions to the user. They are drawn on stderr, so that stdout holds results only. */
import * as clack from "@clack/prompts";
import { BrainError } from "../errors.ts";
import { stage } from "./screen.ts";
import { plain } from "./text.ts";

/** Runs one prompt. Ctrl+C and Esc become the error `cancelled`. */
export async function prompted<T>(
  show: (streams: { output: typeof process.stderr }) => Promise<T | symbol>,
): Promise<T> {
  stage(null);
  const value = await show({ output: process.stderr });
  if (clack.isCancel(value)) throw new BrainError("cancelled", { message: "Cancelled." });
  return value as T;
}

export function confirm(question: string, initialValue = false): Promise<boolean> {
  return prompted<boolean>((streams) => clack.confirm({ message: plain(question), initialValue, ...streams }));
}
