/** Text that a command is given on stdin or in a file. */

import { BrainError, errorCode, usageError } from "../errors.ts";
import { readUpTo } from "../platform/streams.ts";
import { decodeText } from "../service/standalone.ts";
import { isTerminal, STDIN } from "./streams.ts";
import { formatBytes } from "./text.ts";

/** Far more than any question, list of questions or text to read aloud. */
const MOST_BYTES = 10_000_000;
const INPUT = "The input";

/** The bytes of a file or of stdin, until the user gives up waiting. */
export function bytesOf(file: Blob, signal: AbortSignal): ReadableStream<Uint8Array> {
  return file.stream().pipeThrough(new TransformStream<Uint8Array, Uint8Array>(), { signal });
}

function tooLarge(name: string): BrainError {
  return new BrainError("too-large", { message: `${name} is larger than ${formatBytes(MOST_BYTES)}.` });
}

function decoded(bytes: Uint8Array, name: string): Promise<string> {
  return decodeText(bytes).catch((cause) => {
    throw cause instanceof BrainError ? new BrainError("bad-input", { message: `${name} is not text.`, cause }) : cause;
  });
}

/** The text of a file, in whatever encoding it was saved. `-` is stdin. */
export async function readText(path: string, signal: AbortSignal): Promise<string> {
  const name = path === "-" ? INPUT : path;
  try {
    const stream = bytesOf(path === "-" ? Bun.stdin : Bun.file(path), signal);
    return await decoded(await readUpTo(stream, MOST_BYTES, () => tooLarge(name)), name);
  } catch (cause) {
    if (errorCode(cause) !== "ENOENT" && errorCode(cause) !== "EISDIR") throw cause;
    throw new BrainError("not-found", { message: `There is no file ${path}.`, cause });
  }
}

/** The words as one text, or else what is piped in. `missing` is the error for no text; null allows none. */
export async function wordsOrStdin(words: string[], missing: string | null, signal: AbortSignal): Promise<string> {
  const piped = (words.length === 0 && !isTerminal(STDIN)) || words.join() === "-";
  const text = (piped ? await readText("-", signal) : words.join(" ")).trim();
  if (text === "" && missing !== null) throw usageError(missing);
  return text;
}

/** The lines of stdin, each as soon as it is whole. */
export async function* stdinLines(signal: AbortSignal): AsyncIterable<string> {
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of bytesOf(Bun.stdin, signal)) {
    held = Buffer.concat([held, chunk]);
    if (held.length > MOST_BYTES) throw tooLarge(INPUT);
    // Zero bytes mean UTF-16, which cannot be cut at a byte, and which nobody types: it is read to its end.
    const end = held.includes(0) ? 0 : held.lastIndexOf("\n") + 1;
    if (end > 0) yield* (await decoded(held.subarray(0, end), INPUT)).split("\n");
    held = held.subarray(end);
  }
  yield* (await decoded(held, INPUT)).split("\n");
}
