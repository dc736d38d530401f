/** Text that a command is given on stdin or in a file. */
import { fstatSync } from "node:fs";
import { BrainError, errorCode, usageError } from "../errors.ts";
import { decodeText } from "../indexing/text/decode.ts";
import { Unreadable } from "../indexing/unreadable.ts";
import { isTerminal, STDIN } from "./streams.ts";
import { formatBytes } from "./text.ts";

/** Far more than any question, list of questions or text to read aloud. */
const MOST_BYTES = 10_000_000;

function tooLarge(name: string, limit: number): BrainError {
  return new BrainError("too-large", { message: `${name} is larger than ${formatBytes(limit)}.` });
}

/** Reads all of a stream, and stops at once when it is too long or the user gives up. */
export async function readBytes(
  stream: ReadableStream<Uint8Array>,
  { name, limit, signal }: { name: string; limit: number; signal: AbortSignal },
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream.pipeThrough(new TransformStream<Uint8Array, Uint8Array>(), { signal })) {
    size += chunk.length;
    if (size > limit) throw tooLarge(name, limit);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The text of a file, in whatever encoding it was saved. `-` is stdin. */
export async function readText(path: string, signal: AbortSignal): Promise<string> {
  const name = path === "-" ? "The input" : path;
  try {
    const file = path === "-" ? Bun.stdin : Bun.file(path);
    return await decodeText(await readBytes(file.stream(), { name, limit: MOST_BYTES, signal }));
  } catch (cause) {
    if (cause instanceof Unreadable) throw new BrainError("bad-input", { message: `${name} is not text.`, cause });
    if (errorCode(cause) !== "ENOENT" && errorCode(cause) !== "EISDIR") throw cause;
    throw new BrainError("not-found", { message: `There is no file ${path}.`, cause });
  }
}

/** The words as one text, or else what is piped in. */
export async function wordsOrStdin(words: string[], missing: string, signal: AbortSignal): Promise<string> {
  const piped = (words.length === 0 && !isTerminal(STDIN)) || words.join() === "-";
  const text = (piped ? await readText("-", signal) : words.join(" ")).trim();
  if (text === "") throw usageError(missing);
  return text;
}

/** The lines of stdin, each as soon as it is whole. A file that is redirected is read in its own encoding. */
export async function* stdinLines(signal: AbortSignal): AsyncIterable<string> {
  if (fstatSync(STDIN).isFile()) return yield* (await readText("-", signal)).split("\n");
  let partial = "";
  for await (const text of Bun.stdin.stream().pipeThrough(new TextDecoderStream(), { signal })) {
    const lines = (partial + text).split("\n");
    partial = lines.pop()!;
    yield* lines;
    if (partial.length > MOST_BYTES) throw tooLarge("A line of the input", MOST_BYTES);
  }
  yield partial;
}
