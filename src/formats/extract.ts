/** Turns bytes into text and structure, by way of the right reader. */

import { dropBase64 } from "../document/blank.ts";
import { errorMessage } from "../errors.ts";
import { decodeText } from "./decode.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { formatOf, PLAIN } from "./formats.ts";
import { checkTextSize, type Limits, MEGABYTE, pastLimit, Unreadable } from "./unreadable.ts";

export async function extract(bytes: Uint8Array, options: ExtractOptions, signal?: AbortSignal): Promise<Extracted> {
  const { limits, extension } = options;
  if (bytes.length > limits["limits.file_mb"] * MEGABYTE) throw pastLimit("is larger", "limits.file_mb", limits);
  if (formatOf(extension)?.isolated) return (await import("./isolate.ts")).extractInWorker(bytes, options, signal);
  return extractHere(bytes, options);
}

/** In this thread, whatever the format. Throws nothing but `Unreadable`. */
export async function extractHere(bytes: Uint8Array, options: ExtractOptions): Promise<Extracted> {
  const { limits, extension } = options;
  const format = formatOf(extension) ?? PLAIN;
  try {
    if (format.isolated) return await (await format.load()).read(bytes, options);
    checkTextSize(bytes.length, limits);
    const text = dropBase64(await decodeText(bytes, options.charset));
    checkLines(text, limits);
    return (await format.load()).read(text, options);
  } catch (error) {
    if (error instanceof Unreadable) throw error;
    const cause = errorMessage(error).slice(0, 200).replace(/\.$/, "");
    const problem = format.isolated ? `is damaged, cut off or not a .${extension} file` : "could not be parsed";
    throw new Unreadable("damaged", `${problem} (${cause})`);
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
