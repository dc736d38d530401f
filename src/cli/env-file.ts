/** `--env-file`. Only a file that is named is read: a stray `.env` could send the notes to another address. */
import { parseEnv } from "node:util";
import { usageError } from "../errors.ts";
import { readText } from "./input.ts";

/** A later file beats an earlier one, and the process's own variables beat them all, as with Node's flag. */
export async function loadEnvFiles(paths: string[], signal: AbortSignal): Promise<void> {
  for (const path of paths.toReversed()) {
    const text = await readText(path, signal);
    const variables = Object.entries(parseEnv(text));
    // The text may contain keys, so no message quotes it.
    if (variables.length === 0 && /^[ \t]*[^#\s]/m.test(text))
      throw usageError(`${path} sets no variable. Write one NAME=value a line.`);
    for (const [name, value] of variables) process.env[name] ??= value;
  }
}
