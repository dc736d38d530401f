/** Turns bytes into text and structure, by way of the right reader. */
import { errorMessage } from "../../errors.ts";
import { dropBase64 } from "../text/blank.ts";
import { decodeText } from "../text/decode.ts";
import { checkTextSize, type Limits, MEGABYTE, pastLimit, Unreadable } from "../unreadable.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { formatOf, PLAIN } from "./formats.ts";

export async function extract(bytes: Uint8Array, options: ExtractOptions, signal?: AbortSignal): Promise<Extracted> {
  const { limits, extension } = options;
  if (bytes.length > limits["limits.file_mb"] * MEGABYTE) throw pastLimit("is larger", "limits.file_mb", limits);
  const format = formatOf(extension) ?? PLAIN;
  if (format.isolated) return (await import("./isolate.ts")).extractInWorker(bytes, options, signal);
  checkTextSize(bytes.length, limits);
  const { read } = await format.load();
  try {
    const text = dropBase64(await decodeText(bytes, options.charset));
    checkLines(text, limits);
    return read(text, options);
  } catch (error) {
    throw error instanceof Unreadable
      ? error
      : new Unreadable("damaged", `could not be parsed (${errorMessage(error)})`);
  }
}

function checkLines(text: string, limits: Limits): void {
  const longest = limits["limits.line_mb"] * MEGABYTE;
  for (let start = 0; start + longest < text.length; ) {
    const lineEnd = text.lastIndexOf("\n", start + longest);
    if (lineEnd < start) throw pastLimit("has a longer line", "limits.line_mb", limits);
    start = lineEnd + 1;
  }
}
